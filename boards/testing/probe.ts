import type { Pin } from '../pins/pin';
import { PinTrace } from '../pins/pin-trace';

/** A logic analyser's channel. Cycles count from when it was clipped on. */
export class Probe {
  private readonly seen: [cycle: number, level: 0 | 1][] = [];
  private readonly initial: 0 | 1;
  private readonly trace: PinTrace;

  constructor(pin: Pin) {
    const origin = pin.clocks.scheduler.now;
    this.initial = pin.level;
    this.trace = new PinTrace(pin, (level, cycle) => this.seen.push([cycle - origin, level]));
  }

  /** The cycles of the edges to this level. */
  edges(to: 0 | 1): number[] {
    this.trace.flush();
    return this.seen.filter(([, level]) => level === to).map(([cycle]) => cycle);
  }

  /** The levels at these cycles, as a string of 0s and 1s. */
  sample(cycles: number[]): string {
    this.trace.flush();
    return cycles.map((at) => this.seen.filter(([cycle]) => cycle <= at).at(-1)?.[1] ?? this.initial).join('');
  }
}
