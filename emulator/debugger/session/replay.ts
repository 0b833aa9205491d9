import type { Stop } from '../../options';
import { isBefore, type Moment } from '../../time/moment';
import type { Drive } from './drive';
import type { HistoryPoint } from './history';
import { type Journey, LIMIT, type SessionStop } from './motion';

/** The host's time for one slice of a replay. */
const SLICE_MILLISECONDS = 10;
/** On the way to a moment, a checkpoint is left each time the distance has shrunk by this much, down to the nearest. */
const REFINEMENT = { ratio: 16, nearest: 1024 };
/** Two instructions can share a cycle, so this many cycles for each that is left cannot overshoot. */
const SAFE_CYCLES_PER_INSTRUCTION = 0.25;

const HISTORY_START: SessionStop = { reason: 'history-start' };

export interface Search {
  /** Breakpoints of the search's own. */
  readonly addresses?: readonly number[];
  readonly heedsUsers?: boolean;
}

export interface Finding<Found> {
  readonly moment: Moment;
  readonly found: Found;
}

/** Goes to moments of the past, by restoring a checkpoint and running on from it. Coming to the start ends the motion. */
export class Replay {
  private sliceEnd = 0;

  constructor(private readonly drive: Drive) {}

  beginSlice(): void {
    this.sliceEnd = this.drive.history.clock() + SLICE_MILLISECONDS;
  }

  /** To the first instruction boundary at or after a cycle or a time. */
  *goTo(cycle: number, seconds = Infinity): Journey {
    yield* this.restore((point) => point.cycles <= cycle && point.seconds <= seconds);
    yield* this.runTo(cycle, seconds);
  }

  /** To where an instruction was about to run. */
  *land(moment: Moment): Journey {
    const { machine, core } = this.drive;
    yield* this.restore((point) => !isBefore(moment, point));
    yield* this.closeIn(moment.cycles);
    yield* this.scan(moment);
    if (core.cpu.resetRequested) machine.step();
  }

  /** Some faults take no time, so that the moment after one is also the moment before. False if none has just come. */
  *undoInstantFault(): Journey<boolean> {
    const { drive } = this;
    const { core, machine, history } = drive;
    const moment = drive.now;
    yield* this.restore((point) => isBefore(point, moment) || !isBefore(history.start, point));
    yield* this.land(moment);
    if (core.preempted) return false;
    core.traps.passOver();
    machine.step();
    const tookNoTime = !isBefore(moment, drive.now);
    yield* this.land(moment);
    return tookNoTime;
  }

  /** To just before the instruction that ran last, or that faulted. Gives any trap that it sets off. */
  *undoInstruction(): Journey<Stop | undefined> {
    const { drive } = this;
    const { machine, core, points } = drive;
    const end = drive.now;
    yield* this.restore((point) => point.instructions < end.instructions || !isBefore(drive.history.start, point));
    yield* this.closeIn(end.cycles, end.instructions - 1);
    let last: { moment: Moment; trap: Stop | undefined } | undefined;
    while (isBefore(drive.now, end)) {
      const moment = drive.now;
      const isReady = !machine.waiting && !core.preempted && !core.cpu.resetRequested;
      points.heed(drive.now.instructions >= end.instructions - 1);
      core.traps.passOver();
      const stop = machine.step(end.cycles);
      if (isReady || drive.now.instructions > moment.instructions)
        last = { moment, trap: stop.reason === 'watchpoint' ? stop : undefined };
      if (!(yield* this.survive(stop, end.cycles))) break;
    }
    if (last) yield* this.land(last.moment);
    else yield yield* this.goToStart();
    return last?.trap;
  }

  /**
   * The last moment before this one at which `examine` finds something. It leaves the machine somewhere in the past,
   * or if there is none, at the start.
   */
  *findLast<Found>(search: Search & { examine(stop: Stop): Found | undefined }): Journey<Finding<Found> | undefined> {
    let last: Finding<Found> | undefined;
    const visit = (stop: Stop) => {
      const found = search.examine(stop);
      if (found !== undefined) last = { moment: this.drive.now, found };
    };
    yield* this.searchBack(search, visit, () => last !== undefined);
    return last;
  }

