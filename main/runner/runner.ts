import type { Board, MachineInput } from '../../boards';
import { type Firmware, parseFirmware } from '../../emulator/firmware';
import type { Reply } from '../protocol/bridge';
import { defaultHistoryMegabytes } from '../protocol/debug';
import type { Frame, Inspection } from '../protocol/frame';
import type { Args, Move, RunnerRequestName, Speed } from '../protocol/requests';
import { done, failure, messageOf, type Result } from '../protocol/result';
import { watchedSpan } from '../protocol/time';
import { inspectSession } from './debug/debug-view';
import { GdbLink } from './debug/gdb-link';
import { isFromRest, planFor, planOf } from './debug/plans';
import { RunControl } from './debug/run-control';
import { WindowTraps } from './debug/window-traps';
import { FrameSender } from './frame-sender';
import { debugHandlers } from './handlers/debug';
import { traceHandlers } from './handlers/trace';
import { valueHandlers } from './handlers/value';
import { viewHandlers } from './handlers/view';
import { inspect } from './inspection';
import { noFirmware } from './no-firmware';
import { Simulation } from './simulation';
import { Speedometer } from './speedometer';

const chartIntervals = 160;

/** Owns the machine: takes the window's commands, and answers each request for a frame when there is news. */
export class Runner {
  private loaded: { board: Board; firmware: Firmware; bytes: Uint8Array } | undefined;
  simulation: Simulation | undefined;
  control: RunControl | undefined;
  /** Each hears of every new simulation, before it runs. */
  readonly powerOnListeners: ((simulation: Simulation) => void)[] = [];
  readonly gdb = new GdbLink(this);
  private speed: Speed = { kind: 'ratio', ratio: 1 };
  private charted: Args<'performance.watch'> = { span: 'auto' };
  private profiling = true;
  private options: Args<'debug.options'> = { pauseAtFaults: true, historyMegabytes: defaultHistoryMegabytes };
  /** Switches, knobs and held pins stay where they were put when the power goes off and on. */
  private readonly settings = new Map<string, MachineInput>();
  private readonly traps = new WindowTraps();
  /** The window has yet to give the breakpoints for what was last loaded. */
  private awaitsTraps = false;
  private image = 0;
  private stopCount = 0;
  private speedometer = new Speedometer();
  private readonly frames: FrameSender;

  private readonly handlers = {
    ...viewHandlers(this),
    ...debugHandlers(this),
    ...valueHandlers(this),
    ...traceHandlers(this),
  };

  constructor(sendFrame: (frame: Frame) => void) {
    this.frames = new FrameSender({ running: () => this.running, inspect: this.inspect.bind(this) }, sendFrame);
  }

  get running(): boolean {
    return this.control?.running ?? false;
  }

  /** `args` have been checked against the request's schema. */
  handle<Name extends RunnerRequestName>(name: Name, args: unknown): Reply<Name> {
    return Reflect.apply(this.handlers[name], undefined, [args]);
  }

  /** Starts the image on the board. If it throws, the present run goes on. */
  load({ board, image: bytes }: { board: Board; image: Uint8Array }): void {
    const loaded = { board, firmware: parseFirmware(bytes), bytes };
    const simulation = this.powerOn(loaded);
    if (!this.loaded || Buffer.compare(this.loaded.bytes, bytes) !== 0) this.image++;
    this.loaded = loaded;
    this.awaitsTraps = true;
    this.settings.clear();
    this.adopt(simulation);
    if (!this.gdb.holds) this.start();
  }

  unload(): void {
    this.gdb.close();
    this.control?.abandon();
    this.loaded = this.simulation = this.control = undefined;
    this.traps.forgetSimulation();
    this.frames.show(undefined);
  }

  /** A new window knows nothing yet. */
  attach(): void {
    this.charted = { span: 'auto' };
    this.frames.attach();
  }

  requestFrame(): void {
    this.frames.request();
  }

  start(): void {
    if (this.running) return;
    if (this.simulation?.ended) this.reset();
    this.control?.begin(planOf({ kind: 'continue' }));
  }

  pause(): void {
    this.control?.pause();
  }

  step(): void {
    if (this.simulation?.ended === false) this.control?.step();
  }

  move(move: Move): Result {
    if (move.kind === 'to' && this.simulation?.ended) this.reset();
    const { simulation, control } = this;
    if (!simulation || !control) return noFirmware;
    // A key that is held down repeats faster than some steps end.
    if (control.running && isFromRest(move)) return done;
    try {
      control.begin(planFor(move, simulation, this.image));
      return done;
    } catch (error) {
      return failure(messageOf(error));
    }
  }

  /** A halted machine stays halted, at its first instruction. */
  reset(): void {
    if (!this.loaded) return;
    const wasRunning = this.running && !this.simulation?.searching;
    const simulation = this.powerOn(this.loaded);
    for (const setting of this.settings.values()) simulation.machine.input(setting);
    this.adopt(simulation);
    if (wasRunning) this.start();
  }

