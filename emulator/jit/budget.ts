import { BUDGET_SHIFT, CHECK_INTERVAL } from './exchange';
import { bytes, type Code, i64 } from './wasm/code';

/** Stands in the code for a byte that is not known yet. */
const FIRST_BLANK = 0x1000;
const BLANKS = /[\u1000-\uffff]/g;
/** As a signed LEB128, −64 to 63 cycles' worth of ticks differ only in their last byte. */
const LOW_BYTES = i64.const(2 ** BUDGET_SHIFT).slice(0, -1);

/** How much of the check interval is used up at one point in the code. */
export interface Spending {
  /** At most this many cycles have passed since the budget was checked. */
  readonly cycles: number;
  /** The numbers of the exact checks that this may have been. */
  readonly checks: readonly number[];
}

/** The next instruction must check first. */
export const EXHAUSTED: Spending = { cycles: CHECK_INTERVAL, checks: [] };

/** After either of two paths. */
export const commonSpending = (a: Spending, b: Spending): Spending => ({
  cycles: Math.max(a.cycles, b.cycles),
  checks: a.checks === b.checks ? a.checks : [...new Set([...a.checks, ...b.checks])],
});

/**
 * The checks of the budget. A plain one demands the whole interval. An exact one costs a host instruction more, and
 * demands only the longest way to the next check: a loop then runs nearly up to an event, and leaves the interpreter
 * little to walk.
 */
export class Budget {
  spent: Spending = { cycles: 0, checks: [] };
  private readonly longestWays: number[] = [];

  /** Numbers an exact check, which may be made in several places. */
  addCheck(): number {
    return this.longestWays.push(0) - 1;
  }

  /** The least that the ticks must be, as an i64. `margin` is in cycles, on top of a plain check's interval. */
  demand(margin: number, check?: number): Code {
    this.spent = { cycles: -margin, checks: check === undefined ? EXHAUSTED.checks : [check] };
    return check === undefined ? i64.const(margin * 2 ** BUDGET_SHIFT) : LOW_BYTES + bytes(FIRST_BLANK + check);
  }

  spend(cycles: number): void {
    const { longestWays } = this;
    const { checks } = this.spent;
    this.spent = { cycles: this.spent.cycles + cycles, checks };
    for (const check of checks) longestWays[check] = Math.max(longestWays[check], this.spent.cycles);
  }

  /** Fills in what each exact check demands. */
  complete(code: Code): Code {
    if (this.longestWays.length === 0) return code;
    const demandOf = (blank: string) => this.longestWays[blank.charCodeAt(0) - FIRST_BLANK] - CHECK_INTERVAL;
    return code.replace(BLANKS, (blank) => bytes(demandOf(blank) & 0x7f));
  }
}
