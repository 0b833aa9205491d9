import type { ClockTree } from '../../emulator/time/clock';
import type { ClockRate } from '../protocol/time';

const mostRates = 4096;

/** The core's latest changes of rate, which convert past cycles to time and back. */
export class ClockLog {
  /** Oldest first. */
  readonly rates: ClockRate[] = [];

  constructor(private readonly clocks: ClockTree) {
    clocks.core.onRateChange(() => this.note());
    this.note();
  }

  /** Forgets what lies after the present. */
  wentBack(): void {
    const { rates, clocks } = this;
    rates.length = rates.findLastIndex(({ cycle }) => cycle <= clocks.scheduler.now) + 1;
    if (rates.at(-1)?.hz !== clocks.core.hz) this.note();
  }

  private note(): void {
    const { scheduler, seconds, core } = this.clocks;
    if (this.rates.length === mostRates) this.rates.splice(0, mostRates / 4);
    this.rates.push({ cycle: scheduler.now, seconds, hz: core.hz });
  }
}
