import type { StopwatchView } from '../protocol/frame';
import { type Sample, sampleColumns } from '../protocol/samples';

const mostStarts = 1024;

function spentSince(start: Sample, now: Sample): Sample {
  return Object.fromEntries(sampleColumns.map((name) => [name, now[name] - start[name]])) as Sample;
}

/** Where a measurement began, and where those before it did, for a machine that goes back. */
class Starts {
  private readonly starts: Sample[];

  constructor(powerOn: Sample) {
    this.starts = [powerOn];
  }

  get latest(): Sample {
    return this.starts[this.starts.length - 1];
  }

  add(start: Sample): void {
    if (this.starts.push(start) > mostStarts) this.starts.splice(1, 1);
  }

  forgetFrom(cycle: number): void {
    while (this.starts.length > 1 && this.latest.cycles >= cycle) this.starts.pop();
  }
}

/** Measures from one stop to the next, and across any number of stops from where it was zeroed. */
export class Stopwatch {
  private readonly laps: Starts;
  private readonly zeroes: Starts;

  constructor(private readonly sample: () => Sample) {
    this.laps = new Starts(sample());
    this.zeroes = new Starts(sample());
  }

  /** The machine is about to leave a stop. */
  beginLap(): void {
    this.laps.add(this.sample());
  }

  zero(): void {
    this.zeroes.add(this.sample());
  }

  /** It reads as it did when the machine first came to its present cycle. */
  wentBack(): void {
    const { cycles } = this.sample();
    this.laps.forgetFrom(cycles);
    this.zeroes.forgetFrom(cycles + 1);
  }

  read(): StopwatchView {
    const now = this.sample();
    return { lap: spentSince(this.laps.latest, now), total: spentSince(this.zeroes.latest, now) };
  }
}
