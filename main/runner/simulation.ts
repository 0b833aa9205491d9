import { type Board, Machine } from '../../boards';
import { explainFaults } from '../../emulator/debugger/faults/fault-explainer';
import { DebugSession, endsMotion, type Motion, type SessionStop } from '../../emulator/debugger/session/debug-session';
import { SourceInspector } from '../../emulator/debugger/values/source-inspector';
import type { Firmware } from '../../emulator/firmware';
import type { FaultExplanation } from '../protocol/debug';
import type { Condition } from '../protocol/frame';
import { messageOf } from '../protocol/result';
import { ActivityRecorder } from './activity-recorder';
import { Analyser } from './analyser';
import { ClockLog } from './clock-log';
import type { Plan } from './debug/plans';
import { watchHeaderPins } from './pin-reader';
import { ProfileReader } from './profile-reader';
import { RegisterMap } from './register-map';
import { SampleHistory } from './sample-history';
import { Stopwatch } from './stopwatch';
import type { Recording } from './timeline';
import { Transcript } from './transcript';

/** About a millisecond, and a cell of the history. */
const longestSamplePeriod = 2 ** -10;
const shortestSampleCycles = 16;
/** A young run is sampled this many times in its length, so that one which exits at once still draws a chart. */
const samplesInRun = 256;

/** A machine from one power-on, and the record of what it has done. It knows nothing of pacing or of windows. */
export class Simulation {
  readonly machine: Machine;
  readonly session: DebugSession;
  /** It reads the debug information when it is first asked something. */
  readonly inspector: SourceInspector;
  readonly clockLog: ClockLog;
  readonly profile: ProfileReader;
  readonly stopwatch: Stopwatch;
  readonly analyser: Analyser;
  readonly registers: RegisterMap;
  readonly readPins: ReturnType<typeof watchHeaderPins>;
  readonly transcript = new Transcript((cycle) => cycle < this.now || (cycle === this.now && !this.machine.replaying));
  readonly history = new SampleHistory();
  /** Each is called after a sample of the counters: at least once in a simulated millisecond, and at each stop. */
  readonly sampleListeners: (() => void)[] = [];
  /** Each is told the simulated time that the machine has gone back to. */
  readonly rewindListeners: ((seconds: number) => void)[] = [];
  pausesAtFaults = false;
  /** Whether the firmware's own BKPT stops the run, as under a probe, or is a fault, as without one. */
  stopsAtBkpt = () => false;
  condition: Condition = { kind: 'executing' };
  /** How the last plan ended, unless it was cancelled or the emulator failed. */
  outcome: { stop: SessionStop; backwards: boolean; fault: FaultExplanation | undefined } | undefined;

  private readonly activity: ActivityRecorder;
  private plan: Plan | undefined;
  /** While going back: the cycle that it began at, and the earliest that it has looked at. */
  private search: { from: number; reached: number } | undefined;
  private newFault: FaultExplanation | undefined;

  constructor(
    board: Board,
    readonly firmware: Firmware,
    historyBytes?: number,
  ) {
    const { transcript } = this;
    const machine = (this.machine = new Machine({
      board,
      engine: 'jit',
      onConsole: (bytes) => transcript.console.write(bytes),
      onWarning: (warning) => transcript.warn(warning, this.now),
    }));
    const { processor } = machine;
    this.session = new DebugSession(machine, firmware, { budgetBytes: historyBytes });
    this.inspector = new SourceInspector(processor.core, firmware);
    this.clockLog = new ClockLog(processor.clocks);
    this.profile = new ProfileReader(processor, firmware);
    this.stopwatch = new Stopwatch(() => ({ seconds: this.seconds, ...processor.counters() }));
    this.activity = new ActivityRecorder(processor.core, () => this.inspector.currentTask());
    this.analyser = new Analyser(machine);
    this.registers = new RegisterMap(machine);
    this.readPins = watchHeaderPins(machine);

    const { history } = this.session;
    history.attach(transcript);
    history.attach(this.activity);
    history.attach(explainFaults(machine, firmware, (fault) => this.faulted(fault)));
    history.attach({ save: () => this.analyser.flush(), restore: () => this.analyser.wentBack() });
    history.attach({ save() {}, restore: () => this.clockLog.wentBack() });
    machine.load(firmware);
    this.sample();
  }

  get seconds(): number {
    return this.machine.processor.clocks.seconds;
  }

  get recording(): Recording {
    const { history: activity, taskNames: tasks } = this.activity;
    return { activity, tasks, rates: this.clockLog.rates, now: this.now };
  }

  /** Nothing but a power-on or going back can follow. */
  get ended(): boolean {
    return this.condition.kind === 'exited' || this.condition.kind === 'failed';
  }

  get moving(): boolean {
    return this.plan !== undefined;
  }

  /** The machine is anywhere in the past, and nothing of it is to be shown. */
  get searching(): boolean {
    return this.search !== undefined;
  }

  /** The share of the history that a search has come through. */
  get searched(): number | undefined {
    const { search, session } = this;
    return search && (search.from - search.reached) / Math.max(1, search.from - session.history.start.cycles);
  }

