import type { Board, MachineInput } from '../../boards';
import { type Firmware, parseFirmware } from '../../emulator/firmware';
import { type AnalyserView, mostChannels } from '../protocol/analyser';
import type { CoreEdit, Frame, Inspection, ListingLine } from '../protocol/frame';
import type { BlockReading, BlockSummary, RegisterView } from '../protocol/peripherals';
import type { PinReading } from '../protocol/pins';
import type { FlameGraph, FunctionProfile, LineCosts } from '../protocol/profile';
import type { Args, RunnerRequestName, Speed } from '../protocol/requests';
import { done, failure, messageOf, type Result } from '../protocol/result';
import type { SampleRows } from '../protocol/samples';
import { watchedSpan } from '../protocol/time';
import type { TimelineSpan, TimelineView } from '../protocol/timeline';
import { Driver } from './driver';
import { FrameFeed } from './frame-feed';
import { debugHandlers } from './handlers/debug';
import { traceHandlers } from './handlers/trace';
import { valueHandlers } from './handlers/value';
import { viewHandlers } from './handlers/view';
import { inspect, listCode } from './inspection';
import { Simulation } from './simulation';
import { Speedometer } from './speedometer';
import { findMark, reduceTimeline } from './timeline';

const frameMs = 15;
const inspectionMs = 125;
const chartIntervals = 160;
const exportedIntervals = 4000;

