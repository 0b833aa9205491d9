import type { Core } from '../../core/core';
import type { Register } from '../../memory/registers';

export interface CounterSource {
  name: string;
  register: Register;
  /** 2 to the power of its width. */
  range: number;
  total(): number;
  /** A store takes effect after its data cycle, and a load sees the count as it was before its own. */
  lags?: boolean;
}

/** A counter had its `value` when the core's total stood at `mark`, and the rest comes from that total. */
export class Counter {
  private readonly run;

  constructor(
    private readonly core: Core,
    private readonly source: CounterSource,
  ) {
    this.run = core.state.record(`dwt.${source.name}`, { counting: false, value: 0, mark: 0 }, { survivesReset: true });
    source.register.bind({ read: () => this.count % source.range, write: (value) => this.load(value) });
  }

  get isCounting(): boolean {
    return this.run.counting;
  }

  /** It does not wrap, as the register does. */
  get count(): number {
    const { run } = this;
    return run.value + (run.counting ? Math.max(0, this.source.total() - run.mark) : 0);
  }

  load(value: number): void {
    this.run.value = value;
    this.run.mark = this.source.total() + (this.source.lags && this.core.dataBus.isTransferring ? 1 : 0);
  }

  setCounting(counting: boolean): void {
    if (counting !== this.run.counting) this.load(this.count);
    this.run.counting = counting;
  }
}
