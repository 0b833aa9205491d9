import { type DataOperation, type Instruction, NONE } from '../../isa/instruction';
import type { Emit, Emitter } from '../emitter';
import { type Code, i32, i64, select, type Value, ValueType } from '../wasm/code';
import { field, highWord, magnitude, readPair, secondOperand, writePair } from './operands';

function writeResult(emitter: Emitter, { rd, setFlags }: Instruction, value: Value): void {
  const result = setFlags ? emitter.flags.setResult(value) : value;
  if (rd !== NONE) emitter.set(rd, result);
}

const logic =
  (combine: (first: Value, second: Value) => Value): Emit =>
  (emitter, instruction) => {
    const { rd, rn, rm, shift, amount, immCarry, setFlags } = instruction;
    const value = combine(emitter.get(rn), secondOperand(emitter, instruction));
    if (!setFlags && instruction.op === 'mov' && rm !== NONE && amount === 0 && shift === 'lsl')
      return emitter.setOffset(rd, rm, 0);
    if (!setFlags) return emitter.set(rd, value);
    // In this order, since RRX reads the old carry and the new one comes from the old Rm.
    const result = emitter.flags.setResult(value);
    if (immCarry !== NONE) emitter.flags.setCarry(immCarry);
    if (amount !== 0)
      emitter.flags.setCarry(field(emitter.get(rm), shift === 'lsl' ? 32 - amount : amount - 1, 1, false));
    if (rd !== NONE) emitter.set(rd, result);
  };

const arithmetic =
  (kind: 'add' | 'sub', reversed = false): Emit =>
  (emitter, instruction) => {
    const { rd, rn, rm, imm, setFlags } = instruction;
    const operands = [emitter.get(rn), secondOperand(emitter, instruction)];
    const [a, b] = reversed ? operands.reverse() : operands;
    const result = setFlags ? emitter.flags.setArithmetic(kind, a, b) : i32[kind](a, b);
    if (rd === NONE) return;
    if (rm !== NONE || rn === NONE || reversed) emitter.set(rd, result);
    else emitter.setOffset(rd, rn, kind === 'add' ? imm : -imm);
  };

const withCarry =
  (inverts: boolean): Emit =>
  (emitter, instruction) => {
    const { flags } = emitter;
    const operand = secondOperand(emitter, instruction);
    const [a, b] = [emitter.get(instruction.rn), emitter.keep(inverts ? i32.not(operand) : operand)];
    if (!instruction.setFlags) return emitter.set(instruction.rd, i32.add(i32.add(a, b), flags.carry));
    const sum = emitter.keep(i64.add(i64.add(i64.fromU(a), i64.fromU(b)), i64.fromU(flags.carry)), ValueType.i64);
    const result = flags.setResult(i32.wrap(sum));
    flags.setCarry(highWord(sum));
    flags.setOverflow(i32.shrU(i32.and(i32.xor(a, result), i32.xor(b, result)), 31));
    emitter.set(instruction.rd, result);
  };

function shiftByRegister(emitter: Emitter, instruction: Instruction): void {
  const value = emitter.get(instruction.rn);
  const amount = emitter.keep(i32.and(emitter.get(instruction.rm), 0xff));
  const moved = (by: Code) => {
    const fits = i32.ltU(by, 32);
    if (instruction.shift === 'ror') return i32.rotr(value, by);
    if (instruction.shift === 'asr') return i32.shrS(value, select(fits, by, 31));
    return select(fits, (instruction.shift === 'lsl' ? i32.shl : i32.shrU)(value, by), 0);
  };
  if (instruction.setFlags) {
    // The carry is the bit that one shift less would have left at the edge.
    const lastOut = field(moved(i32.sub(amount, 1)), instruction.shift === 'lsl' ? 31 : 0, 1, false);
    emitter.flags.setCarry(select(amount, lastOut, emitter.flags.carry));
  }
  writeResult(emitter, instruction, moved(amount));
}

/** Swaps each group of `distance` bits under `mask` with the group above it. */
function swapGroups(emitter: Emitter, value: Value, mask: number, distance: number): Code {
  return emitter.keep(i32.or(i32.and(i32.shrU(value, distance), mask), i32.shl(i32.and(value, mask), distance)));
}

const swapInHalves = (emitter: Emitter, value: Value) => swapGroups(emitter, value, 0x00ff_00ff, 8);

