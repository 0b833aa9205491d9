import { STAMPS_SHIFT } from '../timing/flash-accelerator';
import { STAMP_STEP } from '../timing/line-cache';
import type { Cycles } from './cycles';
import { Exchange, readExchange } from './exchange';
import { type Code, i32, local, ValueType } from './wasm/code';
import type { FunctionBody } from './wasm/function-body';

/**
 * Stamps for the uses of flash lines. They start from the present cycle's, and count on in a local. That count never
 * overtakes the cycles, so other code can start from those again, and nothing need be stored for it.
 */
export class FlashStamps {
  /** Those handed out since the local was last changed. */
  taken = 0;
  private readonly base: number;

  constructor(
    private readonly body: FunctionBody,
    private readonly cycles: Cycles,
    private readonly isNeeded: boolean,
  ) {
    this.base = body.declare(ValueType.i32);
  }

  /** After other code has run. */
  reload(): void {
    this.taken = 0;
    if (!this.isNeeded) return;
    const present = i32.sub(readExchange(Exchange.lastStamp), i32.shl(this.cycles.budget(), STAMPS_SHIFT));
    this.body.emit(local.set(this.base, present));
  }

  /** Gives the first of so many. */
  take(count = 1): Code {
    const first = i32.add(local.get(this.base), (this.taken + 1) * STAMP_STEP);
    this.taken += count;
    return first;
  }

  /** Before paths meet. */
  settle(): void {
    if (this.taken > 0) this.body.emit(local.set(this.base, i32.add(local.get(this.base), this.taken * STAMP_STEP)));
    this.taken = 0;
  }
}
