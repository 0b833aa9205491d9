import type { Site } from '../core/site';
import type { History } from './cycles';

/** An exit's number is its region's slot, above this many bits of its place among that region's exits. */
export const EXIT_BITS = 16;

/** A place where translated code may stop, with what the engine needs to complete the core's state there. */
export interface Exit {
  readonly address: number;
  readonly itState: number;
  /** For `completeFlags`. */
  readonly flagForms: number;
  readonly histories: readonly History[];
  /**
   * `cold` leads to code that had never run. `guard` is an instruction's rare case. `eventful` follows an access that has
   * brought the deadline nearer. `hoisted` is a check on the way into a loop. `final` cannot be improved on.
   */
  readonly kind: 'cold' | 'guard' | 'eventful' | 'hoisted' | 'final';
  /** The instruction that caused it. With `paid`, it has only been begun, and the interpreter must finish it. */
  readonly cause: Site | undefined;
  readonly paid: number | undefined;
  taken: number;
}
