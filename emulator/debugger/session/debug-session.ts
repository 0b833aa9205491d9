import type { Core } from '../../core/core';
import type { Firmware } from '../../firmware';
import { isBefore, type Moment } from '../../time/moment';
import { BackLines } from './back-lines';
import { BackSteps } from './back-steps';
import type { Debuggee } from './debuggee';
import { Drive } from './drive';
import { History, type HistoryOptions } from './history';
import { InstructionSteps } from './instruction-steps';
import { LineSteps } from './line-steps';
import { ARRIVED, endsMotion, type Journey, type Motion, type SessionStop } from './motion';
import { Replay } from './replay';
import { callLineOf, SourceLines } from './source-lines';
import { type BreakpointRequest, type Owner, StopPoints, type WatchpointRequest } from './stop-points';

export { endsMotion, type Motion, type SessionStop };
export type { Breakpoint, BreakpointRequest, Owner, Watchpoint, WatchpointRequest } from './stop-points';

interface Rest extends Moment {
  readonly pc: number;
  readonly hiddenFrames: number;
  /** A step has just come out of a handler, so a step back goes in again. */
  readonly leftHandler: boolean;
}

/**
 * Runs a machine for debuggers, forwards and backwards. `begin` says what to do, and each `advance` does a slice of it.
 * Whatever it does, the machine passes through the states of a free run. It owns the core's traps.
 */
export class DebugSession {
  readonly history: History;
  private readonly core: Core;
  private readonly points: StopPoints;
  private readonly drive: Drive;
  private readonly steps: InstructionSteps;
  private readonly replay: Replay;
  private readonly back: BackSteps;
  private lazyLineSteps: LineSteps | undefined;
  private present: { motion: Motion; journey: Journey<SessionStop | number | void>; depth: number } | undefined;
  private goesBack = false;
  /** Where the last motion ended. */
  private rest: Rest | undefined;

  /** History begins with the first `advance`, so the firmware may be loaded after this. */
  constructor(
    machine: Debuggee,
    private readonly firmware: Firmware,
    options?: HistoryOptions,
  ) {
    this.core = machine.processor.core;
    this.history = new History(machine, options);
    this.history.attach(machine.processor.profiling);
    this.points = new StopPoints(this.core.traps);
    this.drive = new Drive(machine, this.history, this.points);
    this.steps = new InstructionSteps(this.drive);
    this.replay = new Replay(this.drive);
    this.back = new BackSteps(this.drive, this.replay);
  }

  get lines(): SourceLines {
    return SourceLines.of(this.firmware);
  }

  /** The motion that has begun and not yet ended. */
  get motion(): Motion | undefined {
    return this.present?.motion;
  }

  /**
   * A backward motion is under way. Between its slices the machine is anywhere in the past: show nothing of it, and
   * give it no input, which would replace the future.
   */
  get searching(): boolean {
    return this.goesBack;
  }

  /**
   * How many of the innermost frames to leave out of the call stack. They are inlined calls that begin at the PC, and
   * the user is still at the line that calls them: a step over passes them, and a step into shows one more.
   */
  get hiddenFrames(): number {
    return this.restHere?.hiddenFrames ?? 0;
  }

  /** Replaces all of one owner's. It may be called at any time. */
  setBreakpoints(owner: Owner, breakpoints: readonly BreakpointRequest[]): void {
    this.points.setBreakpoints(owner, breakpoints);
  }

  /** Likewise. Forwards they stop after the access, and backwards before it. */
  setWatchpoints(owner: Owner, watchpoints: readonly WatchpointRequest[]): void {
    this.points.setWatchpoints(owner, watchpoints);
  }

  /** Replaces any motion under way. Throws an error for the user if there is no caller to step out to. */
  begin(motion: Motion): void {
    const journey = this.plan(motion);
    this.cancel();
    const { kind } = motion;
    const isTimed = kind === 'go-to-cycle' || kind === 'go-to-time';
    this.present = { motion, journey, depth: this.core.nvic.activeCount };
    this.goesBack = kind.startsWith('back-') || this.isPast(motion);
    this.drive.destinations = kind === 'run-to' ? motion.addresses.map((address) => (address & ~1) >>> 0) : [];
    this.drive.stopsAtHardFault = kind !== 'continue' && kind !== 'run-to';
    this.points.heed(!isTimed);
  }

