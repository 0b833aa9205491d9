import type { StateRegistry } from '../../state/state-registry';
import type { Scheduler } from '../../time/scheduler';

/** Packets of the same cycle leave in this order (TRM 10.1). */
export const Origin = { protocol: 0, software: 1, hardware: 2, localTime: 3, globalTime: 4 } as const;
export type Origin = (typeof Origin)[keyof typeof Origin];

/** The bytes that may wait, by origin. The manual gives no depths. */
const DEPTHS = [8, 16, 32, 16, 10];
const OVERFLOW = 0x70;

interface Entry {
  origin: Origin;
  cycle: number;
  bytes: number[];
}

/** Packets on their way to the TPIU. Each origin has its own room, so a busy DWT never costs software its place. */
export class ItmFifo {
  private readonly own;

  constructor(
    state: StateRegistry,
    private readonly scheduler: Scheduler,
    private readonly onData: () => void,
  ) {
    this.own = state.record('itm.fifo', { entries: [] as Entry[], held: DEPTHS.map(() => 0), length: 0 });
  }

  get length(): number {
    return this.own.length;
  }

  hasRoom(origin: Origin, bytes: number): boolean {
    return this.own.held[origin] + bytes <= DEPTHS[origin];
  }

  /** False if there is no room. */
  add(origin: Origin, bytes: readonly number[]): boolean {
    if (!this.hasRoom(origin, bytes.length)) return false;
    const { entries } = this.own;
    const cycle = this.scheduler.now;
    let place = entries.length;
    const overtakes = (other: Entry) => other.cycle === cycle && other.origin > origin;
    while (origin !== Origin.protocol && place > 0 && overtakes(entries[place - 1])) place--;
    this.insert(place, { origin, cycle, bytes: [...bytes] });
    return true;
  }

  /** Says that something was lost here. One such packet stands for any number of losses. */
  markOverflow(): void {
    const { entries } = this.own;
    const last = entries.at(-1);
    if (last?.origin === Origin.protocol && last.bytes[0] === OVERFLOW) return;
    this.insert(entries.length, { origin: Origin.protocol, cycle: this.scheduler.now, bytes: [OVERFLOW] });
  }

  peek(count: number): number[] {
    return this.own.entries.flatMap(({ bytes }) => bytes).slice(0, count);
  }

  take(): number {
    const { own } = this;
    const [first] = own.entries;
    // Once begun, a packet cannot be overtaken.
    first.cycle = -1;
    own.held[first.origin]--;
    own.length--;
    if (first.bytes.length === 1) own.entries.shift();
    return first.bytes.shift() ?? 0;
  }

  private insert(place: number, entry: Entry): void {
    const { own } = this;
    own.entries.splice(place, 0, entry);
    own.held[entry.origin] += entry.bytes.length;
    own.length += entry.bytes.length;
    this.onData();
  }
}
