import type { Core } from '../core/core';
import { onPrivateBus, onSystemBus, PRIVATE_BUS, PRIVATE_BUS_END } from '../memory/default-map';
import { isDirect, Layout } from '../memory/linear-memory';
import type { Passage } from './pipeline';
import { Reason } from './reasons';
import { mayBeOverlapped, Stage, stageOf } from './state';

/** The table of slow pages has a byte for each page of this size. */
export const BUS_PAGE_SHIFT = 13;
const PAGE = 2 ** BUS_PAGE_SHIFT;

/** Addresses in different blocks of this size count as different memories, whatever the board. */
export const MEMORY_BLOCK = 0x0800_0000;
/** AHB gives no slave less than a kilobyte. */
export const SLAVE_SHIFT = 10;
export const PRIVATE_SLAVE = 1;

const LONG_AGO = -100;

const isBitBandAlias = (address: number) => address >>> 25 === 0x11 || address >>> 25 === 0x21;

/** Cuts a range of addresses where it crosses from one block to the next. */
function inBlocks([start, end]: number[]): number[][] {
  const next = start - (start % MEMORY_BLOCK) + MEMORY_BLOCK;
  return next < end ? [[start, next], ...inBlocks([next, end])] : [[start, end]];
}

/**
 * The costs of a load or store that depend on where it goes: wait states, the write buffer, and the overlap that is lost
 * between two memories. Translated code mirrors the first and last in jit/data-bus.ts, and never runs while the buffer drains.
 */
export class DataBus {
  readonly mostWaitStates: number;
  /** Addresses that differ only below this bit go to the same slave. */
  readonly undivided: number;
  /** A run of addresses on the fast path may cross from one slave to another. */
  readonly hasAdjoiningMemories: boolean;
  /** A single load or store is in progress. */
  isTransferring = false;
  /** It is a store whose data cycle is still to come. */
  private storesLate = false;
  /** The wait states of the pages that translated code may read straight from linear memory, though they have some. */
  private readonly slowPages: Uint8Array;
  /** A number for each stretch of memory and for the private bus, and 0 for the devices. */
  private readonly slaves: Uint8Array;
  private readonly slaveStarts: readonly number[];
  private readonly lastAddress: Int32Array;
  /** `busyUntil` is the cycle at which the next store on the same bus can end, at the earliest. */
  private readonly buffer: { busyUntil: number; onSystemBus: boolean };

  constructor(private readonly core: Core) {
    const { bus, linear, state } = core;
    this.slowPages = new Uint8Array(linear.wasm.buffer, Layout.slowPages, 2 ** 32 / PAGE);
    this.lastAddress = linear.words(Layout.lastDataAddress, 1);
    this.buffer = state.record('writeBuffer', { busyUntil: LONG_AGO, onSystemBus: false });
    state.track('lastDataAddress', {
      save: () => this.lastAccess,
      restore: (address) => (this.lastAddress[0] = address),
    });

    this.mostWaitStates = Math.max(0, ...bus.banks.map((bank) => bank.options.waitStates ?? 0));
    this.slaves = new Uint8Array(linear.wasm.buffer, Layout.slaves, 2 ** (32 - SLAVE_SHIFT));
    const windows = bus.banks.flatMap(({ bases, options }) => bases.map((base) => [base, base + options.size]));
    const stretches = [[PRIVATE_BUS, PRIVATE_BUS_END], ...windows].flatMap(inBlocks);
    this.slaveStarts = stretches.map(([start]) => start);
    stretches.forEach(([start, end], index) =>
      this.slaves.fill(1 + (index % 255), start >>> SLAVE_SHIFT, Math.ceil(end / 2 ** SLAVE_SHIFT)),
    );
    const lowestBit = (address: number) => (address & -address) >>> 0 || MEMORY_BLOCK;
    this.undivided = Math.max(2 ** SLAVE_SHIFT, Math.min(MEMORY_BLOCK, ...stretches.flat().map(lowestBit)));
    const fast = bus.banks.map(({ options }) => [options.base, options.base + options.size]).flatMap(inBlocks);
    const isBelow = (end: number, start: number) => start >= end && start - end < 2 ** SLAVE_SHIFT;
    this.hasAdjoiningMemories = fast.some(([, end]) => fast.some(([start]) => isBelow(end, start)));
    this.paintSlowPages(() => false);
  }

