import type { Clock, ClockTree } from '../../emulator/time/clock';
import type { Pin } from '../pins/pin';
import { edgeAfter, levelAt } from '../pins/waveform';

/** `channel` is the pin's index among those recorded. */
export type EdgeSink = (channel: number, level: 0 | 1, cycle: number, seconds: number) => void;

/** A waveform's next edge. */
interface Cursor {
  readonly channel: number;
  readonly waveform: Exclude<Pin['signal'], number>;
  readonly clock: Clock;
  tick: number;
  cycle: number;
}

/**
 * Reports the edges of many pins as one stream in order of time, and stores none of them. Like `PinTrace` it is no part
 * of the machine, and reports after the fact. After a restore, stop it and make another.
 */
export class PinRecorder {
  private readonly levels: (0 | 1)[];
  private readonly stops: (() => void)[];
  /** The channels that carry a waveform, or whose signal may have changed at `cycle`. */
  private readonly unsettled = new Set<number>();
  /** Everything before this cycle has been reported. */
  private cycle: number;

  constructor(
    private readonly pins: readonly Pin[],
    private readonly clocks: ClockTree,
    private readonly sink: EdgeSink,
  ) {
    this.cycle = clocks.scheduler.now;
    this.levels = pins.map(({ level }) => level);
    this.stops = pins.map((pin, channel) => {
      this.unsettled.add(channel);
      return pin.observe(() => {
        this.catchUp();
        this.unsettled.add(channel);
      });
    });
  }

  /** Reports all before the present cycle, in which a pin may yet change and change back. */
  catchUp(): void {
    const { now } = this.clocks.scheduler;
    if (now <= this.cycle) return;
    const cursors = this.settle();
    while (cursors.length > 0) {
      const next = cursors.reduce((first, each) => (each.cycle < first.cycle ? each : first));
      if (next.cycle >= now) break;
      this.report(next.channel, levelAt(next.waveform, next.tick), next.cycle);
      next.tick = edgeAfter(next.waveform, next.tick);
      next.cycle = next.clock.cycleOf(next.tick);
    }
    this.cycle = now;
  }

  /** Reports all so far, the present cycle included. */
  flush(): void {
    this.catchUp();
    this.settle();
  }

  stop(): void {
    for (const stop of this.stops) stop();
  }

  /** Reports the levels at `cycle`, and returns the first edge after it of each waveform. */
  private settle(): Cursor[] {
    const cursors: Cursor[] = [];
    for (const channel of [...this.unsettled].sort((a, b) => a - b)) {
      const pin = this.pins[channel];
      const { signal } = pin;
      if (typeof signal === 'number') {
        this.report(channel, pin.level, this.cycle);
        this.unsettled.delete(channel);
        continue;
      }
      const clock = pin.clockOf(signal);
      const present = clock.tickAt(this.cycle);
      this.report(channel, levelAt(signal, present), this.cycle);
      const tick = edgeAfter(signal, present);
      cursors.push({ channel, waveform: signal, clock, tick, cycle: clock.cycleOf(tick) });
    }
    return cursors;
  }

  private report(channel: number, level: 0 | 1, cycle: number): void {
    if (level === this.levels[channel]) return;
    this.levels[channel] = level;
    this.sink(channel, level, cycle, this.clocks.secondsAt(cycle));
  }
}
