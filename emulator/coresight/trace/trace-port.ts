import type { StateRegistry } from '../../state/state-registry';
import type { ScheduledEvent, Scheduler } from '../../time/scheduler';

export type PortMode = 'parallel' | 'manchester' | 'nrz';

export const TRACE_LINES = ['SWO', 'TRACECLK', 'TRACED0', 'TRACED1', 'TRACED2', 'TRACED3'] as const;
export type TraceLine = (typeof TRACE_LINES)[number];

/** A level, a repeating pulse or a burst of cells, in the core's cycles. It has the shape of a pin's drive. */
export type LineSignal =
  | 0
  | 1
  | { start: number; period: number; width: number }
  | { start: number; cell: number; count: number; levels: number; rest: 0 | 1 };

export interface PortSettings {
  mode: PortMode;
  /** Cycles for each bit in NRZ, and for each half of one in Manchester. */
  cell: number;
  /** The parallel port's data lines: 1, 2 or 4. */
  width: number;
}

export interface PortFeed {
  settings(): PortSettings;
  /** The next bytes to send, which may be none. */
  next(): number[];
}

const NRZ_CELLS = 10;
/** The TPIU has a small buffer of its own. Filling it at one go saves most of the events of a busy port. */
const NRZ_BYTES_AT_ONCE = 3;
const MANCHESTER_PACKET_BYTES = 8;
/** Lowest cell first: a one is high and then low. */
const Manchester = { one: 0b01, zero: 0b10 };
const WORD_BITS = 32;

/**
 * The TPIU's serialiser, clocked by the core. It has one event for each burst of SWO or word of the parallel port, and
 * none while it is idle.
 */
export class TracePort {
  /** They hear of each byte as the port takes it, and must change nothing. */
  readonly byteListeners = new Set<(byte: number) => void>();
  private readonly lineListeners: (() => void)[] = [];
  /** `count` cells of `levels` began at the cycle `start`. `inPacket` counts the bytes since a Manchester start bit. */
  private readonly own;
  private readonly free: ScheduledEvent;

  constructor(
    state: StateRegistry,
    private readonly scheduler: Scheduler,
    private readonly feed: PortFeed,
  ) {
    const settings = feed.settings();
    this.own = state.record('tpiu.port', {
      settings,
      bytes: [] as number[],
      start: 0,
      count: 0,
      levels: 0,
      inPacket: 0,
    });
    this.free = scheduler.createEvent('tpiu.port', () => this.sendNext());
  }

  get busy(): boolean {
    return this.free.due !== Infinity;
  }

  /** Runs when `signalOn` may have another answer. */
  onLines(listener: () => void): void {
    this.lineListeners.push(listener);
  }

  /** Call when there may be data, or new settings. What is being sent is finished first. */
  wake(): void {
    if (this.busy) return;
    const { mode, width } = this.own.settings;
    // The parallel port's words keep in step with the synchronisation words that it sends while idle.
    const step = mode === 'parallel' ? WORD_BITS / width : 1;
    this.scheduler.schedule(this.free, (Math.floor(this.scheduler.now / step) + 1) * step);
  }

  signalOn(line: TraceLine): LineSignal {
    const { settings, start, count, levels } = this.own;
    if ((line === 'SWO') === (settings.mode === 'parallel')) return 0;
    if (line === 'SWO') {
      const rest = settings.mode === 'nrz' ? 1 : 0;
      return count === 0 ? rest : { start, cell: settings.cell, count, levels, rest };
    }
    // Data changes at both edges of the clock.
    if (line === 'TRACECLK') return { start: 0, period: 2, width: 1 };
    const { width } = settings;
    const lane = TRACE_LINES.indexOf(line) - TRACE_LINES.indexOf('TRACED0');
    if (lane >= width) return 0;
    const period = WORD_BITS / width;
    if (count === 0) return lane === width - 1 ? { start: 0, period, width: period - 1 } : 1;
    let own = 0;
    for (let cell = 0; cell < count; cell++) own |= ((levels >>> (cell * width + lane)) & 1) << cell;
    return { start, cell: 1, count, levels: own >>> 0, rest: 1 };
  }

  private sendNext(): void {
    const { own, scheduler } = this;
    const settings = this.feed.settings();
    const changed = settings.mode !== own.settings.mode || settings.width !== own.settings.width;
    Object.assign(own, { settings, start: scheduler.now, count: 0, levels: 0 });
    if (changed) {
      // A receiver must see the idle level before the first start bit.
      Object.assign(own, { bytes: [], inPacket: 0 });
      if (settings.mode === 'parallel') this.wake();
      else scheduler.schedule(this.free, scheduler.now + settings.cell);
    } else {
      this.encodeNext();
      const cell = settings.mode === 'parallel' ? 1 : settings.cell;
      if (own.count > 0) scheduler.schedule(this.free, scheduler.now + own.count * cell);
    }
    for (const listener of this.lineListeners) listener();
  }

  private encodeNext(): void {
    const { own } = this;
    const { mode, width } = own.settings;
    if (own.bytes.length === 0) own.bytes = this.feed.next();
    if (mode === 'manchester') return this.encodeManchester();
    if (own.bytes.length === 0) return;
    if (mode === 'nrz') return this.encodeNrz();
    for (let shift = 0; shift < WORD_BITS; shift += 8) own.levels |= this.takeByte() << shift;
    own.count = WORD_BITS / width;
  }

  private encodeNrz(): void {
    const { own } = this;
    for (let left = NRZ_BYTES_AT_ONCE; left > 0; left--) {
      if (own.bytes.length === 0) own.bytes = this.feed.next();
      if (own.bytes.length > 0) this.append((this.takeByte() << 1) | (1 << 9), NRZ_CELLS);
    }
  }

  /** A packet is a start bit, up to eight bytes, and a bit's time at rest. */
  private encodeManchester(): void {
    const { own } = this;
    if (own.inPacket === MANCHESTER_PACKET_BYTES || own.bytes.length === 0) {
      if (own.inPacket > 0) this.append(0, 2);
      own.inPacket = 0;
      return;
    }
    if (own.inPacket++ === 0) this.append(Manchester.one, 2);
    const byte = this.takeByte();
    for (let bit = 0; bit < 8; bit++) this.append((byte >> bit) & 1 ? Manchester.one : Manchester.zero, 2);
  }

  private append(levels: number, count: number): void {
    this.own.levels |= levels << this.own.count;
    this.own.count += count;
  }

  private takeByte(): number {
    const byte = this.own.bytes.shift() ?? 0;
    for (const listener of this.byteListeners) listener(byte);
    return byte;
  }
}
