import type { Core } from '../core/core';
import type { Site } from '../core/site';
import type { AccessSize } from '../memory/device';
import { GRANULE_SHIFT } from '../memory/linear-memory';
import { AccessMode, readBit } from '../memory/permissions';
import { type PipelineState, REFILLED } from '../timing/pipeline';
import { discoverRegion } from './discovery';
import { type Exit, EXIT_BITS } from './exit';
import { contextOf } from './exchange';
import { Destinations, type Linker, type Translated } from './linker';
import { addTo, removeFrom } from './lists';
import type { Counter, Meters } from './meters';
import { runnableSite, stepsOf } from './region';
import { translateRegion } from './translate';

export interface Region {
  readonly slot: number;
  readonly address: number;
  /** The states in which it can be entered. */
  readonly pipelines: readonly PipelineState[];
  readonly mode: AccessMode;
  /** In instructions. */
  readonly size: number;
  /** Orders regions by when their address was first translated. */
  readonly birth: number;
  readonly isBridge: boolean;
  /** The code that follows where it has been cut short, if that is likely to run as often. */
  readonly sequels: readonly Site[];
  readonly exits: readonly Exit[];
  readonly counters: readonly Counter[];
  /** The granules of its code and constants. */
  readonly granules: readonly number[];
  /** Times that it has led to code that had never run. */
  coldExits: number;
}

/** Makes a region at an address. */
export type Translate = (address: number, pipelines: readonly PipelineState[], isBridge: boolean) => Region;

const contextsOf = ({ pipelines, mode }: Region) => pipelines.map((pipeline) => contextOf(pipeline, mode));

/** With more ways out than this, some are likely to be seldom taken. */
const MOST_SEQUELS = 3;
const MOST_REGIONS = 16_384;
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
  private readonly byGranule = new Map<number, Region[]>();
  private births = 0;
  private readonly changes = new Map<number, number>();
  private readonly timesDropped = new Map<number, number>();

  constructor(
    private readonly core: Core,
    private readonly linker: Linker,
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
    core.permissions.onClosed = () => this.dropAll();
    core.permissions.onCodeRestricted = (granule) =>
      this.dropWithin(granule, ({ mode }) => mode !== AccessMode.unprotected);
  }

  find(address: number, context: number): Region | undefined {
    return this.byAddress.get(address)?.find((region) => contextsOf(region).includes(context));
  }

  regionOfExit(number: number): Region {
    return this.latestBySlot[number >> EXIT_BITS];
  }

  /** Doubles with each translation of an address, so that code that keeps changing stays cheap. */
  backOff(address: number): number {
    return 2 ** Math.min(this.timesDropped.get(address) ?? 0, 12);
  }

  /** Makes one module, for the core's present mode. `choose` calls `translate` for each entry that goes in it. */
  add(choose: (translate: Translate) => void, birth?: number): void {
    if (this.bySlot.length - this.freeSlots.length >= MOST_REGIONS || this.meters?.nearlyFull) this.dropAll();
    const destinations = new Destinations();
    const batch: Translated[] = [];
    choose((address, pipelines, isBridge) => {
      const { region, body } = this.translate(address, pipelines, destinations, birth ?? this.births++, isBridge);
      batch.push({ address, contexts: contextsOf(region), slot: region.slot, body });
      return region;
    });
    this.linker.install(batch, destinations);
  }

  /** Translates a region again, with what has been learnt since. */
  renew(region: Region): void {
    const { address, birth, isBridge, pipelines, slot } = region;
    if (this.bySlot[slot] !== region) return;
    this.drop(region);
    if (runnableSite(this.core, address)) this.add((translate) => translate(address, pipelines, isBridge), birth);
  }

  collectCounters(): void {
    for (const region of this.bySlot) if (region) this.meters?.collect(region.counters);
  }

  /** `backsOff` is for a cause that firmware may repeat. */
  dropAll({ backsOff = false } = {}): void {
    if (this.byAddress.size === 0) return;
    for (const region of this.bySlot) if (region) this.drop(region);
    this.core.code.forEachSite((site) => site.cool());
    if (!backsOff) this.timesDropped.clear();
    this.changes.clear();
  }

  private translate(
    address: number,
    pipelines: readonly PipelineState[],
    destinations: Destinations,
    birth: number,
    isBridge: boolean,
  ) {
    const { core, meters } = this;
    const granules = new Set<number>();
    const readConstant = (at: number, size: AccessSize) => this.readConstant(at, size, granules);
    const branchedTo = contextOf(REFILLED, core.mode);
    const hasRegion = (at: number) => (this.find(at, branchedTo)?.birth ?? birth) < birth;
    const { blocks, isCut } = discoverRegion({ core, readConstant, hasRegion, isBridge }, address);
    const slot = this.freeSlots.pop() ?? this.bySlot.length;
    const emitter = translateRegion({ core, slot, readConstant, destinations, meters }, blocks, address, pipelines);
    const onward = new Set<Site>();
    for (const { site, pipeline } of isCut ? emitter.waysOut : []) {
      if (blocks.has(site.instruction.address)) continue;
      site.cutStates = [...new Set([...(site.cutStates ?? []), pipeline])];
      onward.add(site);
    }
    // What follows a hot loop may be cold.
    const isLoop = runnableSite(core, address)?.headsLoop;

    let size = 0;
    for (const block of blocks.values()) {
      for (const { site, instruction } of stepsOf(block)) {
        size++;
        if (block.place === block.address) site.translated = true;
        granules.add(instruction.address >>> GRANULE_SHIFT).add((instruction.next - 1) >>> GRANULE_SHIFT);
      }
    }
    const region = {
      slot,
      address,
      pipelines,
      mode: core.mode,
      size,
      birth,
      isBridge,
      sequels: isLoop || onward.size > MOST_SEQUELS ? [] : [...onward],
      exits: emitter.exits,
      counters: emitter.meters?.counters ?? [],
      granules: [...granules],
      coldExits: 0,
    };
    this.bySlot[slot] = this.latestBySlot[slot] = region;
    addTo(this.byAddress, address, region);
    for (const granule of granules) addTo(this.byGranule, granule, region);
    return { region, body: emitter.finish() };
  }

  private readConstant(address: number, size: AccessSize, granules: Set<number>): number | undefined {
    const { accessWatch, bus, code, linear, mode, permissions } = this.core;
    const granule = address >>> GRANULE_SHIFT;
    const readable =
      mode === AccessMode.unprotected ? bus.windowAt(address)?.bank : linear.permissions[granule] & readBit(mode);
    if (!readable || address % size !== 0 || (this.changes.get(granule) ?? 0) >= MOST_CONSTANT_CHANGES)
      return undefined;
    if (accessWatch.coversRead(address, size) || permissions.isReliedOn(address)) return undefined;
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
    const { slot, address, granules } = region;
    this.drops++;
    this.meters?.release(region.counters);
    this.timesDropped.set(address, (this.timesDropped.get(address) ?? 0) + 1);
    for (const context of contextsOf(region)) this.linker.uninstall(address, context);
    this.bySlot[slot] = undefined;
    this.freeSlots.push(slot);
    const isIt = (other: Region) => other === region;
    removeFrom(this.byAddress, address, isIt);
    for (const granule of granules) removeFrom(this.byGranule, granule, isIt);
  }
}
