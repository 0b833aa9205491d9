import type { Board, MachineInput } from '../../boards';
import { type Firmware, parseFirmware } from '../../emulator/firmware';
import type { Reply } from '../protocol/bridge';
import type { Frame, Inspection } from '../protocol/frame';
import type { Args, RunnerRequestName, Speed } from '../protocol/requests';
import { done, failure, messageOf, type Result } from '../protocol/result';
import { watchedSpan } from '../protocol/time';
import { Driver } from './driver';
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
  private loaded: { board: Board; firmware: Firmware } | undefined;
  simulation: Simulation | undefined;
  /** Each hears of every new simulation, before it runs. */
  readonly powerOnListeners: ((simulation: Simulation) => void)[] = [];
  private driver: Driver | undefined;
  private speed: Speed = { kind: 'ratio', ratio: 1 };
  private charted: Args<'performance.watch'> = { span: 'auto' };
  private profiling = true;
  /** Switches, knobs and held pins stay where they were put when the power goes off and on. */
  private readonly settings = new Map<string, MachineInput>();
  private speedometer = new Speedometer();
  private stopCount = 0;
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

  /** `args` have been checked against the request's schema. */
  handle<Name extends RunnerRequestName>(name: Name, args: unknown): Reply<Name> {
    return Reflect.apply(this.handlers[name], undefined, [args]);
  }

  /** Starts the image on the board. If it throws, the present run goes on. */
  load({ board, image }: { board: Board; image: Uint8Array }): void {
    const firmware = parseFirmware(image);
    const simulation = new Simulation(board, firmware);
    this.loaded = { board, firmware };
    this.settings.clear();
    this.adopt(simulation);
    this.start();
  }

  unload(): void {
    this.driver?.stop();
    this.loaded = this.simulation = this.driver = undefined;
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
    if (this.simulation?.ended) this.reset();
    if (this.running) return;
    this.simulation?.stopwatch.beginLap();
    this.drive();
  }

  pause(): void {
    this.stopCount++;
    this.driver?.stop();
    this.changed();
  }

  step(): void {
    this.stopCount++;
    this.driver?.stop();
    if (this.simulation?.ended === false) {
      this.simulation.stopwatch.beginLap();
      this.simulation.step();
    }
    this.changed();
  }

  /** A halted machine stays halted, at its first instruction. */
  reset(): void {
    if (!this.loaded) return;
    const wasRunning = this.running;
    const simulation = new Simulation(this.loaded.board, this.loaded.firmware);
    for (const setting of this.settings.values()) simulation.machine.input(setting);
    this.adopt(simulation);
    if (wasRunning) this.drive();
  }

  setSpeed(speed: Speed): void {
    this.speed = speed;
    if (this.running) this.drive();
    else this.changed();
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

  get running(): boolean {
    return this.driver?.running ?? false;
  }

  private adopt(simulation: Simulation): void {
    this.driver?.stop();
    this.driver = undefined;
    if (this.simulation) simulation.analyser.inherit(this.simulation.analyser);
    this.simulation = simulation;
    simulation.profile.restart(this.profiling);
    for (const listener of this.powerOnListeners) listener(simulation);
    this.speedometer = new Speedometer();
    this.stopCount++;
    this.frames.show(simulation);
  }

  private drive(): void {
    const { simulation } = this;
    if (!simulation) return;
    this.driver?.stop();
    this.speedometer.restart();
    this.driver = new Driver(simulation, this.speed, {
      samplePeriod: () => this.chartSpan(simulation) / chartIntervals,
      advanced: () => this.frames.advanced(),
    });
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
    const { simulation, driver } = this;
    if (!simulation) return noFirmware;
    const apply = () => simulation.machine.input(typeof input === 'function' ? input(simulation) : input);
    try {
      if (driver) driver.deliver(apply);
      else apply();
    } catch (error) {
      return failure(messageOf(error));
    }
    if (typeof input === 'function' || input.kind === 'core' || input.kind === 'pin' || !this.running) this.changed();
    return done;
  }

  changed(): void {
    this.frames.changed();
  }

  private chartSpan({ machine, seconds }: Simulation): number {
    const { charted, speed } = this;
    const { span } = charted;
    if (span !== 'auto') return span === 'all' ? seconds : Math.min(span, seconds);
    return Math.min(watchedSpan(speed, machine.processor.clocks.core.hz), seconds);
  }

  private inspect(simulation: Simulation, nowMs: number): Inspection {
    const { seconds, condition, machine, history } = simulation;
    const counters = machine.processor.counters();
    const span = this.chartSpan(simulation);
    return {
      ...inspect(simulation),
      status: {
        running: this.running,
        condition,
        stopCount: this.stopCount,
        speed: this.speed,
        profiling: this.profiling,
        clockHz: machine.processor.clocks.core.hz,
        seconds,
        cycles: counters.cycles,
        ...this.speedometer.read(nowMs, { seconds, ...counters }),
      },
      performance: { rows: history.recent(span, chartIntervals, this.charted.end) },
    };
  }
}