const noFirmware = failure('No firmware is loaded. Open a file, or choose an example.');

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
  private run = 0;

  private feed: FrameFeed | undefined;
  private frameWanted = false;
  private lastFrameMs = -Infinity;
  private lastInspectionMs = -Infinity;
  /** What has happened since the last inspection. A command's effect is shown at once. */
  private stale: 'no' | 'advanced' | 'commanded' = 'no';
  private shownCondition = '';
  private frameTimer: NodeJS.Timeout | undefined;

  private readonly handlers = {
    ...viewHandlers(this),
    ...debugHandlers(this),
    ...valueHandlers(this),
    ...traceHandlers(this),
  };

  constructor(private readonly sendFrame: (frame: Frame) => void) {}

  /** `args` have been checked against the request's schema. */
  handle(name: RunnerRequestName, args: unknown): unknown {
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
    clearTimeout(this.frameTimer);
    this.loaded = this.simulation = this.driver = this.feed = this.frameTimer = undefined;
  }

  /** A new window knows nothing yet. */
  attach(): void {
    this.feed = this.simulation && new FrameFeed(this.simulation, this.run);
    this.frameWanted = false;
    this.charted = { span: 'auto' };
    this.changed();
  }

  requestFrame(): void {
    this.frameWanted = true;
    if (this.stale !== 'no' || this.simulation?.console.unread) this.offerFrame();
  }

  start(): void {
    if (this.simulation?.ended) this.reset();
    if (this.running) return;
    this.simulation?.stopwatch.beginLap();
    this.drive();
  }

  pause(): void {
    this.driver?.stop();
    this.changed();
  }

  step(): void {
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

  readPerformance({ from, to }: Args<'performance.read'>): SampleRows | undefined {
    return this.simulation?.history.recent(to - from, exportedIntervals, to);
  }

  readTimeline(view: Args<'timeline.read'>): TimelineView | undefined {
    return this.simulation && reduceTimeline(this.simulation.recording, view);
  }

  findMark(search: Args<'timeline.find'>): TimelineSpan | undefined {
    return this.simulation && findMark(this.simulation.recording, search);
  }

  restartProfile({ enabled }: Args<'profile.restart'>): void {
    this.profiling = enabled;
    this.simulation?.profile.restart(enabled);
    this.changed();
  }

  profileFunctions(choice: Args<'profile.functions'>): FunctionProfile | undefined {
    return this.simulation?.profile.functions(choice);
  }

  profileCalls({ focus }: Args<'profile.calls'>): FlameGraph | undefined {
    return this.simulation?.profile.flameGraph(focus);
  }

  profileLines({ file }: Args<'profile.lines'>): LineCosts[] | undefined {
    return this.simulation?.profile.linesIn(file);
  }

  zeroStopwatch(): void {
    this.simulation?.stopwatch.zero();
    this.changed();
  }

  type({ bytes }: Args<'console.type'>): void {
    this.input({ kind: 'console', bytes });
  }

  endInput(): void {
    this.input({ kind: 'console-end' });
  }

  setPart(setting: Args<'part.set'>): Result {
    return this.keep(`part ${setting.name}/${setting.control}`, { kind: 'part', ...setting });
  }

  holdPin(setting: Args<'pin.hold'>): Result {
    return this.keep(`pin ${setting.name}`, { kind: 'pin', ...setting });
  }

  readPins(): PinReading[] | undefined {
    return this.simulation?.readPins(!this.running);
  }

  listPeripherals(): BlockSummary[] | undefined {
    return this.simulation?.registers.list();
  }

  describePeripheral({ name }: Args<'peripheral.describe'>): RegisterView[] | undefined {
    return this.simulation?.registers.describe(name);
  }

  readPeripheral({ name }: Args<'peripheral.read'>): BlockReading | undefined {
    return this.simulation?.registers.read(name);
  }

  writePeripheral(edit: Args<'peripheral.write'>): Result {
    const { simulation } = this;
    return simulation ? this.input(() => simulation.registers.writeFor(edit)) : noFirmware;
  }

  probe({ pin, attached }: Args<'analyser.probe'>): Result {
    if (!this.simulation) return noFirmware;
    const { analyser, machine } = this.simulation;
    if (!attached) analyser.remove(pin);
    else if (!machine.pins.some(({ name }) => name === pin)) return failure(`This board has no pin ${pin}.`);
    else if (analyser.pins.length < mostChannels) analyser.add(pin);
    else return failure(`The analyser has ${mostChannels} channels. Remove a pin first.`);
    this.changed();
    return done;
  }

  probedPins(): string[] {
    return this.simulation?.analyser.pins ?? [];
  }

  readAnalyser(view: Args<'analyser.read'>): AnalyserView | undefined {
    return this.simulation?.analyser.read(view);
  }

  exportAnalyser(): string | undefined {
    return this.simulation?.analyser.toVcd();
  }

  edit(edit: CoreEdit): Result {
    if (!this.simulation) return noFirmware;
    if (!('number' in edit)) {
      if (this.running) return failure('Pause before you change a register.');
    } else if (!inspect(this.simulation).nvic.exceptions.some(({ number }) => number === edit.number)) {
      return failure(`This board has no exception ${edit.number}.`);
    }
    return this.input({ kind: 'core', edit });
  }

  listCode(range: Args<'code.list'>): ListingLine[] {
    return this.simulation ? listCode(this.simulation, range) : [];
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
    this.feed = new FrameFeed(simulation, ++this.run);
    this.changed();
  }

  private drive(): void {
    const { simulation } = this;
    if (!simulation) return;
    this.driver?.stop();
    this.speedometer.restart();
    this.driver = new Driver(simulation, this.speed, {
      samplePeriod: () => this.chartSpan(simulation) / chartIntervals,
      advanced: () => {
        if (this.stale === 'no') this.stale = 'advanced';
        this.offerFrame();
      },
    });
    this.changed();
  }

  private keep(key: string, setting: MachineInput): Result {
    const result = this.input(setting);
    if (result.ok) this.settings.set(key, setting);
    return result;
  }

  /** An input that depends on the machine's state comes as a function, since a sleep is first brought up to date. */
  input(input: MachineInput | (() => MachineInput)): Result {
    const { simulation, driver } = this;
    if (!simulation) return noFirmware;
    const apply = () => simulation.machine.input(typeof input === 'function' ? input() : input);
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
    this.stale = 'commanded';
    this.offerFrameIn(0);
  }

  private offerFrameIn(waitMs: number): void {
    clearTimeout(this.frameTimer);
    this.frameTimer = setTimeout(() => this.offerFrame(), waitMs);
  }

  private offerFrame(): void {
    const { simulation, feed } = this;
    if (!this.frameWanted || !simulation || !feed) return;
    const nowMs = performance.now();
    if (nowMs < this.lastFrameMs + frameMs) return this.offerFrameIn(this.lastFrameMs + frameMs - nowMs);
    this.lastFrameMs = nowMs;

    const urgent = this.stale === 'commanded' || !this.running || simulation.condition.kind !== this.shownCondition;
    const inspectionWaitMs = urgent ? 0 : this.lastInspectionMs + inspectionMs - nowMs;
    const inspection = this.stale !== 'no' && inspectionWaitMs <= 0 ? this.inspect(simulation, nowMs) : undefined;
    const frame = feed.next(inspection, !this.running || simulation.condition.kind === 'input');
    if (frame) {
      this.frameWanted = false;
      this.sendFrame(frame);
    } else if (this.stale !== 'no') this.offerFrameIn(inspectionWaitMs);
  }

  private chartSpan({ machine, seconds }: Simulation): number {
    const { charted, speed } = this;
    const { span } = charted;
    if (span !== 'auto') return span === 'all' ? seconds : Math.min(span, seconds);
    return Math.min(watchedSpan(speed, machine.processor.clocks.core.hz), seconds);
  }

  private inspect(simulation: Simulation, nowMs: number): Inspection {
    const { seconds, condition, machine, history } = simulation;
    this.stale = 'no';
    this.shownCondition = condition.kind;
    this.lastInspectionMs = nowMs;
    const counters = machine.processor.counters();
    const span = this.chartSpan(simulation);
    return {
      ...inspect(simulation),
      status: {
        running: this.running,
        condition,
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
