import type { StateRegistry } from '../../emulator/state/state-registry';
import type { Clock, ClockTree } from '../../emulator/time/clock';
import type { ScheduledEvent } from '../../emulator/time/scheduler';
import { edgeAfter, highTicksBetween, isBurst, levelAt, type Pattern, sameWaveform, type Waveform } from './waveform';

export type { Waveform };

/** A steady voltage as a fraction of the supply, a waveform, or nothing. */
export type Drive = number | Pattern | undefined;

/**
 * Who drives a pin, strongest first: a peripheral that has taken it over, the port that owns it, the user's lead, a part
 * on the board, the console's cable, a resistor on the board, and one in the chip. A pin that none of them drives is low.
 */
export type Driver = 'alternate' | 'port' | 'lead' | 'part' | 'cable' | 'pull' | 'weakPull';

/** How a port has set up a pin's pad. */
export interface Pad {
  /** The port, or the function that it has selected, can only pull the pin low. */
  openDrain: boolean;
  /** The digital input is cut off, and reads 0. */
  analog: boolean;
  /** The alternate function that has the pin in place of the port, if any. */
  selected: number | undefined;
}

/** What a pin needs to know of an `AlternateFunction` that it can be switched to. */
export interface Routable {
  readonly output: Drive;
  rerouted(): void;
}

export function sameDrive(a: Drive, b: Drive): boolean {
  return a === b || (typeof a === 'object' && typeof b === 'object' && sameWaveform(a, b));
}

const SURVIVES = { survivesReset: true };

/** A reset leaves a pin alone: each peripheral drives its own pins again, and a held button stays held. */
export class Pin {
  private readonly drives: Record<Driver, Drive>;
  private readonly setup: Pad;
  /** `signal` has been on the pin since the cycle `since`, or `tick` of its clock. Before, it was `high` for so many cycles. */
  private readonly history: { signal: number | Pattern; since: number; tick: number; high: number };
  private readonly taps: { voltage: number | undefined }[] = [];
  private readonly functions: { number: number; target: Routable }[] = [];
  private readonly listeners: (() => void)[] = [];
  private readonly edgeListeners: { listener: (level: 0 | 1) => void; wanted: () => boolean }[] = [];
  private readonly observers = new Set<() => void>();
  private readonly edge: ScheduledEvent;
  /** This pin and those that are wired to it. */
  private net: readonly Pin[] = [this];

  constructor(
    readonly name: string,
    readonly clocks: ClockTree,
    private readonly state: StateRegistry,
  ) {
    this.drives = {
      alternate: undefined,
      port: undefined,
      lead: undefined,
      part: undefined,
      cable: undefined,
      pull: undefined,
      weakPull: undefined,
    };
    this.setup = { openDrain: false, analog: false, selected: undefined };
    this.history = { signal: 0, since: 0, tick: 0, high: 0 };
    state.record(`pin.${name}.drives`, this.drives, SURVIVES);
    state.record(`pin.${name}.pad`, this.setup, SURVIVES);
    state.record(`pin.${name}.history`, this.history, SURVIVES);
    this.edge = clocks.scheduler.createEvent(`pin.${name}`, () => this.passEdge());
    clocks.aroundRateChange(
      () => this.closeStretch(),
      () => this.awaitEdge(),
    );
  }

  /** What is on the pin, once all its drivers have had their say. */
  get signal(): number | Pattern {
    return this.history.signal;
  }

  get pad(): Readonly<Pad> {
    return this.setup;
  }

  /** Whether a wire joins it to another pin. */
  get wired(): boolean {
    return this.net.length > 1;
  }

  /** As a fraction of the supply. */
  get voltage(): number {
    const { signal } = this.history;
    return typeof signal === 'number' ? signal : levelAt(signal, this.clockOf(signal).now());
  }

  get level(): 0 | 1 {
    return this.voltage >= 0.5 ? 1 : 0;
  }

  /** The level, or a waveform's duty cycle. */
  get averageLevel(): number {
    const { signal } = this.history;
    return typeof signal === 'number' || isBurst(signal) ? this.level : signal.width / signal.period;
  }

  /** Cycles spent high since power-on. */
  get highCycles(): number {
    const { signal, since, tick, high } = this.history;
    const cycles = this.clocks.scheduler.now - since;
    const ticks = typeof signal === 'number' ? 0 : this.clockOf(signal).now() - tick;
    if (typeof signal === 'number' || ticks === 0) return high + this.level * cycles;
    return high + (highTicksBetween(signal, tick, tick + ticks) * cycles) / ticks;
  }

  clockOf({ clock }: Pattern): Clock {
    return clock === undefined ? this.clocks.core : this.clocks.named(clock);
  }

  /** What one driver would put on the pin, whether or not a stronger one overrules it. */
  driveOf(driver: Driver): Drive {
    return this.drives[driver];
  }

  drive(driver: Driver, drive: Drive): void {
    const { drives } = this;
    // By name, since a computed key is slow and firmware drives its ports often.
    if (sameDrive(driver === 'port' ? drives.port : drives[driver], drive)) return;
    if (driver === 'port') drives.port = drive;
    else drives[driver] = drive;
    this.resolve();
  }