  /** Throws an error for the user if its first motion cannot be made. */
  begin(plan: Plan): void {
    const first = plan.next();
    if (!first.done) this.beginMotion(first.value);
    this.plan = plan;
    this.outcome = this.newFault = undefined;
    this.rouse();
  }

  /** A search stays wherever it has come to. */
  cancel(): void {
    this.session.cancel();
    this.plan = undefined;
    // A lockup is reported ahead of the stop that its fault asked for.
    this.machine.processor.core.traps.takeStop();
    if (!this.search) return;
    this.search = undefined;
    this.condition = this.conditionAfter({ reason: 'limit' });
    this.history.forgetAfter(this.seconds);
    this.stopwatch.wentBack();
    for (const listener of this.rewindListeners) listener(this.seconds);
    this.sample();
  }

  /**
   * Runs towards the simulated time `seconds` as far as the next sample, taken at least every `samplePeriod`.
   * Returns false if that time has come already.
   */
  runTowards(seconds: number, samplePeriod: number): boolean {
    const { clocks } = this.machine.processor;
    if (clocks.cycleAt(seconds) <= this.now) return false;
    const wanted = Math.min(longestSamplePeriod, samplePeriod, this.seconds / samplesInRun);
    const period = 2 ** Math.floor(Math.log2(Math.max(wanted, shortestSampleCycles / clocks.core.hz)));
    const nextSample = clocks.cycleAt((Math.floor(this.seconds / period) + 1) * period) + 1;
    this.advance(() => this.session.advance(nextSample, seconds));
    return true;
  }

  /** Goes one instruction or exception entry further with the plan, or to the next event of a sleep. */
  creep(): void {
    const { scheduler, clocks } = this.machine.processor;
    const wake = this.machine.waiting ? Math.min(scheduler.nextDue, this.now + clocks.core.hz) : 0;
    this.advance(() => this.session.advance(Math.max(this.now + 1, wake)));
  }

  /** The same with no plan, and past any breakpoint. */
  step(): void {
    const { machine, session } = this;
    this.advance(() => {
      session.history.resume();
      machine.processor.core.traps.passOver();
      const stop = machine.step();
      return stop.reason === 'breakpoint' || stop.reason === 'watchpoint' ? { reason: 'arrived' } : stop;
    });
  }

  /** Lets time pass in a sleep that no event will end. Even a long one takes a few hundred samples and no more. */
  sleepUntil(seconds: number): void {
    const goal = this.machine.processor.clocks.cycleAt(seconds);
    const stride = Math.ceil((goal - this.now) / samplesInRun);
    for (let cycle = this.now; cycle < goal; cycle += stride) {
      this.machine.idle(Math.min(goal, cycle + stride));
      this.sample();
    }
  }

  /** After an outside input, which may have ended a wait, or by a reset, an exit or a lockup. */
  rouse(): void {
    if (this.condition.kind !== 'failed') this.condition = this.conditionAfter({ reason: 'limit' });
  }

  private get now(): number {
    return this.machine.processor.scheduler.now;
  }

  private advance(move: () => SessionStop): void {
    try {
      const wasLocked = this.condition.kind === 'lockup';
      // Each time, since a GDB that leaves turns it off.
      this.machine.processor.core.traps.stopsAtBkpt = this.stopsAtBkpt();
      const stop = move();
      if (this.search) this.search.reached = Math.min(this.search.reached, this.now);
      else {
        this.condition = this.conditionAfter(stop);
        this.sample();
      }
      // Time may pass in a lockup, for a watchdog to end it.
      if (stop.reason === 'lockup' && wasLocked && this.plan) this.session.begin({ kind: 'continue' });
      else if (endsMotion(stop)) this.motionEnded(stop);
    } catch (error) {
      console.error(error);
      this.plan = this.search = undefined;
      this.condition = { kind: 'failed', message: messageOf(error) };
    }
  }

  private beginMotion(motion: Motion): void {
    this.session.begin(motion);
    if (this.session.searching) this.search ??= { from: this.now, reached: this.now };
  }

  private motionEnded(stop: SessionStop): void {
    const next = stop.reason === 'arrived' ? this.plan?.next() : undefined;
    if (next?.done === false) return this.beginMotion(next.value);
    this.outcome = { stop, backwards: this.searching, fault: this.newFault };
    this.cancel();
  }

  private conditionAfter({ reason }: SessionStop): Condition {
    const { exitCode, lockup } = this.machine.processor.core.cpu;
    if (exitCode !== undefined) return { kind: 'exited', exitCode };
    if (lockup) return { kind: 'lockup', ...lockup };
    if (reason === 'input') return { kind: 'input' };
    return { kind: reason === 'asleep' || reason === 'halted' ? 'asleep' : 'executing' };
  }

  private faulted(fault: FaultExplanation): void {
    this.transcript.explain(fault);
    if (!this.plan || this.search || !(this.pausesAtFaults || fault.outcome === 'lockup')) return;
    this.newFault = fault;
    this.machine.processor.core.traps.requestStop();
  }

  private sample(): void {
    this.history.record(this.seconds, this.machine.processor.counters());
    for (const listener of this.sampleListeners) listener();
  }
}