  /** Gives up the motion, as a pause does. A backward one stays wherever in the past it has come to. */
  cancel(): void {
    this.present?.journey.return();
    this.present = undefined;
    this.goesBack = false;
    this.points.arm([]);
  }

  /**
   * Does the motion, or without one continues, up to a cycle or a simulated time: then the stop is `limit`. A backward
   * motion ignores both, and gives `limit` after some ten milliseconds of work.
   */
  advance(untilCycle: number, untilSeconds = Infinity): SessionStop {
    if (this.present === undefined) this.begin({ kind: 'continue' });
    const { journey, depth, motion } = this.present!;
    this.drive.untilCycle = untilCycle;
    this.drive.untilSeconds = untilSeconds;
    this.history.resume();
    this.replay.beginSlice();
    const { value = ARRIVED } = journey.next();
    const stop = typeof value === 'number' ? ARRIVED : value;
    if (!endsMotion(stop)) return stop;

    const isForwardStep = !this.goesBack && stop.reason === 'arrived' && !motion.kind.startsWith('go-to');
    this.cancel();
    this.rest = {
      ...this.drive.now,
      pc: this.core.cpu.pc,
      hiddenFrames: typeof value === 'number' ? value : this.hiddenAt(stop),
      leftHandler: isForwardStep && motion.kind !== 'run-to' && this.core.nvic.activeCount < depth,
    };
    return stop;
  }

  private get lineSteps(): LineSteps {
    return (this.lazyLineSteps ??= new LineSteps(this.drive, this.steps, this.firmware));
  }

  private get restHere(): Rest | undefined {
    const { rest } = this;
    const { now } = this.drive;
    return rest?.pc === this.core.cpu.pc && !isBefore(rest, now) && !isBefore(now, rest) ? rest : undefined;
  }

  private isPast(motion: Motion): boolean {
    const { clocks, scheduler } = this.core;
    if (motion.kind === 'go-to-cycle') return motion.cycle < scheduler.now;
    return motion.kind === 'go-to-time' && clocks.cycleAt(motion.seconds) < scheduler.now;
  }

  private plan(motion: Motion): Journey<SessionStop | number | void> {
    const { hiddenFrames = 0, leftHandler = false } = this.restHere ?? {};
    switch (motion.kind) {
      case 'continue':
      case 'run-to':
        return this.run(motion);
      case 'into':
      case 'over':
        return this.lineSteps.step(motion.kind === 'into', hiddenFrames);
      case 'out':
        return this.lineSteps.stepOut(hiddenFrames);
      case 'instruction':
      case 'over-instruction':
        return this.stepInstruction(motion.kind === 'instruction');
      case 'back-instruction':
        return this.back.instruction(leftHandler);
      case 'back-line':
        return new BackLines(this.drive, this.replay, this.back, this.lineSteps).step(hiddenFrames, leftHandler);
      case 'back-continue':
        return this.back.continue();
      case 'go-to-cycle':
      case 'go-to-time': {
        const [cycle, seconds] = 'cycle' in motion ? [Math.ceil(motion.cycle), Infinity] : [Infinity, motion.seconds];
        return this.isPast(motion) ? this.replay.goTo(cycle, seconds) : this.drive.runToTime(cycle, seconds);
      }
    }
  }

  private *run(motion: Motion): Journey {
    const isAtDestination = motion.kind === 'run-to' && this.drive.destinations.includes(this.core.cpu.pc);
    if (isAtDestination) yield* this.steps.execute();
    else if (this.restHere) yield* this.steps.stepOffBreakpoint();
    yield* this.drive.runUntil();
  }

  private *stepInstruction(into: boolean): Journey {
    yield* into ? this.steps.step(true) : this.steps.stepOver();
    yield* this.drive.checkBreakpoints();
  }

  /** A breakpoint on a line whose call is inlined at its address shows that line. */
  private hiddenAt(stop: SessionStop): number {
    const wanted = stop.reason === 'breakpoint' ? stop.hits.flatMap(({ line }) => line ?? []) : [];
    if (wanted.length === 0) return 0;
    const { pc } = this.core.cpu;
    const calls = this.lines.scopesAt(pc).slice(0, this.lines.inlinedCallsStartingAt(pc));
    return calls.findIndex((call) => wanted.includes(callLineOf(call))) + 1;
  }
}
