import { decode, isWide } from '../isa/decoder';
import type { Instruction } from '../isa/instruction';
import { executableByDefault } from '../memory/default-map';
import { GRANULE, GRANULE_SHIFT } from '../memory/linear-memory';
import type { MemoryBank } from '../memory/memory-bank';
import { AccessMode, executeBit } from '../memory/permissions';
import { Right } from '../system/mpu';
import type { Core } from './core';
import { Site } from './site';

/** Debug logic that must hear each time the core comes to certain instructions. Those are never translated. */
export interface Interceptor {
  /** When this becomes true of an address, call `CodeCache.intercept`. */
  intercepts(address: number): boolean;
  /** May throw to keep the instruction from running. */
  beforeFetch(address: number): void;
}

/** Thrown by an interceptor to stop before an instruction, with the state untouched. */
export class FetchCancelled extends Error {}

const PAGE_SHIFT = 10;
const PAGE_SLOTS = 1 << PAGE_SHIFT;
/** Wild code can run through any amount of blank memory. Past this many sites, all are dropped. */
const MOST_SITES = 400_000;

type Page = (Site | undefined)[];

const nextGranuleAfter = (address: number) => address + GRANULE - (address % GRANULE);
/** A mask of the bytes from `start` to `end`, as far as they are in the first one's granule. */
const bytesIn = (start: number, end: number) => (-1 >>> (32 - Math.min(end, nextGranuleAfter(start)) + start)) << start;

/** Fetches and decodes, remembers the result, and forgets it when the bytes change. */
export class CodeCache {
  /** Hears when something decoded from a granule is no longer true. */
  onInvalidate: (granule: number) => void = () => undefined;
  /** Hears when what was translated from a granule must go for a debugger's sake, though the bytes are the same. */
  onWithdraw: (granule: number) => void = () => undefined;
  readonly interceptors: Interceptor[] = [];
  /** The sites that are kept out of `pages`, so that neither engine can run them unnoticed. */
  private readonly intercepted = new Map<number, Site>();
  /** An address is even, so its lowest bit is free to say "inside an IT block". */
  private readonly pages = new Map<number, Page>();
  private pageNumber = -1;
  private page: Page = [];
  private siteCount = 0;
  /** By granule, a mask of the bytes that something depends on. */
  private readonly watched = new Map<number, number>();

  constructor(private readonly core: Core) {
    core.bus.onMemoryChange((bank, offset, length) => this.forget(bank, offset, length));
  }

  /** Aborts with a fault if the core may not run what is there. */
  fetch(address: number, inItBlock: boolean): Site {
    const site = this.known(address, inItBlock) ?? this.fetchUnknown(address, inItBlock);
    if (!this.mayExecute(site.instruction)) this.core.faults.abort('IACCVIOL');
    return site;
  }

  known(address: number, inItBlock: boolean): Site | undefined {
    if (address >>> PAGE_SHIFT !== this.pageNumber) {
      const page = this.pages.get(address >>> PAGE_SHIFT);
      if (page === undefined) return undefined;
      this.pageNumber = address >>> PAGE_SHIFT;
      this.page = page;
    }
    return this.page[(address & (PAGE_SLOTS - 1)) + (inItBlock ? 1 : 0)];
  }

  forEachSite(visit: (site: Site) => void): void {
    for (const page of this.pages.values()) for (const site of page) if (site) visit(site);
  }

  mayExecute({ address, size }: Instruction): boolean {
    const { mode, permissions, linear } = this.core;
    if (mode === AccessMode.unprotected) return executableByDefault(address);
    const last = address + size - 2;
    if (permissions.stale) return this.executable(address) && this.executable(last);
    return (
      (linear.permissions[address >>> GRANULE_SHIFT] &
        linear.permissions[last >>> GRANULE_SHIFT] &
        executeBit(mode)) !==
      0
    );
  }

  /** From now on, a change to these bytes of memory is reported through `onInvalidate`. */
  watch(address: number, length: number): void {
    for (let start = address; start < address + length; start = nextGranuleAfter(start)) {
      const granule = start >>> GRANULE_SHIFT;
      const mask = this.watched.get(granule);
      this.watched.set(granule, (mask ?? 0) | bytesIn(start, address + length));
      if (mask === undefined)
        for (const guarded of this.granuleAndOriginal(granule)) this.core.permissions.guard(guarded);
    }
  }