  setSpeed(speed: Speed): void {
    this.speed = speed;
    this.control?.setSpeed(speed);
    this.changed();
  }

  setOptions(options: Args<'debug.options'>): void {
    this.options = options;
    const { simulation } = this;
    if (!simulation) return;
    simulation.pausesAtFaults = options.pauseAtFaults;
    const [{ history }, bytes] = [simulation.session, options.historyMegabytes * 2 ** 20];
    if (bytes === history.budgetBytes) return;
    if (simulation.searching) this.pause();
    history.setBudget(bytes);
    this.changed();
  }

  setTraps({ opened, frame, ...wanted }: Args<'debug.traps'>): void {
    if (this.simulation?.searching) this.pause();
    const startedWith = this.traps.signature;
    this.traps.replace(wanted, frame);
    // Runs repeat exactly, so starting again is the same as having had them from the first instruction.
    if (opened && this.awaitsTraps && this.traps.signature !== startedWith) {
      this.reset();
      if (!this.gdb.holds) this.start();
    }
    this.awaitsTraps &&= !opened;
    this.changed();
  }

  watchPerformance(charted: Args<'performance.watch'>): void {
    this.charted = charted;
    this.changed();
  }

  restartProfile(enabled: boolean): void {
    this.profiling = enabled;
    this.simulation?.profile.restart(enabled);
    this.changed();
  }

  /** An input that is made again after each power-on. It replaces the last with the same `key`. */
  keep(key: string, setting: MachineInput): Result {
    const result = this.input(setting);
    if (result.ok) this.settings.set(key, setting);
    return result;
  }

  /** An input that depends on the machine's state comes as a function, since a sleep is first brought up to date. */
  input(input: MachineInput | ((simulation: Simulation) => MachineInput)): Result {
    const { simulation, control } = this;
    if (!simulation || !control) return noFirmware;
    try {
      control.deliver(() => simulation.machine.input(typeof input === 'function' ? input(simulation) : input));
    } catch (error) {
      return failure(messageOf(error));
    }
    if (typeof input === 'function' || input.kind === 'core' || input.kind === 'pin' || !this.running) this.changed();
    return done;
  }

  changed(): void {
    this.frames.changed();
  }

  private powerOn({ board, firmware }: { board: Board; firmware: Firmware }): Simulation {
    const simulation = new Simulation(board, firmware, this.options.historyMegabytes * 2 ** 20);
    simulation.pausesAtFaults = this.options.pauseAtFaults;
    simulation.stopsAtBkpt = () => this.options.pauseAtFaults || this.gdb.view.connected;
    simulation.rewindListeners.push(() => (this.speedometer = new Speedometer()));
    return simulation;
  }

  private adopt(simulation: Simulation): void {
    this.control?.abandon();
    if (this.simulation) simulation.analyser.inherit(this.simulation.analyser);
    this.simulation = simulation;
    this.control = new RunControl(simulation, this.traps, this.speed, {
      samplePeriod: () => this.chartSpan(simulation) / chartIntervals,
      started: (briefly) => {
        this.speedometer.restart();
        this.frames.changed(briefly);
      },
      advanced: () => this.frames.advanced(),
    });
    this.control.restListeners.push(() => {
      this.stopCount++;
      this.changed();
    });
    simulation.profile.restart(this.profiling);
    for (const listener of this.powerOnListeners) listener(simulation);
    this.traps.follow(simulation, this.image);
    this.speedometer = new Speedometer();
    this.stopCount++;
    this.frames.show(simulation);
  }

  private chartSpan({ machine, seconds }: Simulation): number {
    const { charted, speed } = this;
    const { span } = charted;
    if (span !== 'auto') return span === 'all' ? seconds : Math.min(span, seconds);
    return Math.min(watchedSpan(speed, machine.processor.clocks.core.hz), seconds);
  }

  private inspect(simulation: Simulation, nowMs: number): Inspection {
    const { seconds, condition, machine, history } = simulation;
    const { running, speed, profiling, stopCount } = this;
    const counters = machine.processor.counters();
    return {
      ...inspect(simulation),
      status: {
        ...{ running, condition, stopCount, speed, profiling, seconds },
        clockHz: machine.processor.clocks.core.hz,
        cycles: counters.cycles,
        ...this.speedometer.read(nowMs, { seconds, ...counters }),
      },
      debug: {
        ...inspectSession(simulation, !running || speed.kind === 'instructions'),
        ...{ image: this.image, stop: this.control?.cause, traps: this.traps.states, gdb: this.gdb.view },
      },
      performance: { rows: history.recent(this.chartSpan(simulation), chartIntervals, this.charted.end) },
    };
  }
}
