import { type Mpu, Right } from '../system/mpu';
import type { Span } from './access-watch';
import type { Bus } from './bus';
import { CODE_END } from './default-map';
import { GRANULE, GRANULE_SHIFT, isDirect, type LinearMemory } from './linear-memory';
import type { MemoryBank } from './memory-bank';

/** Which rules an access falls under. */
export const AccessMode = { unprotected: 0, privileged: 1, unprivileged: 2 } as const;
export type AccessMode = (typeof AccessMode)[keyof typeof AccessMode];

export const readBit = (mode: AccessMode): number => 1 << (2 * mode);
export const writeBit = (mode: AccessMode): number => 2 << (2 * mode);
/** For the two modes under the MPU. */
export const executeBit = (mode: AccessMode): number => 32 << mode;

/** For a set of `Right`s. */
const bitsFor = (mode: AccessMode, rights: number) =>
  (rights & Right.read ? readBit(mode) : 0) |
  (rights & Right.write ? writeBit(mode) : 0) |
  (rights & Right.execute ? executeBit(mode) : 0);

const GUARD_PAGE_SHIFT = 7;
const READ_BITS = 0b01_0101;
const WRITE_BITS = 0b10_1010;
const EXECUTE_BITS = 0b1100_0000;
/** An unaligned access from here wraps to address 0, which only the slow path knows. */
const LAST_OF_CODE_REGION = (CODE_END >>> GRANULE_SHIFT) - 1;

/**
 * The permission bytes. A set read or write bit lets an aligned access go straight to linear memory; a clear one only
 * sends it down the slow path, which decides. Granules that hold decoded code are never writable that way.
 */
export class Permissions {
  /** The MPU has changed, and the bits of its two modes are not to be trusted until `refresh`. */
  stale = true;
  /** Hears when a granule that holds code has lost a right. */
  onCodeRestricted: (granule: number) => void = () => undefined;
  /** Hears when what `isOpen` has said of a memory is no longer so. */
  onClosed: () => void = () => undefined;
  /** By memory, the bits that some granule has been without, and those that `isOpen` has vouched for. */
  private readonly banks = new Map<MemoryBank, { closed: number; reliedOn: number }>();
  private readonly table: Uint8Array;
  /** By page, since most pages have none. */
  private readonly guarded = new Map<number, Set<number>>();
  /** Granules painted from MPU settings that `refresh` never saw, and so cannot tell have changed. */
  private readonly paintedWhileStale = new Set<number>();
  /** The same, for the addresses that watches have left. */
  private unwatchedWhileStale: { start: number; end: number } | undefined;
  private watched: readonly Span[] = [];

  constructor(
    linear: LinearMemory,
    private readonly bus: Bus,
    private readonly mpu: Mpu,
    /** Big-endian data has no fast path. */
    private readonly fastData: boolean,
  ) {
    this.table = linear.permissions;
    for (const bank of bus.banks) {
      const { base, size } = bank.options;
      this.banks.set(bank, { closed: ~this.possible(bank, base), reliedOn: 0 });
      this.fill(base, base + size, this.possible(bank, base) & (readBit(0) | writeBit(0)));
    }
  }

  /** Repaints only what the MPU's changes cover, so that a task switch costs little. */
  refresh(): void {
    this.mpu.takeChanges(this.repaint);
    if (this.paintedWhileStale.size > 0) {
      for (const granule of this.paintedWhileStale) this.repaint(granule * GRANULE, (granule + 1) * GRANULE);
      this.paintedWhileStale.clear();
    }
    if (this.unwatchedWhileStale) this.repaint(this.unwatchedWhileStale.start, this.unwatchedWhileStale.end);
    this.unwatchedWhileStale = undefined;
    this.stale = false;
  }

  /** Whether, without the MPU, every granule of the memory has always had a fast path for this. */
  isOpen(bank: MemoryBank, writing: boolean): boolean {
    const bit = writing ? writeBit(AccessMode.unprotected) : readBit(AccessMode.unprotected);
    const state = this.banks.get(bank);
    if (state === undefined || state.closed & bit) return false;
    state.reliedOn |= bit;
    return true;
  }

  /** Whether guarding a granule at this address would go back on the word of `isOpen`. */
  isReliedOn(address: number): boolean {
    return ((this.stateAt(address)?.reliedOn ?? 0) & WRITE_BITS) !== 0;
  }

