import type { Pin } from './pin';
import { edgeAfter, isBurst, levelAt } from './waveform';

export type EdgeListener = (level: 0 | 1, cycle: number, seconds: number) => void;

/**
 * A logic analyser's probe. It is no part of the machine: it queues no event and records no state, so it reports edges
 * after the fact, in order, each with its own cycle. Call `flush` to hear of all up to now. After a restore, stop it
 * and make another.
 */
export class PinTrace {
  readonly stop: () => void;
  private level: 0 | 1;
  /** Everything before this cycle has been reported. */
  private cycle: number;

  constructor(
    private readonly pin: Pin,
    private readonly listener: EdgeListener,
    /** For a listener that keeps only so many edges: a long waveform's earlier ones are passed over. */
    private readonly keptEdges = Infinity,
  ) {
    this.level = pin.level;
    this.cycle = pin.clocks.scheduler.now;
    this.stop = pin.observe(() => this.flush());
  }

  flush(): void {
    const { signal, clocks } = this.pin;
    if (typeof signal === 'number') {
      this.report(this.pin.level, this.cycle);
    } else {
      const clock = this.pin.clockOf(signal);
      const [first, last] = [clock.tickAt(this.cycle), clock.now()];
      this.report(levelAt(signal, first), this.cycle);
      const from = isBurst(signal) ? first : Math.max(first, last - (this.keptEdges / 2 + 2) * signal.period);
      for (let tick = edgeAfter(signal, from); tick <= last; tick = edgeAfter(signal, tick)) {
        this.report(levelAt(signal, tick), clock.cycleOf(tick));
      }
    }
    this.cycle = clocks.scheduler.now;
  }

  private report(level: 0 | 1, cycle: number): void {
    if (level === this.level) return;
    this.level = level;
    this.listener(level, cycle, this.pin.clocks.secondsAt(cycle));
  }
}
