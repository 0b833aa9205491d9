import { Derived, Setting } from '../../core/core';
import { Status } from '../../core/cpu';
import { Comparison, COMPARISON_BITS, WRITABLE_BITS } from '../../fpu/fpscr';
import { type FloatOperation, type Instruction, NONE } from '../../isa/instruction';
import { Layout } from '../../memory/linear-memory';
import { FLOAT_DIVIDE_CYCLES } from '../../timing/dynamic';
import { Assured, type Emit, type Emitter, readDerived } from '../emitter';
import { Exchange, readExchange, writeExchange } from '../exchange';
import { readStatus, writeStatus } from '../flags';
import { type Code, f32, i32, local, select } from '../wasm/code';
import { HostArithmetic } from './float-arithmetic';
import { guardAccess } from './guards';
import { addressOf, literalOf, writeBack } from './memory';
import { field } from './operands';

export const dividerWait = ({ cycles }: Emitter): Code => i32.sub(cycles.budget(), readExchange(Exchange.fpuFreeAt));

/** What comes before every FP instruction: the check of its context, and the wait for an earlier VDIV or VSQRT. */
export function prepareFloat(emitter: Emitter): void {
  const { assured, body, cycles } = emitter;
  if (!(assured & Assured.floatReady)) emitter.guard(i32.eqz(readDerived(Derived.floatReady)));
  if (!(assured & Assured.dividerFree)) {
    const wait = emitter.keep(dividerWait(emitter));
    body.rarely(i32.gtS(wait, 0), () => cycles.stall(wait, 'cpi'));
  }
  emitter.assured |= Assured.floatReady | Assured.dividerFree;
}

const computes =
  (compute: (host: HostArithmetic, instruction: Instruction, emitter: Emitter) => Code): Emit =>
  (emitter, instruction) => {
    const host = new HostArithmetic(emitter);
    host.finish(instruction.sd, compute(host, instruction, emitter));
  };

const usesDivider =
  (emit: Emit): Emit =>
  (emitter, instruction) => {
    const { body, core, cycles } = emitter;
    emit(emitter, instruction);
    emitter.charge();
    body.emit(writeExchange(Exchange.fpuFreeAt, i32.sub(cycles.budget(), FLOAT_DIVIDE_CYCLES - 1)));
    if (core.settings & Setting.floatInOrder) cycles.stall(FLOAT_DIVIDE_CYCLES - 1, 'cpi');
    emitter.assured &= ~Assured.dividerFree;
  };

const negatedIf = (negate: boolean, value: Code) => (negate ? f32.neg(value) : value);

function transfer(emitter: Emitter, instruction: Instruction, direction: 'read' | 'write'): void {
  const { body, floats } = emitter;
  const words = Math.max(instruction.words, 1);
  const address = addressOf(emitter, instruction);
  guardAccess(emitter, address, 4 * words, 4, direction);
  for (let index = 0; index < words; index++) {
    const [register, offset] = [instruction.sd + index, Layout.guest + 4 * index];
    if (direction === 'read') floats.set(register, f32.load(address, offset));
    else body.emit(f32.store(address, offset, floats.get(register)));
  }
  writeBack(emitter, instruction);
}

function compare(emitter: Emitter, { sd, sm }: Instruction): void {
  const host = new HostArithmetic(emitter);
  const [a, b] = [host.input(sd), sm === NONE ? f32.const(0) : host.input(sm)];
  emitter.guard(i32.or(f32.ne(a, a), f32.ne(b, b)));
  const { less, equal, greater } = Comparison;
  emitter.body.emit(local.set(emitter.floatOrder, i32.add(f32.ge(a, b), f32.gt(a, b))));
  emitter.assured |= Assured.floatOrder;
  const outcome = i32.shl(
    i32.shrU(less | (equal << 4) | (greater << 8), i32.shl(local.get(emitter.floatOrder), 2)),
    28,
  );
  emitter.body.emit(writeStatus(Status.fpscr, i32.or(i32.and(readStatus(Status.fpscr), ~COMPARISON_BITS), outcome)));
}

