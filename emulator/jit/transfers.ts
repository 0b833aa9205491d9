import type { Instruction } from '../isa/instruction';
import { Transfer, transferOf } from '../profile/profiler';
import { EXHAUSTED } from './budget';
import type { Emitter } from './emitter';
import { contextOf, Exchange, exchangeOffset, writeExchange } from './exchange';
import { Import, Parameter, Type } from './linker';
import * as wasm from './wasm/code';
import { type Code, i32, local, returns, type Value } from './wasm/code';

const TICKS = local.get(Parameter.ticks);
const DEPTH = local.get(Parameter.depth);

/** Tells the profiler where the instruction, now charged, has sent control. A fixed target matters only in another function. */
export function noteTransfer(emitter: Emitter, instruction: Instruction, target: Value, taken = true): void {
  const { meters, cycles } = emitter;
  if (meters === undefined) return;
  const kind = taken ? transferOf(instruction) : Transfer.direct;
  if (kind === Transfer.direct && typeof target === 'number' && !meters.crossesFunctions(instruction, target)) return;
  meters.logTransfer(cycles.budget(), target, kind === Transfer.call ? instruction.next | 1 : 2 * kind);
}

/** Charges a branch to an address that is not known yet, and goes there. */
export function branchTo(emitter: Emitter, target: Value, isReturn: boolean): void {
  emitter.charge();
  noteTransfer(emitter, emitter.step.instruction, target);
  if (!isReturn) return jump(emitter, target);
  const leave = () => {
    emitter.handOver();
    emitter.body.emit(writeExchange(Exchange.returnTo, target), returns(TICKS));
  };
  if (emitter.staysFor === undefined) return leave();
  if (target === (emitter.staysFor | 1)) return;
  const before = emitter.knowledge;
  emitter.body.leaveIf(i32.ne(target, emitter.staysFor | 1), leave);
  emitter.knowledge = before;
}

/** `target` has its Thumb bit, here and below. */
export function jump(emitter: Emitter, target: Value): void {
  emitter.body.emit(transfer(emitter, target, DEPTH, wasm.tailCall, wasm.tailCallIndirect));
}

export function callFunction(emitter: Emitter, target: Value, returnTo: number): void {
  const { body } = emitter;
  noteTransfer(emitter, emitter.step.instruction, target);
  if (emitter.staysFor !== undefined) return;
  body.emit(local.set(Parameter.ticks, transfer(emitter, target, i32.add(DEPTH, 1), wasm.call, wasm.callIndirect)));
  body.leaveIf(i32.ne(i32.load(0, exchangeOffset(Exchange.returnTo)), returnTo), () => body.emit(returns(TICKS)));
  emitter.forget(0);
  emitter.budget.spent = EXHAUSTED;
}

function transfer(
  emitter: Emitter,
  target: Value,
  depth: Code,
  toImport: typeof wasm.call,
  toTable: typeof wasm.callIndirect,
): Code {
  emitter.handOver();
  const context = emitter.cycles.pipeline((state) => contextOf(state, emitter.mode));
  const args = [TICKS, depth, target, context];
  if (typeof target !== 'number' || typeof context !== 'number') return toImport(Import.go, ...args);
  return toTable(Type.region, emitter.commission.destinations.indexOf((target & ~1) >>> 0, context), ...args);
}
