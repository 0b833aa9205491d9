import { Status } from '../../core/cpu';
import { type DspOperation, type Instruction, NONE } from '../../isa/instruction';
import { LANES, rangeOf } from '../../isa/lanes';
import type { Emit, Emitter } from '../emitter';
import { readStatus, writeStatus } from '../flags';
import { type Code, i32, i64, select, type Value, ValueType } from '../wasm/code';
import { emitLanes, sumOfByteDifferences } from './lanes';
import { field, highWord, readPair, secondOperand, shifted, writePair } from './operands';

const half = (value: Value, top: boolean) => field(value, top ? 16 : 0, 16, true);
const joinHalves = (low: Value, high: Value) => i32.or(i32.and(low, 0xffff), i32.shl(high, 16));

function setQWhen({ body }: Emitter, condition: Code): void {
  body.rarely(condition, () => body.emit(writeStatus(Status.saturated, 1)));
}

function clamp(value: Code, width: number, signed: boolean): Code {
  const [lowest, highest] = rangeOf(width, signed);
  return select(i32.ltS(value, lowest), lowest, select(i32.gtS(value, highest), highest, value));
}

function saturate(emitter: Emitter, value: Value, { imm, signed }: Instruction): Code {
  const exact = emitter.keep(value);
  const result = emitter.keep(clamp(exact, imm, signed));
  setQWhen(emitter, i32.ne(result, exact));
  return result;
}

/** Narrows an exact i64 to a word, by wrapping or by saturating. Either way, Q says that it did not fit. */
function narrow(emitter: Emitter, value: Code, saturates: boolean): Code {
  const exact = emitter.keep(value, ValueType.i64);
  const overflows = emitter.keep(i64.ne(exact, i64.fromS(i32.wrap(exact))));
  setQWhen(emitter, overflows);
  if (!saturates) return i32.wrap(exact);
  return select(overflows, i32.xor(i32.shrS(highWord(exact), 31), 0x7fff_ffff), i32.wrap(exact));
}

function accumulate(emitter: Emitter, { rd, ra }: Instruction, product: Code): void {
  const [addend, wide] = [emitter.get(ra), emitter.keep(product, ValueType.i64)];
  // The sum is made again in 32 bits, so that a loop's next round need not wait for the wide one.
  const sum = emitter.keep(i32.add(i32.wrap(wide), addend));
  setQWhen(emitter, i64.ne(i64.add(wide, i64.fromS(addend)), i64.fromS(sum)));
  emitter.set(rd, sum);
}

const halvesProduct = (e: Emitter, { rn, rm }: Instruction, topN: boolean, topM: boolean) =>
  i32.mul(half(e.get(rn), topN), half(e.get(rm), topM));

function dualProduct(emitter: Emitter, instruction: Instruction): Code {
  const { topM, subtract } = instruction;
  const low = i64.fromS(halvesProduct(emitter, instruction, false, topM));
  return (subtract ? i64.sub : i64.add)(low, i64.fromS(halvesProduct(emitter, instruction, true, !topM)));
}

export const dspEmitters: Record<DspOperation, Emit> = {
  multiplyHalves(e, i) {
    const product = halvesProduct(e, i, i.topN, i.topM);
    if (i.ra === NONE) e.set(i.rd, product);
    else accumulate(e, i, i64.fromS(product));
  },
  multiplyHalvesLong: (e, i) =>
    writePair(e, i, i64.add(readPair(e, i), i64.fromS(halvesProduct(e, i, i.topN, i.topM)))),
  multiplyDual: (e, i) => accumulate(e, i, dualProduct(e, i)),
  multiplyDualLong: (e, i) => writePair(e, i, i64.add(readPair(e, i), dualProduct(e, i))),
  multiplyWordByHalf(e, i) {
    accumulate(e, i, i64.shrS(i64.mul(i64.fromS(e.get(i.rn)), i64.fromS(half(e.get(i.rm), i.topM))), i64.const(16)));
  },
  multiplyHigh(e, { rd, rn, rm, ra, subtract, round }) {
    const product = i64.mul(i64.fromS(e.get(rn)), i64.fromS(e.get(rm)));
    const low = (subtract ? i64.sub : i64.add)(i64.const(round ? 0x8000_0000 : 0), product);
    e.set(rd, i32.add(highWord(low), e.get(ra)));
  },
  sumDifferences: (e, i) => e.set(i.rd, i32.add(sumOfByteDifferences(e, i), e.get(i.ra))),
  saturate: (e, i) => e.set(i.rd, saturate(e, shifted(e, e.get(i.rn), i), i)),
  saturate16(e, i) {
    const lane = (top: boolean) => saturate(e, half(e.get(i.rn), top), i);
    e.set(i.rd, joinHalves(lane(false), lane(true)));
  },
  saturatingAdd(e, { rd, rn, rm, doubled, subtract }) {
    const operand = doubled ? narrow(e, i64.shl(i64.fromS(e.get(rn)), i64.const(1)), true) : e.get(rn);
    e.set(rd, narrow(e, (subtract ? i64.sub : i64.add)(i64.fromS(e.get(rm)), i64.fromS(operand)), true));
  },
  parallel(e, i) {
    if (emitLanes(e, i)) return;
    const { rd, rn, rm, lanes, laneResult, signed } = i;
    let result: Value = 0;
    let greaterOrEqual: Value = 0;
    for (const { low, partner, width, subtracts } of LANES[lanes]) {
      const mask = ((1 << width) - 1) << low;
      const [a, b] = [field(e.get(rn), low, width, signed), field(e.get(rm), partner, width, signed)];
      const exact = e.keep((subtracts ? i32.sub : i32.add)(a, b));
      const value = { wrap: exact, saturate: clamp(exact, width, signed), halve: i32.shrS(exact, 1) }[laneResult];
      result = i32.or(i32.and(i32.shl(value, low), mask), result);
      greaterOrEqual = i32.or(select(i32.geS(exact, signed || subtracts ? 0 : 1 << width), mask, 0), greaterOrEqual);
    }
    e.set(rd, result);
    if (laneResult === 'wrap') e.body.emit(writeStatus(Status.greaterOrEqual, greaterOrEqual));
  },
  select(e, { rd, rn, rm }) {
    e.set(rd, i32.xor(e.get(rm), i32.and(i32.xor(e.get(rn), e.get(rm)), readStatus(Status.greaterOrEqual))));
  },
  pack(e, i) {
    const fromRn = i.shift === 'lsl' ? 0xffff : ~0xffff;
    e.set(i.rd, i32.or(i32.and(e.get(i.rn), fromRn), i32.and(secondOperand(e, i), ~fromRn)));
  },
  extend16(e, { rd, rn, rm, amount, signed }) {
    const lane = (low: number) => i32.add(i32.shrU(e.get(rn), low), field(i32.rotr(e.get(rm), amount), low, 8, signed));
    e.set(rd, joinHalves(lane(0), lane(16)));
  },
};