function moveFlagsToCore(emitter: Emitter): void {
  // Less, equal and greater give the flags that comparing 0, 1 and 2 with 1 gives.
  if (emitter.assured & Assured.floatOrder)
    return void emitter.flags.setArithmetic('sub', local.get(emitter.floatOrder), 1);
  const fpscr = emitter.keep(readStatus(Status.fpscr));
  emitter.flags.replaced();
  emitter.body.emit(
    writeStatus(Status.negative, i32.shrS(fpscr, 31)),
    writeStatus(Status.nonZero, select(i32.and(fpscr, 1 << 30), 0, i32.or(i32.shrS(fpscr, 31), 1))),
    writeStatus(Status.carry, field(fpscr, 29, 1, false)),
    writeStatus(Status.overflow, field(fpscr, 28, 1, false)),
  );
}

const coreRegisters = ({ rd, rd2 }: Instruction) => (rd2 === NONE ? [rd] : [rd, rd2]);

/** Half precision is left to the interpreter. */
export const floatEmitters: Partial<Record<FloatOperation, Emit>> = {
  vadd: computes((host, { sn, sm }) => host.add(host.input(sn), host.input(sm))),
  vsub: computes((host, { sn, sm }) => host.add(host.input(sn), host.input(sm, true))),
  vmul: computes((host, { sn, sm, subtract }) => negatedIf(subtract, host.multiply(host.input(sn), host.input(sm)))),
  vmla: computes((host, { sd, sn, sm, subtract, negateAddend }) =>
    host.add(host.input(sd, negateAddend), negatedIf(subtract, host.multiply(host.input(sn), host.input(sm)))),
  ),
  vfma: computes((host, { sd, sn, sm, subtract, negateAddend }) =>
    host.fusedMultiplyAdd(host.input(sd, negateAddend), host.input(sn, subtract), host.input(sm)),
  ),
  vdiv: usesDivider(computes((host, { sn, sm }) => host.divide(host.input(sn), host.input(sm)))),
  vsqrt: usesDivider(computes((host, { sm }) => host.squareRoot(host.input(sm)))),
  vcvtToFixed: computes((host, { sm, width, amount, signed, round }) => {
    const span = 256 ** width;
    const range: [number, number] = signed ? [-span / 2, span / 2 - 1] : [0, span - 1];
    return f32.fromBits(host.toInteger(host.input(sm), 2 ** amount, range, round));
  }),
  vcvtFromFixed: computes((host, { sm, width, amount, signed }, { floats }) =>
    host.fromInteger(field(i32.bitsOf(floats.get(sm)), 0, 8 * width, signed), signed, 1 / 2 ** amount),
  ),
  vcmp: compare,
  vabs: ({ floats }, { sd, sm }) => floats.set(sd, f32.abs(floats.get(sm))),
  vneg: ({ floats }, { sd, sm }) => floats.set(sd, f32.neg(floats.get(sm))),
  vmov: ({ floats }, { sd, sm }) => floats.set(sd, floats.get(sm)),
  vmovImmediate: ({ floats }, { sd, imm }) => floats.set(sd, f32.fromBits(imm)),
  vmovToCore: (e, i) => coreRegisters(i).forEach((register, n) => e.set(register, i32.bitsOf(e.floats.get(i.sd + n)))),
  vmovFromCore: (e, i) =>
    coreRegisters(i).forEach((register, n) => e.floats.set(i.sd + n, f32.fromBits(e.get(register)))),
  vmrs: (e, { rd }) => (rd === NONE ? moveFlagsToCore(e) : e.set(rd, readStatus(Status.fpscr))),
  vmsr(e, { rd }) {
    e.body.emit(writeStatus(Status.fpscr, i32.and(e.get(rd), WRITABLE_BITS)));
    e.assured &= ~(Assured.floatFast | Assured.floatOrder);
  },
  vload(e, i) {
    const literal = i.words === 0 ? literalOf(e, i) : undefined;
    // A NaN's bits would not survive as a constant.
    if (literal === undefined || (literal & 0x7fff_ffff) > 0x7f80_0000) transfer(e, i, 'read');
    else e.floats.set(i.sd, f32.fromBits(literal));
  },
  vstore: (e, i) => transfer(e, i, 'write'),
};
