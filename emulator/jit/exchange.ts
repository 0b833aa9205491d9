import { Layout } from '../memory/linear-memory';
import type { AccessMode } from '../memory/permissions';
import type { PipelineState } from '../timing/pipeline';
import { type Code, i32, i64, type Value } from './wasm/code';

/** The words through which translated code and the engine talk. */
export const Exchange = {
  /** The two halves of the ticks, while they are not in a local. */
  ticksLow: 0,
  ticksHigh: 1,
  /** The number of an `Exit`, or a `Left`. */
  exit: 2,
  /** Where the last function return went. A caller carries on only if this is its own return address. */
  returnTo: 3,
  /** After a miss: where control was going. */
  target: 4,
  context: 5,
  /** After an `Exit` with several histories. */
  pipelineKey: 6,
  /** The operands of the last sum or difference, and which flags are still to be worked out from them. */
  left: 7,
  right: 8,
  flagForms: 9,
  folded: 10,
  /** The budget that will be left when the FPU's divider comes free. */
  fpuFreeAt: 11,
  /** The bytes in the profiler's transfer log. */
  logLength: 12,
  /** The budget that will be left when the flash has read ahead. */
  aheadReadyAt: 13,
  /** Of a store to a device: the instruction's address, and the bytes stored. */
  storeAt: 14,
  storeSize: 15,
  /** The flash's stamp for the cycle at which the budget is 0. */
  lastStamp: 16,
} as const;

export const exchangeOffset = (word: number): number => Layout.exchange + 4 * word;
export const readExchange = (word: number): Code => i32.load(0, exchangeOffset(word));
export const writeExchange = (word: number, value: Value): Code => i32.store(0, exchangeOffset(word), value);

/** The ways of leaving translated code that need no description. */
export const Left = {
  /** It has not left yet. */
  running: -1,
  /** A branch found no translation. */
  missed: -2,
  /** The interpreter ran an instruction for it and said stop. The core's state is already complete. */
  interpreted: -3,
} as const;

/** Sets `exit`, and clears `returnTo` so that every caller returns too. */
export const leaveAs = (exit: number): Code => i64.store(0, exchangeOffset(Exchange.exit), i64.const(exit >>> 0));

/**
 * The ticks are one i64 that travels through all translated code, so that a single addition counts time and its causes.
 * From the top: the signed cycle budget, the load/store cycles, and the CPI cycles.
 */
export const BUDGET_SHIFT = 42;
export const LSU_SHIFT = 21;
/** The two lower fields start from here, since an overlap may take a cycle back. */
export const FIELD_BIAS = 1024;
/** This fits the fields. V8 also swaps in optimised code only when a function is entered again. */
export const LONGEST_SLICE = (1 << 21) - (1 << 14);
/** Translated code spends no more than this between two checks of the budget, which is short by as much. */
export const CHECK_INTERVAL = 64;

export type StallCause = 'cpi' | 'lsu';

export const budgetIn = (ticks: Code): Code => i32.wrap(i64.shrS(ticks, i64.const(BUDGET_SHIFT)));

/** `cycles` is a constant or an i64. */
export function afterStall(ticks: Code, cycles: Value, cause: StallCause): Code {
  const one = (cause === 'lsu' ? 2 ** LSU_SHIFT : 1) - 2 ** BUDGET_SHIFT;
  return i64.add(ticks, typeof cycles === 'number' ? i64.const(cycles * one) : i64.mul(cycles, i64.const(one)));
}

/** What a translation is specialised for, besides its address. Never 0, which marks an empty link. */
export function contextOf(pipeline: PipelineState, mode: AccessMode): number {
  return (pipeline << 2) | (mode + 1);
}

export const pipelineIn = (context: Code): Code => i32.shrU(context, 2);

/** The same context, after a branch. */
export const refilled = (context: Code): Code => i32.and(context, 3);

export function pipelineOf(context: number): PipelineState {
  return context >>> 2;
}
