import type { Core } from '../../core/core';
import type { Observer } from '../../core/observers';
import type { Stop } from '../../options';
import { Exception } from '../../system/exception-numbers';
import type { Moment } from '../../time/moment';
import type { Debuggee } from './debuggee';
import type { History } from './history';
import { ARRIVED, type Journey, LIMIT } from './motion';
import type { StopPoints } from './stop-points';

/** In cycles. A stride aims at a few milliseconds of work, so that a checkpoint is never long overdue. */
const STRIDE = { shortest: 1 << 14, longest: 1 << 19, milliseconds: 4 };

/** Where to ask whether a run has come far enough. */
export interface Goal {
  /** Before these instructions. */
  readonly addresses?: readonly number[];
  /** After each exception entry and return. */
  readonly atExceptions?: boolean;
  isReached(): boolean;
}

/** Moves the machine for a motion: within the present slice, with checkpoints on the way, and stopping where it should. */
export class Drive {
  readonly core: Core;
  untilCycle = 0;
  untilSeconds = Infinity;
  /** Coming to one of these ends the motion. */
  destinations: readonly number[] = [];
  stopsAtHardFault = false;
  private stride = STRIDE.shortest;
  private signalled = false;

  constructor(
    readonly machine: Debuggee,
    readonly history: History,
    readonly points: StopPoints,
  ) {
    this.core = machine.processor.core;
  }

  get now(): Moment {
    return this.machine.processor.counters();
  }

  /** Runs part or all of the way to a cycle or a time. */
  strideTowards(cycle: number, seconds = Infinity): Stop {
    const { machine, stride } = this;
    const { now, nextDue } = this.core.scheduler;
    const end = Math.min(cycle, Math.max(now, machine.waiting && nextDue < Infinity ? nextDue : 0) + stride);
    const stop = machine.run(end, seconds);
    const elapsed = this.history.noteProgress();
    if (elapsed > STRIDE.milliseconds) this.stride = Math.max(STRIDE.shortest, stride / 4);
    else if (this.core.scheduler.now - now >= stride) this.stride = Math.min(STRIDE.longest, stride * 2);
    return stop;
  }

  /** At full speed. Without a goal, until something else ends the motion. */
  *runUntil(goal?: Goal): Journey {
    const { core, destinations, points } = this;
    const addresses = goal?.addresses ?? [];
    let faulted = false;
    const transition = () => goal?.atExceptions && this.signal();
    const observer: Observer = {
      exceptionEntered: (number) => {
        faulted ||= this.stopsAtHardFault && number === Exception.HardFault;
        if (faulted || goal?.atExceptions) this.signal();
      },
      exceptionLeft: transition,
      exceptionReturned: transition,
    };
    points.arm([...addresses, ...destinations]);
    if (goal) core.observers.add(observer);
    try {
      for (;;) {
        this.signalled = false;
        const stop = this.strideTowards(this.untilCycle, this.untilSeconds);
        const isOwn = stop.reason === 'breakpoint' ? addresses.includes(stop.address) : this.signalled;
        if (stop.reason === 'breakpoint' && isOwn && goal?.isReached()) return;
        if (stop.reason !== 'requested' || !isOwn) yield* this.report(stop);
        if (stop.reason !== 'breakpoint' && isOwn && goal?.isReached()) return;
        if (faulted) yield ARRIVED;
      }
    } finally {
      core.observers.remove(observer);
      points.arm([]);
    }
  }

  /** To a cycle or a time that lies ahead. */
  *runToTime(cycle: number, seconds: number): Journey {
    const { clocks, scheduler } = this.core;
    const left = () => Math.min(cycle, clocks.cycleAt(seconds)) - scheduler.now;
    while (left() > 0) {
      yield* this.awaitRoom();
      const stop = this.strideTowards(Math.min(cycle, this.untilCycle), Math.min(seconds, this.untilSeconds));
      if (stop.reason === 'asleep') this.machine.idle(Math.min(scheduler.now + left(), this.sliceEnd));
      else if (stop.reason !== 'limit') yield* this.report(stop);
    }
  }

  /** One step of the machine, whatever breakpoint is here. */
  *step(): Journey {
    this.core.traps.passOver();
    const stop = this.machine.step();
    this.history.noteProgress();
    if (stop.reason !== 'limit') yield* this.report(stop);
  }

  /** Waits for a slice that has room for another instruction. */
  *awaitRoom(): Journey {
    while (this.core.scheduler.now >= this.sliceEnd) yield LIMIT;
  }

  /** Ends the motion if a step has come to a breakpoint. */
  *checkBreakpoints(): Journey {
    const hit = this.points.breakpointHitAt(this.core.cpu.pc);
    if (hit) yield hit;
  }

  private get sliceEnd(): number {
    return Math.min(this.untilCycle, this.core.clocks.cycleAt(this.untilSeconds));
  }

  private signal(): void {
    this.signalled = true;
    this.core.traps.requestStop();
  }

  private *report(stop: Stop): Journey {
    if (stop.reason === 'limit') return yield* this.awaitRoom();
    const judged = this.points.judge(stop);
    if (judged) yield judged;
    else if (stop.reason === 'breakpoint' && this.destinations.includes(stop.address)) yield ARRIVED;
  }
}
