import type { Core } from '../core/core';
import { bitBandTarget } from './bit-band';
import { type AccessSize, sizeMask } from './device';

export interface WatchedRange {
  readonly address: number;
  readonly length: number;
  /** Default `any`. What is not watched keeps its fast path. */
  readonly access?: 'read' | 'write' | 'any';
}

/** A load or store of the core's, or one word of a multiple transfer or an exception frame. */
export interface Access {
  /** Where it fell, as the watched range spells it. A bit-band access is one to the byte that holds the bit. */
  address: number;
  /** The address that the core sent out, which differs if it went through an alias. */
  issued: number;
  size: AccessSize;
  value: number;
  write: boolean;
  pc: number;
}

export type AccessListener = (access: Access) => void;

/** Addresses, and the ways in which they must stay off the fast path. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly reads: boolean;
  readonly writes: boolean;
}

/** Tells listeners of the core's data accesses, at their exact cycle, by sending those ranges down the slow path. */
export class AccessWatch {
  isActive = false;
  /** Replaced and never changed, so that a listener may add or remove one. */
  private watches: readonly (Span & { listener: AccessListener })[] = [];
  private spans: readonly Span[] = [];

  constructor(private readonly core: Core) {
    core.bus.onRemap(() => this.isActive && this.refresh());
  }

  /** Gives the function that removes it. An access that faults is not reported. */
  add({ address, length, access }: WatchedRange, listener: AccessListener): () => void {
    const end = Math.min(address + length, 2 ** 32);
    const watch = { start: address, end, reads: access !== 'write', writes: access !== 'read', listener };
    this.watches = [...this.watches, watch];
    this.refresh();
    return () => {
      this.watches = this.watches.filter((other) => other !== watch);
      this.refresh();
    };
  }

  /** Whether a read of these bytes must really be made. */
  coversRead(address: number, size: number): boolean {
    return this.spans.some(({ start, end, reads }) => reads && address < end && start < address + size);
  }

  /** Call after the access, while `isActive`. */
  report(issued: number, size: AccessSize, value: number, write: boolean): void {
    const { bus, options } = this.core;
    const byte = options.bitBand ? bitBandTarget(issued) : undefined;
    const unsigned = (value & sizeMask(size)) >>> 0;
    for (const { start, end, reads, writes, listener } of this.watches) {
      if (!(write ? writes : reads)) continue;
      const isDirect = issued < end && start < issued + size;
      const isBit = !isDirect && byte !== undefined;
      const address = isDirect ? issued : this.spelledWithin(start, end, byte ?? issued, isBit ? 1 : size);
      if (address === undefined) continue;
      // Translated code would repeat a steady read of a device by itself, unless it is made to stop.
      if (!write && bus.windowAt(issued)?.device) this.core.attention = true;
      const pc = this.core.faults.instructionAddress;
      if (isBit) listener({ address, issued, size: 1, value: bus.peek(address, 1) ?? 0, write, pc });
      else listener({ address, issued, size, value: unsigned, write, pc });
    }
  }

  /** The address of the same bytes that touches the range, if there is one. */
  private spelledWithin(start: number, end: number, address: number, size: number): number | undefined {
    const window = this.core.bus.windowAt(address);
    if (window?.bank === undefined) return address < end && start < address + size ? address : undefined;
    for (const base of window.bank.bases) {
      const alias = address - window.base + base;
      if (alias < end && start < alias + size) return alias;
    }
    return undefined;
  }

  private refresh(): void {
    const { code, dataBus, permissions } = this.core;
    const before = this.spans;
    this.isActive = this.watches.length > 0;
    this.spans = this.watches.flatMap((watch) => this.inEveryAlias(watch));
    permissions.setWatched(this.spans);
    dataBus.paintSlowPages((address, size) => this.coversRead(address, size));
    for (const { start, end, reads } of this.spans) {
      const isKnown = before.some((old) => old.reads && old.start <= start && end <= old.end);
      if (reads && !isKnown) code.withdrawTranslations(start, end);
    }
  }

  /** Only memory has a fast path. */
  private inEveryAlias({ start, end, reads, writes }: Span): Span[] {
    return this.core.bus.banks.flatMap(({ bases, options }) =>
      bases.flatMap((base) => {
        const [from, to] = [Math.max(start - base, 0), Math.min(end - base, options.size)];
        return from < to ? bases.map((alias) => ({ start: alias + from, end: alias + to, reads, writes })) : [];
      }),
    );
  }
}