  /**
   * A `part` driver for one of several parts on the pin, such as those on an I2C bus. The lowest voltage wins, and
   * undefined lets go. Make taps while the machine is assembled; `owner` must be unique on the pin.
   */
  tap(owner: string): (voltage: number | undefined) => void {
    const tap: (typeof this.taps)[number] = { voltage: undefined };
    this.taps.push(this.state.record(`pin.${this.name}.tap.${owner}`, tap, SURVIVES));
    return (voltage) => {
      if (tap.voltage === voltage) return;
      tap.voltage = voltage;
      this.resolve();
    };
  }

  /** For the port: sets the pad and its own two drivers at once, so that the pin does not glitch. */
  configure(pad: Pad, port: Drive, weakPull: number | undefined): void {
    const before = this.setup.selected;
    Object.assign(this.setup, pad);
    this.drives.port = port;
    this.drives.weakPull = weakPull;
    this.resolve();
    if (before === pad.selected) return;
    for (const { number, target } of this.functions) {
      if (number === before || number === pad.selected) target.rerouted();
    }
    this.awaitEdge();
  }

  /** For `AlternateFunction`, which calls `resolve` when its output changes. */
  offer(number: number, target: Routable): void {
    this.functions.push({ number, target });
  }

  /** Runs when a change of drive changes the level. It does not hear a waveform's edges. */
  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /**
   * Runs at the cycle of every edge, a waveform's included, for as long as `wanted`, which must follow from recorded
   * state. A waveform's edges are events only while someone wants them, so call the function returned whenever that
   * answer may have changed. To look without taking part, use `PinTrace`.
   */
  onEdge(listener: (level: 0 | 1) => void, wanted: () => boolean = () => true): () => void {
    this.edgeListeners.push({ listener, wanted });
    this.awaitEdge();
    return () => this.awaitEdge();
  }

  /** For whoever reads patterns after the fact, as `PinTrace` does: runs just before the signal or any clock's rate changes. Returns a function that ends this. */
  observe(observer: () => void): () => void {
    this.observers.add(observer);
    return () => this.observers.delete(observer);
  }

  /** Wires this pin to another, and so to all that either is wired to. For while the machine is assembled. */
  join(other: Pin): void {
    const net = [...new Set([...this.net, ...other.net])];
    for (const pin of net) pin.net = net;
    for (const pin of net) pin.resolve();
  }

  resolve(): void {
    const { net } = this;
    for (const pin of net) if (pin.edge.due <= this.clocks.scheduler.now) pin.passEdge();
    const signal = this.strongest();
    if (sameDrive(signal, this.history.signal)) return;
    const before = this.level;
    for (const pin of net) pin.carry(signal);
    if (this.level === before) return;
    for (const pin of net) {
      for (const listener of pin.listeners) listener();
      pin.announceEdge();
    }
  }

  private carry(signal: number | Pattern): void {
    this.closeStretch();
    this.history.signal = signal;
    this.history.tick = typeof signal === 'number' ? 0 : this.clockOf(signal).now();
    this.awaitEdge();
  }

  /** Where two outputs fight over a wire, the first of its pins wins. */
  private strongest(): number | Pattern {
    let sinking: Drive, outside: Drive, pull: Drive, weakPull: Drive;
    for (const pin of this.net) {
      const { drives } = pin;
      if (drives.alternate !== undefined) return drives.alternate;
      const { selected, openDrain } = pin.setup;
      const output = selected === undefined ? drives.port : pin.outputOf(selected);
      if (output !== undefined && !openDrain) return output;
      if (output === 0 || (typeof output === 'object' && sinking !== 0)) sinking = output;
      outside = drives.lead ?? outside ?? drives.part ?? drives.cable;
      for (const { voltage } of pin.taps) {
        if (voltage !== undefined) outside = typeof outside === 'number' ? Math.min(outside, voltage) : voltage;
      }
      pull ??= drives.pull;
      weakPull ??= drives.weakPull;
    }
    const released = outside ?? pull ?? weakPull ?? 0;
    return released === 0 ? 0 : (sinking ?? released);
  }

  private outputOf(selected: number): Drive {
    return this.functions.find(({ number, target }) => number === selected && target.output !== undefined)?.target
      .output;
  }

  private closeStretch(): void {
    for (const observer of this.observers) observer();
    const { history } = this;
    history.high = this.highCycles;
    history.since = this.clocks.scheduler.now;
    if (typeof history.signal === 'object') history.tick = this.clockOf(history.signal).now();
  }

  private passEdge(): void {
    this.clocks.scheduler.schedule(this.edge, Infinity);
    this.awaitEdge();
    this.announceEdge();
  }

  private announceEdge(): void {
    const { level } = this;
    for (const { listener, wanted } of this.edgeListeners) if (wanted()) listener(level);
  }

  private awaitEdge(): void {
    const { scheduler } = this.clocks;
    const { signal } = this.history;
    // An edge that is due at this very cycle has still to be announced.
    if (this.edge.due <= scheduler.now) return;
    let due = Infinity;
    if (typeof signal === 'object' && this.edgeListeners.some(({ wanted }) => wanted())) {
      const clock = this.clockOf(signal);
      due = clock.cycleOf(edgeAfter(signal, clock.now()));
    }
    if (due !== this.edge.due) scheduler.schedule(this.edge, due);
  }
}