  /** A page with a watched read in it is left to the slow path. */
  paintSlowPages(isWatched: (address: number, size: number) => boolean): void {
    const { bus, options } = this.core;
    for (const { options: memory } of bus.banks) {
      const { base, size, waitStates = 0 } = memory;
      if (waitStates === 0 || options.bigEndian || !isDirect(memory)) continue;
      for (let page = Math.ceil(base / PAGE); page < Math.floor((base + size) / PAGE); page++)
        this.slowPages[page] = isWatched(page * PAGE, PAGE) ? 0 : waitStates;
    }
  }

  /** An access that begins now may have to wait for the write buffer. */
  get isDraining(): boolean {
    return this.wasBusySince(this.core.scheduler.now);
  }

  /** Translated code keeps the address up to date only while it matters, and only as to which slave it is in. */
  get lastAccess(): number {
    const address = this.lastAddress[0] >>> 0;
    if (!mayBeOverlapped(this.core.cpu.pipeline)) return 0;
    return this.slaveStarts.find((start) => !this.areApart(start, address)) ?? address;
  }

  wasBusySince(cycle: number): boolean {
    return cycle <= this.buffer.busyUntil + 1;
  }

  isSlowPage(address: number): boolean {
    return this.slowPages[address >>> BUS_PAGE_SHIFT] !== 0;
  }

  /** A single load or store sends out its address. It can overlap the one before only if both go to the same place. */
  begin(address: number, { next, reasons }: Passage): void {
    this.isTransferring = true;
    this.storesLate = stageOf(next) === Stage.buffering;
    if (reasons & Reason.overlapped && this.areApart(address, this.lastAddress[0] >>> 0)) this.core.spend(1, 'lsu');
    this.lastAddress[0] = address;
  }

  slaveAt(address: number): number {
    return this.slaves[address >>> SLAVE_SHIFT];
  }

  areApart(a: number, b: number): boolean {
    return (a ^ b) >>> 0 >= MEMORY_BLOCK || this.slaveAt(a) !== this.slaveAt(b);
  }

  end(): void {
    this.isTransferring = this.storesLate = false;
  }

  /** Call in a transfer's data cycle, while `isDraining`. A store can follow another at once; a load is a cycle behind. */
  awaitBuffer(address: number, stores: boolean): void {
    const { buffer, core } = this;
    if (onPrivateBus(address) || onSystemBus(address) !== buffer.onSystemBus) return;
    const wait = buffer.busyUntil + (stores ? 0 : 1) - this.dataCycle;
    if (wait > 0) core.spend(wait, 'lsu');
  }

  /** One aligned transfer, off the fast path. */
  read(address: number): void {
    if (this.isDraining) this.awaitBuffer(address, false);
    this.core.spend(this.waitStatesAt(address), 'lsu');
  }

  write(address: number, bufferable: boolean): void {
    if (this.isDraining) this.awaitBuffer(address, true);
    const waits = this.waitStatesAt(address);
    // A bit-band store is a read and then a write.
    const more = this.core.options.bitBand && isBitBandAlias(address) ? 2 * waits + 2 : waits;
    if (more === 0) return;
    if (!bufferable) return this.core.spend(more, 'lsu');
    this.buffer.busyUntil = this.dataCycle + more + 1;
    this.buffer.onSystemBus = onSystemBus(address);
  }

  /** DMB and DSB. An interrupt ends the wait, and returns to the next instruction. */
  drain(): void {
    const wait = this.buffer.busyUntil - 1 - this.core.scheduler.now;
    if (wait > 0) this.core.spendUnlessPreempted(wait, 'cpi');
  }

  /** The cycle at which the present transfer ends, if nothing holds it up. */
  private get dataCycle(): number {
    return this.core.scheduler.now + (this.storesLate ? 1 : 0);
  }

  private waitStatesAt(address: number): number {
    const { bus, options } = this.core;
    if (!options.bitBand || !isBitBandAlias(address)) return bus.waitStatesAt(address);
    return bus.waitStatesAt((address & 0xf000_0000) + ((address & 0x01ff_ffff) >>> 5));
  }
}