const reverseBytes = (value: Value) =>
  i32.or(i32.and(i32.rotr(value, 8), 0xff00_ff00), i32.and(i32.rotr(value, 24), 0x00ff_00ff));

/** `divideStall`, in WebAssembly. The divisor is neither 0 nor −1. */
function divideStall(emitter: Emitter, dividend: Code, divisor: Code, signed: boolean): Code {
  const [top, bottom] = [dividend, divisor].map((value) => (signed ? emitter.keep(magnitude(value)) : value));
  let distance = i32.sub(i32.clz(bottom), i32.clz(top));
  if (signed) {
    const correction = i32.sub(i32.eqz(i32.and(bottom, i32.sub(bottom, 1))), i32.eq(dividend, 1 << 31));
    distance = i32.add(distance, select(i32.ltS(divisor, 0), correction, 0));
  }
  distance = emitter.keep(distance);
  return select(dividend, select(i32.ltS(distance, 0), 2, i32.add(i32.shrS(distance, 2), 4)), 1);
}

function wideProduct(emitter: Emitter, { rn, rm, signed }: Instruction): Code {
  const widen = signed ? i64.fromS : i64.fromU;
  return i64.mul(widen(emitter.get(rn)), widen(emitter.get(rm)));
}

export const dataEmitters: Record<DataOperation, Emit> = {
  and: logic(i32.and),
  eor: logic(i32.xor),
  orr: logic(i32.or),
  orn: logic((a, b) => i32.or(a, i32.not(b))),
  bic: logic((a, b) => i32.and(a, i32.not(b))),
  mov: logic((_, b) => b),
  mvn: logic((_, b) => i32.not(b)),
  add: arithmetic('add'),
  sub: arithmetic('sub'),
  rsb: arithmetic('sub', true),
  adc: withCarry(false),
  sbc: withCarry(true),
  shift: shiftByRegister,
  movt: (e, { rd, imm }) => e.set(rd, i32.or(i32.and(e.get(rd), 0xffff), imm << 16)),
  extend(e, { rd, rn, rm, amount, width, signed }) {
    e.set(rd, i32.add(field(i32.rotr(e.get(rm), amount), 0, 8 * width, signed), e.get(rn)));
  },
  insertField(e, { rd, rn, amount, imm }) {
    const mask = (-1 >>> (32 - imm)) << amount;
    e.set(rd, i32.or(i32.and(e.get(rd), ~mask), i32.and(i32.shl(e.get(rn), amount), mask)));
  },
  extractField: (e, { rd, rn, amount, imm, signed }) => e.set(rd, field(e.get(rn), amount, imm, signed)),
  clz: (e, { rd, rm }) => e.set(rd, i32.clz(e.get(rm))),
  rbit(e, { rd, rm }) {
    const pairs = swapGroups(e, swapGroups(e, e.get(rm), 0x5555_5555, 1), 0x3333_3333, 2);
    e.set(rd, reverseBytes(swapGroups(e, pairs, 0x0f0f_0f0f, 4)));
  },
  rev: (e, { rd, rm }) => e.set(rd, reverseBytes(e.get(rm))),
  rev16: (e, { rd, rm }) => e.set(rd, swapInHalves(e, e.get(rm))),
  revsh: (e, { rd, rm }) => e.set(rd, i32.extend16(swapInHalves(e, e.get(rm)))),
  multiply(e, i) {
    const product = i32.mul(e.get(i.rn), e.get(i.rm));
    writeResult(e, i, i.subtract ? i32.sub(e.get(i.ra), product) : i32.add(product, e.get(i.ra)));
  },
  multiplyLong: (e, i) =>
    writePair(e, i, i.accumulate ? i64.add(wideProduct(e, i), readPair(e, i)) : wideProduct(e, i)),
  umaal: (e, i) =>
    writePair(e, i, i64.add(wideProduct(e, i), i64.add(i64.fromU(e.get(i.rd)), i64.fromU(e.get(i.rd2))))),
  divide(e, { rd, rn, rm, signed }) {
    const [dividend, divisor] = [e.registers.get(rn), e.registers.get(rm)];
    // WebAssembly traps on a zero divisor, and on the one signed quotient that does not fit.
    e.guard(signed ? i32.leU(i32.add(divisor, 1), 1) : i32.eqz(divisor));
    e.cycles.stall(divideStall(e, dividend, divisor, signed), 'cpi');
    e.set(rd, (signed ? i32.divS : i32.divU)(dividend, divisor));
  },
};
