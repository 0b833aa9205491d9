import type { Stop } from '../../options';
import type { Breakpoint, Watchpoint } from './stop-points';

/**
 * In every step, an interrupt runs to its end unseen, though breakpoints in it are hit. A fault of the stepped
 * instruction, or a HardFault anywhere, ends the step in its handler.
 */
export type Motion =
  | { kind: 'continue' }
  /** By source line. Code with no lines is run through, or in firmware that has none, stepped by instruction. */
  | { kind: 'into' | 'over' }
  /** Out of the function, inlined call or handler. */
  | { kind: 'out' }
  | { kind: 'instruction' | 'over-instruction' }
  | { kind: 'run-to'; addresses: readonly number[] }
  /** `back-line` goes to the start of this line or else of the one before, over any calls. */
  | { kind: 'back-instruction' | 'back-line' }
  /** To the latest breakpoint, or to just before the latest access to a watchpoint. */
  | { kind: 'back-continue' }
  /** To the first instruction boundary from there on, in either direction, and past all breakpoints. */
  | { kind: 'go-to-cycle'; cycle: number }
  | { kind: 'go-to-time'; seconds: number };

type StopFor<Reason extends Stop['reason']> = Extract<Stop, { reason: Reason }>;

/** After `limit`, `asleep`, `input` and `halted` the motion goes on. Any other stop ends it. */
export type SessionStop =
  | Exclude<Stop, StopFor<'breakpoint' | 'watchpoint'>>
  | (StopFor<'breakpoint'> & { hits: readonly Breakpoint[] })
  | (StopFor<'watchpoint'> & { hits: readonly Watchpoint[] })
  /** The motion is complete. */
  | { reason: 'arrived' }
  /** A backward motion has come to the oldest moment that is remembered. */
  | { reason: 'history-start' };

export const ARRIVED: SessionStop = { reason: 'arrived' };
export const LIMIT: SessionStop = { reason: 'limit' };

export function endsMotion({ reason }: SessionStop): boolean {
  return reason !== 'limit' && reason !== 'asleep' && reason !== 'input' && reason !== 'halted';
}

/** A motion, or part of one. It yields each stop, and is never resumed after one that ends the motion. */
export type Journey<Result = void> = Generator<SessionStop, Result, void>;
