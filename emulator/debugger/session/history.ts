import type { Moment } from '../../time/moment';
import type { Debuggee, SavedMachine } from './debuggee';
import { Footprint } from './footprint';

const DEFAULT_HISTORY_BYTES = 256 * 2 ** 20;
const MOST_CHECKPOINTS = 400;
/** The newest lie close together on purpose, to make the next step back quick. */
const SPARED = 12;
/** In milliseconds of work. The longest bounds a step back, and between the two, checkpoints take their share of it. */
const INTERVAL = { shortest: 30, longest: 55, share: 0.025 };

/**
 * Something outside the machine that follows the run. It is only ever taken back, never forward, and then hears
 * the run again from there. A mark counts against the budget, and must not change once it is made.
 */
export interface Recorder<Mark> {
  save(): Mark;
  restore(mark: Mark): void;
}

export interface HistoryPoint extends Moment {
  readonly seconds: number;
}

interface Checkpoint extends HistoryPoint {
  readonly work: number;
  readonly snapshot: SavedMachine;
  readonly marks: readonly unknown[];
}

export interface HistoryOptions {
  /** For checkpoints and logged inputs together. Default 256 MB. One checkpoint is kept even if it takes more. */
  budgetBytes?: number;
  /** The host's milliseconds. They decide where checkpoints lie, which no run can tell. */
  clock?: () => number;
}

/** Checkpoints of the past, ever sparser with age. Any moment after the first is a restore and a replay away. */
export class History {
  budgetBytes: number;
  readonly clock: () => number;
  /** The milliseconds that it has taken to run this far. */
  work = 0;
  private checkpoints: Checkpoint[] = [];
  private readonly recorders: Recorder<unknown>[] = [];
  private footprint = new Footprint();
  private workCountedAt = 0;
  private checkpointCost = 0;
  private loggedAtCheckpoint = 0;

  constructor(
    private readonly machine: Debuggee,
    { budgetBytes = DEFAULT_HISTORY_BYTES, clock = Date.now }: HistoryOptions = {},
  ) {
    this.budgetBytes = budgetBytes;
    this.clock = clock;
  }

  get bytes(): number {
    return this.footprint.bytes + this.machine.loggedBytes;
  }

  /** The oldest moment that can be gone back to. */
  get start(): HistoryPoint {
    const { cycles, instructions, seconds } = this.checkpoints.at(0) ?? this.present;
    return { cycles, instructions, seconds };
  }

  /** History begins again from here, so attach before the run. */
  attach<Mark>(recorder: Recorder<Mark>): void {
    this.recorders.push(recorder);
    this.clear();
  }

  /** It holds at once. Not for the middle of a backward motion, which needs its checkpoints. */
  setBudget(bytes: number): void {
    this.budgetBytes = bytes;
    this.keepWithinBudget();
  }

  /** Forgets the past. */
  clear(): void {
    this.checkpoints = [];
    this.footprint = new Footprint();
  }

  /** Call before running: the time since the last run was no work. */
  resume(): void {
    if (this.checkpoints.length === 0) this.checkpoint();
    this.workCountedAt = this.clock();
  }

  /** Call after each stretch of running. Gives the milliseconds that it took. */
  noteProgress(): number {
    const time = this.clock();
    const elapsed = Math.max(0, time - this.workCountedAt);
    this.workCountedAt = time;
    this.work += elapsed;
    const interval = Math.min(INTERVAL.longest, Math.max(INTERVAL.shortest, this.checkpointCost / INTERVAL.share));
    // Inputs can only be forgotten up to a checkpoint.
    const isFlooded = this.machine.loggedBytes - this.loggedAtCheckpoint > this.budgetBytes / 16;
    if (isFlooded || this.work - (this.checkpoints.at(-1)?.work ?? -Infinity) >= interval) this.checkpoint();
    return elapsed;
  }

  checkpoint(): void {
    const began = this.clock();
    const snapshot = this.machine.snapshot();
    const marks = this.recorders.map((recorder) => recorder.save());
    if (this.checkpoints.push({ ...this.present, work: this.work, snapshot, marks }) === 1)
      this.machine.forgetBefore(snapshot);
    this.footprint.add(snapshot.state);
    this.footprint.add(marks);
    this.keepWithinBudget();
    this.loggedAtCheckpoint = this.machine.loggedBytes;
    this.workCountedAt = this.clock();
    this.checkpointCost += (this.workCountedAt - began - this.checkpointCost) / 8;
  }

  /** Restores the latest checkpoint that `fits`, and drops those after it. With none, it restores the first and gives false. */
  restoreLatest(fits: (point: HistoryPoint) => boolean): boolean {
    const { checkpoints } = this;
    while (checkpoints.length > 1 && !fits(checkpoints[checkpoints.length - 1])) this.drop(checkpoints.length - 1);
    const checkpoint = checkpoints[checkpoints.length - 1];
    this.machine.restore(checkpoint.snapshot);
    this.recorders.forEach((recorder, index) => recorder.restore(checkpoint.marks[index]));
    this.work = checkpoint.work;
    this.workCountedAt = this.clock();
    return fits(checkpoint);
  }

  private get present(): HistoryPoint {
    const { processor } = this.machine;
    const { cycles, instructions } = processor.counters();
    return { cycles, instructions, seconds: processor.clocks.seconds };
  }

  private keepWithinBudget(): void {
    const { checkpoints, machine } = this;
    // The rest is for the inputs that come before the next checkpoint.
    const room = this.budgetBytes * (15 / 16);
    while (checkpoints.length > MOST_CHECKPOINTS || (checkpoints.length > 1 && this.bytes > room)) {
      const forgetsOldest = checkpoints.length === 2 || machine.loggedBytes > room / 2;
      this.drop(forgetsOldest ? 0 : this.leastMissed());
      if (forgetsOldest) machine.forgetBefore(checkpoints[0].snapshot);
    }
  }

  /** The checkpoint that leaves the smallest gap for its age. */
  private leastMissed(): number {
    const { checkpoints } = this;
    let [best, smallest] = [1, Infinity];
    for (let index = 1; index < checkpoints.length - Math.min(SPARED, checkpoints.length >> 1); index++) {
      const gap = checkpoints[index + 1].work - checkpoints[index - 1].work;
      const loss = gap / (this.work - checkpoints[index].work + INTERVAL.longest);
      if (loss < smallest) [best, smallest] = [index, loss];
    }
    return best;
  }

  private drop(index: number): void {
    const [{ snapshot, marks }] = this.checkpoints.splice(index, 1);
    this.footprint.remove(snapshot.state);
    this.footprint.remove(marks);
  }
}
