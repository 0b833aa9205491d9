import type { Stop } from '../../options';
import { isBefore, type Moment } from '../../time/moment';
import type { Drive } from './drive';
import type { HistoryPoint } from './history';
import { type Journey, LIMIT, type SessionStop } from './motion';

/** The host's time for one slice of a replay. */
const SLICE_MILLISECONDS = 10;
/** On the way to a moment, a checkpoint is left each time the distance has shrunk by this much, down to the nearest. */
const REFINEMENT = { ratio: 16, nearest: 4096 };
/** Two instructions can share a cycle, so this many cycles for each that is left cannot overshoot. */
const SAFE_CYCLES_PER_INSTRUCTION = 0.25;

const HISTORY_START: SessionStop = { reason: 'history-start' };

export interface Search<Found> {
  /** Breakpoints of the search's own. */
  readonly addresses?: readonly number[];
  readonly heedsUsers?: boolean;
  /** Gives up once it has been through a part of the run that took this many of the host's milliseconds. */
  readonly patience?: number;
  /** Asked at each trap and requested stop. */
  examine(stop: Stop): Found | undefined;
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
   * The last moment before this one at which the search finds something. It leaves the machine somewhere in the past,
   * or if there is none, at the earliest moment that it searched.
   */
  *findLast<Found>(search: Search<Found>): Journey<Finding<Found> | undefined> {
    const { drive } = this;
    const { history, points } = drive;
    let end = drive.now;
    if (!isBefore(history.start, end)) return undefined;
    // Most searches end near by, and traps are slow, so the nearest stretches are made short.
    yield* this.restore((point) => isBefore(point, end));
    yield* this.closeIn(end.cycles);
    const horizon = history.work - (search.patience ?? Infinity);
    for (let work = history.work; work > horizon && isBefore(history.start, end);) {
      yield* this.restore((point) => isBefore(point, end));
      const from = drive.now;
      work = history.work;
      let last: Finding<Found> | undefined;
      points.heed(search.heedsUsers ?? false);
      points.arm(search.addresses ?? []);
      yield* this.scan(end, (stop) => {
        const found = stop.reason === 'breakpoint' && !isBefore(drive.now, end) ? undefined : search.examine(stop);
        if (found !== undefined) last = { moment: drive.now, found };
      });
      points.arm([]);
      if (last) return last;
      end = from;
    }
    yield* this.land(end);
    return undefined;
  }

  /** Runs on to the first of these addresses that is wanted, but not past `end`. */
  *runToFirst(addresses: readonly number[], isWanted: () => boolean, end: Moment): Journey {
    this.drive.points.arm(addresses);
    yield* this.scan(end, ({ reason }) => reason === 'breakpoint' && isWanted());
    this.drive.points.arm([]);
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

  /** Runs to exactly a moment, unless `visit` is content with a stop on the way. */
  private *scan(end: Moment, visit?: (stop: Stop) => boolean | void): Journey {
    const { drive } = this;
    while (isBefore(drive.now, end)) {
      const stop = drive.core.scheduler.now < end.cycles ? drive.strideTowards(end.cycles) : drive.machine.step();
      if (stop.reason !== 'limit' && visit?.(stop)) return;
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