  guard(granule: number): void {
    this.close(granule * GRANULE, WRITE_BITS);
    const page = granule >> GUARD_PAGE_SHIFT;
    this.guarded.set(page, (this.guarded.get(page) ?? new Set<number>()).add(granule));
    this.table[granule] &= ~WRITE_BITS;
  }

  release(granule: number): void {
    this.guarded.get(granule >> GUARD_PAGE_SHIFT)?.delete(granule);
    if (this.stale) this.paintedWhileStale.add(granule);
    this.repaint(granule * GRANULE, (granule + 1) * GRANULE);
  }

  /** Replaces the spans that have no fast path because something watches them. */
  setWatched(spans: readonly Span[]): void {
    const before = this.watched;
    this.watched = spans;
    for (const { start, reads } of spans) this.close(start, WRITE_BITS | (reads ? READ_BITS : 0));
    for (const span of before) {
      const [start, end] = [span.start - (span.start % GRANULE), Math.ceil(span.end / GRANULE) * GRANULE];
      this.repaint(start, end);
      const hull = this.unwatchedWhileStale ?? { start, end };
      if (this.stale) this.unwatchedWhileStale = { start: Math.min(start, hull.start), end: Math.max(end, hull.end) };
    }
    this.closeWatched(0, Infinity);
  }

  private stateAt(address: number) {
    const bank = this.bus.windowAt(address)?.bank;
    return bank && this.banks.get(bank);
  }

  private close(address: number, bits: number): void {
    const state = this.stateAt(address);
    if (state === undefined) return;
    state.closed |= bits;
    if ((state.reliedOn & bits) === 0) return;
    state.reliedOn &= ~bits;
    this.onClosed();
  }

  private closeWatched(first: number, stop: number): void {
    for (const { start, end, reads } of this.watched) {
      // Translated code takes a fast path for writing to be one for reading as well.
      const kept = ~(WRITE_BITS | (reads ? READ_BITS : 0));
      const to = Math.min(stop, Math.ceil(end / GRANULE));
      for (let granule = Math.max(first, start >>> GRANULE_SHIFT); granule < to; granule++) this.table[granule] &= kept;
    }
  }

  private possible(bank: MemoryBank, base: number): number {
    if (bank.options.waitStates) return EXECUTE_BITS;
    if (!this.fastData || base !== bank.options.base || !isDirect(bank.options)) return EXECUTE_BITS;
    return bank.options.kind === 'ram' ? 0xff : 0xff & ~WRITE_BITS;
  }

  private granted(address: number): number {
    const { mpu } = this;
    const region = mpu.regionAt(address);
    return (
      bitsFor(AccessMode.unprotected, Right.read | Right.write) |
      bitsFor(AccessMode.privileged, mpu.rights(address, true, region)) |
      bitsFor(AccessMode.unprivileged, mpu.rights(address, false, region))
    );
  }

  private readonly repaint = (start: number, end: number): void => {
    // A task's region nearly always lies within one memory.
    const window = this.bus.windowAt(start);
    if (window?.bank && end <= window.end) return this.repaintIn(window.bank, window.base, start, end);
    for (const bank of this.bus.banks) for (const base of bank.bases) this.repaintIn(bank, base, start, end);
  };

  private repaintIn(bank: MemoryBank, base: number, start: number, end: number): void {
    const stop = Math.min(end, base + bank.options.size);
    for (let from = Math.max(start, base); from < stop;) {
      const to = Math.min(stop, this.mpu.nextBoundary(from));
      this.fill(from, to, this.possible(bank, base) & this.granted(from));
      from = to;
    }
  }

  private fill(start: number, end: number, bits: number): void {
    const [first, stop] = [start >>> GRANULE_SHIFT, Math.ceil(end / GRANULE)];
    const code = this.guardedWithin(first, stop);
    const restricted = code.filter((granule) => this.table[granule] & ~bits);
    this.table.fill(bits, first, stop);
    if (first <= LAST_OF_CODE_REGION && LAST_OF_CODE_REGION < stop) this.table[LAST_OF_CODE_REGION] &= EXECUTE_BITS;
    for (const granule of code) this.table[granule] &= ~WRITE_BITS;
    this.closeWatched(first, stop);
    for (const granule of restricted) this.onCodeRestricted(granule);
  }

  private guardedWithin(first: number, stop: number): number[] {
    const found = [];
    for (let page = first >> GUARD_PAGE_SHIFT; page <= (stop - 1) >> GUARD_PAGE_SHIFT; page++) {
      const granules = this.guarded.get(page);
      if (granules) for (const granule of granules) if (granule >= first && granule < stop) found.push(granule);
    }
    return found;
  }
}