  /**
   * Runs the past again in stretches, the latest first, and visits each trap and requested stop. After each stretch it
   * asks whether it is done, given the host's milliseconds that the part searched took to run. If never, it ends at the start.
   */
  *searchBack(search: Search, visit: (stop: Stop) => void, isDone: (milliseconds: number) => boolean): Journey {
    const { drive } = this;
    const { history, points } = drive;
    let end = drive.now;
    if (!isBefore(history.start, end)) return;
    // Most searches end near by, and traps are slow, so the nearest stretches are made short.
    yield* this.restore((point) => isBefore(point, end));
    yield* this.closeIn(end.cycles);
    for (const workAtEnd = history.work; isBefore(history.start, end);) {
      yield* this.restore((point) => isBefore(point, end));
      const [from, { work }] = [drive.now, history];
      points.heed(search.heedsUsers ?? false);
      points.arm(search.addresses ?? []);
      yield* this.scan(end, (stop) => {
        if (stop.reason !== 'breakpoint' || isBefore(drive.now, end)) visit(stop);
      });
      points.arm([]);
      if (isDone(workAtEnd - work)) return;
      end = from;
    }
    yield* this.land(end);
  }

  *goToStart(): Journey<SessionStop> {
    yield* this.land(this.drive.history.start);
    return HISTORY_START;
  }

  private *restore(fits: (point: HistoryPoint) => boolean): Journey {
    const { history, machine, points, core } = this.drive;
    points.heed(false);
    const isRemembered = history.restoreLatest(fits);
    // This applies the inputs of that very moment.
    machine.run(core.scheduler.now);
    if (!isRemembered) yield HISTORY_START;
  }

  /** Runs to shortly before a cycle or a count of instructions, and leaves checkpoints ever closer to it. */
  private *closeIn(cycle: number, instructions = Infinity): Journey {
    const { drive } = this;
    const { machine, core } = drive;
    const room = () => {
      const safe = Math.floor((instructions - drive.now.instructions) * SAFE_CYCLES_PER_INSTRUCTION);
      return Math.min(cycle - core.scheduler.now, safe);
    };
    // A search then has a short stretch to begin with, and a step back has only a few instructions to single-step.
    const near = instructions === Infinity ? 2 * REFINEMENT.nearest : 2;
    for (let left = room(), marked = left; left > near;) {
      const goesOn = machine.waiting
        ? yield* this.survive(machine.step(cycle - 1), cycle - 1)
        : yield* this.runTo(core.scheduler.now + left - Math.max(near / 2, Math.floor(left / REFINEMENT.ratio)));
      if (!goesOn) return;
      left = room();
      if (marked <= 2 * REFINEMENT.nearest || left > Math.max(marked / REFINEMENT.ratio, REFINEMENT.nearest)) continue;
      drive.history.checkpoint();
      marked = left;
    }
  }

  /** Runs to exactly a moment. */
  private *scan(end: Moment, visit?: (stop: Stop) => void): Journey {
    const { drive } = this;
    while (isBefore(drive.now, end)) {
      const stop = drive.core.scheduler.now < end.cycles ? drive.strideTowards(end.cycles) : drive.machine.step();
      if (stop.reason !== 'limit') visit?.(stop);
      if (!(yield* this.survive(stop, end.cycles))) return;
    }
  }

  private *runTo(cycle: number, seconds = Infinity): Journey<boolean> {
    const { clocks, scheduler } = this.drive.core;
    const limit = () => Math.min(cycle, clocks.cycleAt(seconds));
    while (scheduler.now < limit()) {
      if (!(yield* this.survive(this.drive.strideTowards(cycle, seconds), limit()))) return false;
    }
    return true;
  }

  /** Gets past a stop as the run did the first time, and ends the slice when that is due. False if time cannot go on. */
  private *survive({ reason }: Stop, idleUntil: number): Journey<boolean> {
    if (reason === 'asleep' || reason === 'halted') this.drive.machine.idle(idleUntil);
    if (this.drive.history.clock() >= this.sliceEnd) yield LIMIT;
    return reason !== 'exit' && reason !== 'input';
  }
}
