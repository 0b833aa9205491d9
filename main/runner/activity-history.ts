import type { ActivityChange, Doing } from '../../emulator/profile/activity';
import { LaneFlag } from '../protocol/timeline';

const doings: Doing[] = ['running', 'sleeping', 'entering', 'tailChaining', 'returning', 'savingFloats'];
const longestWait = 2 ** 31 - 1;
const noRequest = -(2 ** 31);

function marksOf({ doing, preempts, late }: ActivityChange): number {
  const lateness = late ? LaneFlag.lateArrival : 0;
  if (doing === 'entering') return lateness | (preempts === 0 ? LaneFlag.entry : LaneFlag.preemption);
  if (doing === 'tailChaining') return lateness | LaneFlag.tailChain;
  return doing === 'savingFloats' ? LaneFlag.lazySave : 0;
}

/**
 * The core's latest changes of activity, in a ring of 20 bytes each. They are numbered from power-on, `first` up to
 * `end`, and each lasts at least a cycle, until the next.
 */
export class ActivityHistory {
  first = 0;
  end = 0;
  private readonly mask: number;
  private readonly cycles: Float64Array;
  private readonly doings: Uint8Array;
  private readonly exceptions: Uint8Array;
  private readonly tasks: Uint8Array;
  private readonly marks: Uint8Array;
  private readonly waits: Int32Array;
  private readonly nests: Uint32Array;
  /** The handlers that are preempted now, outermost first. */
  private readonly preempted: number[] = [];
  private nest = 0;

  /** `capacity` is a power of two. */
  constructor(capacity = 2 ** 19) {
    this.mask = capacity - 1;
    this.cycles = new Float64Array(capacity);
    this.doings = new Uint8Array(capacity);
    this.exceptions = new Uint8Array(capacity);
    this.tasks = new Uint8Array(capacity);
    this.marks = new Uint8Array(capacity);
    this.waits = new Int32Array(capacity);
    this.nests = new Uint32Array(capacity);
  }

  /** `task` is the one that Thread mode is running, from 1, or 0. */
  record(change: Readonly<ActivityChange>, task = 0): void {
    const { cycle, doing, exception, requested } = change;
    this.followNesting(change);
    while (this.end > this.first && this.cycle(this.end - 1) >= cycle) this.end--;
    const at = this.end++ & this.mask;
    this.first = Math.max(this.first, this.end - this.cycles.length);
    this.cycles[at] = cycle;
    this.doings[at] = doings.indexOf(doing);
    this.exceptions[at] = exception;
    this.tasks[at] = task;
    this.marks[at] = marksOf(change);
    this.waits[at] = requested < 0 || cycle - requested > longestWait ? noRequest : cycle - requested;
    this.nests[at] = this.nest;
  }

  /** For a machine that has gone back to `cycle`. */
  forgetFrom(cycle: number): void {
    if (this.end === this.first) return;
    const inForce = this.indexAt(cycle);
    this.nest = this.preemptedAt(inForce);
    this.end = this.cycle(inForce) < cycle ? inForce + 1 : inForce;
    this.preempted.length = 0;
    for (let nest = this.nest; nest !== 0; nest >>>= 8) this.preempted.unshift(nest & 0xff);
  }

  cycle(index: number): number {
    return this.cycles[index & this.mask];
  }

  doing(index: number): Doing {
    return doings[this.doings[index & this.mask]];
  }

  exception(index: number): number {
    return this.exceptions[index & this.mask];
  }

  task(index: number): number {
    return this.tasks[index & this.mask];
  }

  /** As `LaneFlag` bits. */
  marksAt(index: number): number {
    return this.marks[index & this.mask];
  }

  /** The cycle at which the exception that is being entered was requested. */
  requested(index: number): number | undefined {
    const wait = this.waits[index & this.mask];
    return wait === noRequest ? undefined : this.cycle(index) - wait;
  }

  /** Up to four preempted handlers, a byte each, with the innermost lowest. */
  preemptedAt(index: number): number {
    return this.nests[index & this.mask];
  }

  /** The change in force at `cycle`, or the first that is kept. */
  indexAt(cycle: number): number {
    let [low, high] = [this.first, this.end - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.cycle(middle) <= cycle) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private followNesting({ doing, exception, preempts }: ActivityChange): void {
    const { preempted } = this;
    if (preempts !== 0) preempted.push(preempts);
    else if (doing !== 'running' || preempted.length === 0) return;
    else if (exception === 0) preempted.length = 0;
    else if (preempted.includes(exception)) preempted.length = preempted.indexOf(exception);
    this.nest = preempted.reduce((nest, number) => (nest << 8) | number, 0);
  }
}
