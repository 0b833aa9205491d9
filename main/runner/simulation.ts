import { type Board, Machine } from '../../boards';
import { explanationLines } from '../../emulator/debugger/faults/explanation';
import { explainFaults } from '../../emulator/debugger/faults/fault-explainer';
import type { Firmware } from '../../emulator/firmware';
import type { Stop } from '../../emulator/options';
import type { Condition } from '../protocol/frame';
import { messageOf } from '../protocol/result';
import { ActivityHistory } from './activity-history';
import { Analyser } from './analyser';
import { ClockLog } from './clock-log';
import { ConsoleLog } from './console-log';
import { watchHeaderPins } from './pin-reader';
import { ProfileReader } from './profile-reader';
import { RegisterMap } from './register-map';
import { SampleHistory } from './sample-history';
import { Stopwatch } from './stopwatch';
import type { Recording } from './timeline';

const consoleBytes = 512 * 1024;
/** About a millisecond, and a cell of the history. */
const longestSamplePeriod = 2 ** -10;
const shortestSampleCycles = 16;
/** A young run is sampled this many times in its length, so that one which exits at once still draws a chart. */
const samplesInRun = 256;

function conditionAfter(stop: Stop): Condition {
  switch (stop.reason) {
    case 'exit':
      return { kind: 'exited', exitCode: stop.exitCode };
    case 'lockup':
      return { kind: 'lockup', pc: stop.pc, cause: stop.cause };
    case 'asleep':
    case 'input':
      return { kind: stop.reason };
    default:
      return { kind: 'executing' };
  }
}

/** A machine from one power-on, and the record of what it has done. It knows nothing of pacing or of windows. */
export class Simulation {
  readonly machine: Machine;
  readonly clockLog: ClockLog;
  readonly profile: ProfileReader;
  readonly stopwatch: Stopwatch;
  readonly analyser: Analyser;
  readonly registers: RegisterMap;
  readonly readPins: ReturnType<typeof watchHeaderPins>;
  private readonly activity = new ActivityHistory();
  readonly console = new ConsoleLog(consoleBytes);
  readonly history = new SampleHistory();
  /** The machine bounds their number. */
  readonly warnings: string[] = [];
  /** The explanations of faults, which are bounded too. */
  readonly faultLines: string[] = [];
  /** Each is called after a sample of the counters: at least once in a simulated millisecond, and at each stop. */
  readonly sampleListeners: (() => void)[] = [];
  /** Each is told the simulated time that the machine has gone back to. */
  readonly rewindListeners: ((seconds: number) => void)[] = [];
  condition: Condition = { kind: 'executing' };

  constructor(
    board: Board,
    readonly firmware: Firmware,
  ) {
    this.machine = new Machine({
      board,
      engine: 'jit',
      onConsole: (bytes) => this.console.write(bytes),
      onWarning: (text) => this.warnings.push(text),
    });
    const { processor } = this.machine;
    this.clockLog = new ClockLog(processor.clocks);
    this.profile = new ProfileReader(processor, firmware);
    this.stopwatch = new Stopwatch(() => ({ seconds: this.seconds, ...processor.counters() }));
    processor.core.activity.listener = (change) => this.activity.record(change);
    this.analyser = new Analyser(this.machine);
    this.registers = new RegisterMap(this.machine);
    this.readPins = watchHeaderPins(this.machine);
    explainFaults(this.machine, firmware, (fault) => this.faultLines.push(...explanationLines(fault)));
    this.machine.load(firmware);
    this.sample();
  }

  get seconds(): number {
    return this.machine.processor.clocks.seconds;
  }

  get recording(): Recording {
    return { activity: this.activity, rates: this.clockLog.rates, now: this.machine.processor.scheduler.now };
  }

  /** Nothing but a power-on can follow. */
  get ended(): boolean {
    return this.condition.kind === 'exited' || this.condition.kind === 'failed';
  }

  /**
   * Runs towards the simulated time `seconds` as far as the next sample, taken at least every `samplePeriod`.
   * Returns false if that time has come already.
   */
  runTowards(seconds: number, samplePeriod: number): boolean {
    const { clocks, scheduler } = this.machine.processor;
    const goal = clocks.cycleAt(seconds);
    if (goal <= scheduler.now) return false;
    const wanted = Math.min(longestSamplePeriod, samplePeriod, this.seconds / samplesInRun);
    const period = 2 ** Math.floor(Math.log2(Math.max(wanted, shortestSampleCycles / clocks.core.hz)));
    const nextSample = clocks.cycleAt((Math.floor(this.seconds / period) + 1) * period) + 1;
    this.advance(() => this.machine.run(nextSample, seconds));
    return true;
  }

  step(): void {
    this.advance(() => this.machine.step());
  }

  /** Lets time pass in a sleep that no event will end. Even a long one takes a few hundred samples and no more. */
  sleepUntil(seconds: number): void {
    const { clocks, scheduler } = this.machine.processor;
    const goal = clocks.cycleAt(seconds);
    const stride = Math.ceil((goal - scheduler.now) / samplesInRun);
    for (let cycle = scheduler.now; cycle < goal; cycle += stride) {
      this.machine.idle(Math.min(goal, cycle + stride));
      this.sample();
    }
  }

  /** After an outside input, which may have ended a wait. */
  rouse(): void {
    if (this.condition.kind === 'asleep' || this.condition.kind === 'input') this.condition = { kind: 'executing' };
  }

  private advance(move: () => Stop): void {
    try {
      this.condition = conditionAfter(move());
      this.sample();
    } catch (error) {
      console.error(error);
      this.condition = { kind: 'failed', message: messageOf(error) };
    }
  }

  private sample(): void {
    this.history.record(this.seconds, this.machine.processor.counters());
    for (const listener of this.sampleListeners) listener();
  }
}