  /** An interceptor has begun to want the instructions in this range. */
  intercept(start: number, end: number): void {
    for (let slot = start; slot < end; slot++) {
      if (this.takeOut(slot)) this.onWithdraw(slot >>> GRANULE_SHIFT);
    }
  }

  /** Forgets what was decoded at an address, as if its bytes had changed. */
  invalidate(address: number): void {
    this.drop(address >>> GRANULE_SHIFT);
  }

  /** Drops the translations that have code or constants in this range. */
  withdrawTranslations(start: number, end: number): void {
    for (let granule = start >>> GRANULE_SHIFT; granule * GRANULE < end; granule++) {
      if (this.watched.has(granule)) this.onWithdraw(granule);
    }
  }

  /** Stores through the fast path go to a bank's own address, even when its code runs from an alias. */
  private granuleAndOriginal(granule: number): number[] {
    const window = this.core.bus.windowAt(granule * GRANULE);
    const distance = window?.bank ? window.bank.options.base - window.base : 0;
    return distance === 0 ? [granule] : [granule, granule + distance / GRANULE];
  }

  private executable(address: number): boolean {
    const { mode, mpu } = this.core;
    if (mode === AccessMode.unprotected) return executableByDefault(address);
    return (mpu.rights(address, mode === AccessMode.privileged) & Right.execute) !== 0;
  }

  private fetchHalfword(address: number): number {
    const { bus, faults, fpb } = this.core;
    if (!this.executable(address)) faults.abort('IACCVIOL');
    const source = fpb.sourceOfCode(address);
    if (source !== address) this.watch(source, 2);
    const window = bus.windowAt(source);
    if (window?.bank === undefined || window.bank.options.coreCoupled) return faults.abort('IBUSERR');
    return window.bank.read(source - window.base, 2);
  }

  private fetchUnknown(address: number, inItBlock: boolean): Site {
    const slot = address + (inItBlock ? 1 : 0);
    let isIntercepted = false;
    for (const interceptor of this.interceptors) {
      if (!interceptor.intercepts(address)) continue;
      isIntercepted = true;
      interceptor.beforeFetch(address);
    }
    const site = this.intercepted.get(slot) ?? this.decodeSite(address, inItBlock);
    if (isIntercepted) {
      this.intercepted.set(slot, site);
      return site;
    }
    this.intercepted.delete(slot);
    let page = this.pages.get(address >>> PAGE_SHIFT);
    if (page === undefined)
      this.pages.set(address >>> PAGE_SHIFT, (page = new Array<undefined>(PAGE_SLOTS).fill(undefined)));
    page[slot & (PAGE_SLOTS - 1)] = site;
    this.siteCount++;
    return site;
  }

  private decodeSite(address: number, inItBlock: boolean): Site {
    const first = this.fetchHalfword(address);
    const site = new Site(decode(address, first, isWide(first) ? this.fetchHalfword(address + 2) : 0, inItBlock));
    site.instruction.waitStates = this.core.bus.waitStatesAt(address);
    if (this.siteCount >= MOST_SITES) this.forgetAll();
    this.watch(address, site.instruction.size);
    return site;
  }

  private forget(bank: MemoryBank, offset: number, length: number): void {
    for (let start = offset; start < offset + length; start = nextGranuleAfter(start)) {
      const changed = bytesIn(start, offset + length);
      let depended = 0;
      for (const base of bank.bases) depended |= this.watched.get((base + start) >>> GRANULE_SHIFT) ?? 0;
      if (depended & changed) for (const base of bank.bases) this.invalidate(base + start);
    }
  }

  private forgetAll(): void {
    for (const granule of [...this.watched.keys()]) this.drop(granule);
    this.pages.clear();
    this.pageNumber = -1;
    this.siteCount = 0;
  }

  private takeOut(slot: number): Site | undefined {
    const page = this.pages.get(slot >>> PAGE_SHIFT);
    const site = page?.[slot & (PAGE_SLOTS - 1)];
    if (page === undefined || site === undefined) return undefined;
    page[slot & (PAGE_SLOTS - 1)] = undefined;
    this.siteCount--;
    return site;
  }

  private drop(granule: number): void {
    if (!this.watched.delete(granule)) return;
    // A 32-bit instruction may begin just before the granule.
    for (let slot = Math.max(0, granule * GRANULE - 2); slot < (granule + 1) * GRANULE; slot++) {
      this.takeOut(slot);
      this.intercepted.delete(slot);
    }
    for (const guarded of this.granuleAndOriginal(granule)) this.core.permissions.release(guarded);
    this.onInvalidate(granule);
  }
}
