import type { Core } from '../core/core';
import type { AccessSize } from '../memory/device';
import { GRANULE_SHIFT } from '../memory/linear-memory';
import { AccessMode, readBit } from '../memory/permissions';
import { type PipelineState, REFILLED } from '../timing/pipeline';
import { Emitter, type Exit, EXIT_BITS } from './emitter';
import { contextOf, pipelineOf } from './exchange';
import type { Linker } from './linker';
import type { Counter, Meters } from './meters';
import { discoverRegion, runnableSite, stepsOf } from './region';
import { translateRegion } from './translate';

export interface Region {
  readonly slot: number;
  readonly address: number;
  readonly context: number;
  readonly mode: AccessMode;
  readonly exits: readonly Exit[];
  readonly counters: readonly Counter[];
  /** The granules of its code and constants. */
  readonly granules: ReadonlySet<number>;
}

const MOST_REGIONS = 16_384;
const MOST_IN_BATCH = 12;
/** A constant that has been overwritten this often is a variable. */
const MOST_CONSTANT_CHANGES = 2;

/** The translated regions: it makes them, finds them, and drops those whose code or rights have changed. */
export class Translations {
  /** Goes up whenever a region is dropped. */
  drops = 0;
  /** Set while profiling. Drop all regions before changing it. */
  meters: Meters | undefined;
  private readonly bySlot: (Region | undefined)[] = [];
  /** Dropped ones too: a store to a device may drop the very region that makes it. */
  private readonly latestBySlot: Region[] = [];
  private readonly freeSlots: number[] = [];
  private readonly byAddress = new Map<number, Region[]>();
  private readonly byGranule = new Map<number, Set<Region>>();
  private readonly changes = new Map<number, number>();
  private readonly timesDropped = new Map<number, number>();

  constructor(
    private readonly core: Core,
    private readonly linker: Linker,
    private readonly hotThreshold: number,
  ) {
    core.code.onInvalidate = (granule) => {
      if (this.byGranule.has(granule)) this.changes.set(granule, (this.changes.get(granule) ?? 0) + 1);
      this.dropWithin(granule, () => true);
    };
    // A debugger's changes are no sign of code that will keep changing, so they earn no back-off.
    core.code.onWithdraw = (granule) => {
      for (const region of this.byGranule.get(granule) ?? []) {
        this.drop(region);
        this.timesDropped.delete(region.address);
      }
    };
    core.permissions.onCodeRestricted = (granule) =>
      this.dropWithin(granule, ({ mode }) => mode !== AccessMode.unprotected);
  }

  find(address: number, context: number): Region | undefined {
    return this.byAddress.get(address)?.find((region) => region.context === context);
  }

  exit(number: number): [Region, Exit] {
    const region = this.latestBySlot[number >> EXIT_BITS];
    return [region, region.exits[number & ((1 << EXIT_BITS) - 1)]];
  }

  /** Doubles with each translation of an address, so that code that keeps changing stays cheap. */
  backOff(address: number): number {
    return 2 ** Math.min(this.timesDropped.get(address) ?? 0, 12);
  }

  /** Translates for the core's present mode, along with the warm functions that the code calls. */
  add(address: number, pipeline: PipelineState): void {
    const { core } = this;
    if (this.bySlot.length - this.freeSlots.length >= MOST_REGIONS || this.meters?.nearlyFull) this.dropAll();
    const callContext = contextOf(REFILLED, core.mode);
    const batch = [this.translate(address, pipeline)];
    for (const { callees } of batch) {
      for (const callee of callees) {
        const warm = (runnableSite(core, callee)?.heat ?? 0) > this.hotThreshold / 8;
        if (warm && batch.length < MOST_IN_BATCH && !this.find(callee, callContext))
          batch.push(this.translate(callee, REFILLED));
      }
    }
    this.linker.install(batch.map(({ region, body }) => ({ slot: region.slot, body })));
    for (const { region } of batch.reverse()) this.linker.link(region.slot, region.address, region.context);
  }

  /** Translates a region again, with what has been learnt since. */
  renew(region: Region): void {
    if (this.bySlot[region.slot] !== region) return;
    this.drop(region);
    if (runnableSite(this.core, region.address)) this.add(region.address, pipelineOf(region.context));
  }

  collectCounters(): void {
    for (const region of this.bySlot) if (region) this.meters?.collect(region.counters);
  }

  dropAll(): void {
    for (const region of this.bySlot) if (region) this.drop(region);
    this.timesDropped.clear();
    this.changes.clear();
  }

  private translate(address: number, pipeline: PipelineState) {
    const { core } = this;
    const granules = new Set<number>();
    const readConstant = (at: number, size: AccessSize) => this.readConstant(at, size, granules);
    const blocks = discoverRegion(core, address, readConstant);
    const slot = this.freeSlots.pop() ?? this.bySlot.length;
    const emitter = new Emitter(core, slot, readConstant, this.meters);
    const body = translateRegion(emitter, blocks, address, pipeline);

    const steps = [...blocks.values()].flatMap(stepsOf);
    for (const { site } of steps) site.translated = true;
    const instructions = steps.map(({ instruction }) => instruction);
    for (const { address, next } of instructions)
      granules.add(address >>> GRANULE_SHIFT).add((next - 1) >>> GRANULE_SHIFT);
    const region = {
      slot,
      address,
      context: contextOf(pipeline, core.mode),
      mode: core.mode,
      exits: emitter.exits,
      counters: emitter.meters?.counters ?? [],
      granules,
    };
    this.bySlot[slot] = this.latestBySlot[slot] = region;
    this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), region]);
    for (const granule of granules)
      this.byGranule.set(granule, (this.byGranule.get(granule) ?? new Set<Region>()).add(region));
    return { region, body, callees: instructions.filter(({ op }) => op === 'bl').map(({ imm }) => imm) };
  }

  private readConstant(address: number, size: AccessSize, granules: Set<number>): number | undefined {
    const { bus, code, linear, mode } = this.core;
    const granule = address >>> GRANULE_SHIFT;
    const readable =
      mode === AccessMode.unprotected ? bus.windowAt(address)?.bank : linear.permissions[granule] & readBit(mode);
    if (!readable || address % size !== 0 || (this.changes.get(granule) ?? 0) >= MOST_CONSTANT_CHANGES)
      return undefined;
    if (this.core.accessWatch.coversRead(address, size)) return undefined;
    code.watch(address, size);
    granules.add(granule);
    return bus.peek(address, size);
  }

  private dropWithin(granule: number, affected: (region: Region) => boolean): void {
    for (const region of this.byGranule.get(granule) ?? []) {
      if (!affected(region)) continue;
      this.drop(region);
      const site = this.core.code.known(region.address, false);
      if (site) site.heat = 0;
    }
  }

  private drop(region: Region): void {
    const { slot, address, context, granules } = region;
    this.drops++;
    this.meters?.release(region.counters);
    this.timesDropped.set(address, (this.timesDropped.get(address) ?? 0) + 1);
    this.linker.uninstall(slot, address, context);
    this.bySlot[slot] = undefined;
    this.freeSlots.push(slot);
    const others = this.byAddress.get(address)?.filter((other) => other !== region) ?? [];
    if (others.length > 0) this.byAddress.set(address, others);
    else this.byAddress.delete(address);
    for (const granule of granules) {
      const regions = this.byGranule.get(granule);
      if (regions?.delete(region) && regions.size === 0) this.byGranule.delete(granule);
    }
  }
}
