import type { Site } from '../core/site';
import type { Core } from '../core/core';
import { LR, PC } from '../isa/instruction';
import { Detour } from '../core/data-access';
import { type PipelineState, REFILLED } from '../timing/pipeline';
import type { Exit } from './exit';
import { contextOf } from './exchange';
import { isCall, runnableSite } from './region';
import type { Region, Translate, Translations } from './translations';

/** About where translating code has cost as much as interpreting it so far. */
const HOT = 48;
/** Translating code a second time saves much less: only the few instructions up to a region that is there already. */
const PATIENCE = 32;
/** Where the way to that region is long, each so many cycles of it count as another arrival. */
const CYCLES_AN_ARRIVAL = 24;
const LONGEST_WAY = 1024;
/** No bridge spans a way that takes longer. */
const LONGEST_BRIDGED = 160;
/** A module costs as much as this many instructions do, so it is filled with code that will soon be hot. */
const BARE_MODULE = 64;
const FULL_BATCH = 1500;
/** The rest of a long function goes in too, up to this. */
const LARGEST_BATCH = 6000;
/** A function that begins so little before a hot place is likely to hold it. */
const NEARBY = 1024;
const MOST_WARM = 8192;

function learnFrom(kind: Exit['kind'], cause: Site): void {
  if (kind === 'hoisted') cause.mayHoist = false;
  else if (kind === 'eventful') cause.detours |= Detour.eventful;
  // An access may have failed only a guard that hoped for too much.
  else if (cause.accessesMemory && !(cause.detours & Detour.varied)) cause.detours |= Detour.varied;
  else cause.detours |= Detour.slowPath;
}

/** Decides what is worth translating, and what is worth translating again. */
export class Heat {
  /** Functions and the cases of jump tables that have been reached fairly often, and have no region yet. */
  private readonly warm = new Set<Site>();
  private readonly secondThreshold: number;
  /** Where a jump in translated code has found no region, though another holds that code, and at which cycle. */
  private strayedAt: Site | undefined;
  private strayedSince = NaN;

  constructor(
    private readonly core: Core,
    private readonly translations: Translations,
    private readonly threshold = HOT,
  ) {
    this.secondThreshold = threshold * Math.min(threshold, PATIENCE);
  }

  /** The core has come to a place where a region could begin. Gives false if there is surely none. */
  arrive(context: number): boolean {
    const { core, threshold, translations } = this;
    const { pc } = core.cpu;
    const site = runnableSite(core, pc);
    if (!site?.translated) this.endWay();
    if (site === undefined || ++site.heat <= threshold >> 3) return false;
    if (site.heat === threshold >> 2) this.noteWarm(site);
    if (site.translated && translations.find(pc, context)) return true;
    if (site.heat < threshold || !this.isHot(site)) return false;
    translations.add((translate) => this.fillBatch(translate, site, context));
    return true;
  }

  /** A region that is cut short in the middle of another would leave the rest to the interpreter on every round. */
  noteMiss(): void {
    const { core } = this;
    const site = runnableSite(core, core.cpu.pc);
    this.strayedAt = site?.translated ? site : undefined;
    this.strayedSince = core.scheduler.now;
  }

  /** Call when the interpreter hands over to translated code, or stops. */
  endWay(): void {
    const site = this.strayedAt;
    if (site === undefined) return;
    const cycles = Math.min(this.core.scheduler.now - this.strayedSince, LONGEST_WAY) | 0;
    site.heat += (cycles / CYCLES_AN_ARRIVAL) | 0;
    site.isFarFromRegion = cycles > LONGEST_BRIDGED;
    this.strayedAt = undefined;
  }

  /** An exit that keeps being taken is worth a new translation. */
  noteExit(region: Region, exit: Exit): void {
    const { cause, kind } = exit;
    const taken = kind === 'cold' ? ++region.coldExits : ++exit.taken;
    const worth = ((this.threshold - 1) * (BARE_MODULE + region.size)) / 16;
    if (taken <= worth * this.translations.backOff(region.address)) return;
    if (cause) learnFrom(kind, cause);
    this.translations.renew(region);
  }

  /** Translates the hot place where the core is, and with it what will soon be hot. */
  private fillBatch(translate: Translate, site: Site, context: number): void {
    const { core, threshold, translations } = this;
    const { pc, pipeline } = core.cpu;
    let size = 0;
    const begin = (first: Site, states: PipelineState[], isBridge = false) => {
      const { address } = first.instruction;
      const wanted = isBridge ? states : [...new Set([...states, ...(first.cutStates ?? [])])];
      const missing = wanted.filter((state) => !translations.find(address, contextOf(state, core.mode)));
      if (missing.length === 0) return;
      const region = translate(address, missing, isBridge);
      size += region.size;
      for (const sequel of region.sequels)
        if (size < LARGEST_BATCH && !sequel.translated && this.canBegin(sequel)) begin(sequel, []);
    };
    const take = (callee: Site) => {
      this.warm.delete(callee);
      if (this.canBegin(callee)) begin(callee, [REFILLED]);
    };
    // A loop is hot before its function is. One region for both saves translating the loop twice.
    const enclosing = this.warmBefore(pc);
    if (enclosing) take(enclosing);
    if (size === 0 || (this.isHot(site) && !translations.find(pc, context)))
      begin(site, [pipeline], this.needsOnlyBridge(site));
    const least = Math.min(threshold / 2, (enclosing?.heat ?? Infinity) - 1);
    for (const callee of this.warm) {
      if (size >= FULL_BATCH) break;
      if (callee.translated && callee.isCase) this.warm.delete(callee);
      else if (callee.heat >= least || callee.translated) take(callee);
    }
  }

  private noteWarm(site: Site): void {
    const isFunction = this.hasBeenCalled();
    site.isCase = !isFunction && !site.translated && this.hasBeenJumpedTo();
    if (!isFunction && !site.isCase) return;
    // Code that keeps changing leaves sites behind that will never be hot.
    if (this.warm.size === MOST_WARM) this.warm.clear();
    this.warm.add(site);
  }

  private needsOnlyBridge({ translated, headsLoop, isFarFromRegion, cutStates }: Site): boolean {
    const isFreshStart =
      cutStates !== undefined || (this.core.cpu.pipeline === REFILLED && (headsLoop || this.hasBeenCalled()));
    return translated && !isFreshStart && !isFarFromRegion && this.translations.backOff(this.core.cpu.pc) === 1;
  }

  private isHot({ heat, instruction, translated }: Site): boolean {
    return (
      heat >= (translated ? this.secondThreshold : this.threshold) * this.translations.backOff(instruction.address)
    );
  }

  /** Whether LR follows a call that leads to where the core is. */
  private hasBeenCalled(): boolean {
    const { code, cpu } = this.core;
    const returnTo = (cpu.r[LR] & ~1) >>> 0;
    const [wide, narrow] = [4, 2].map((size) => code.known(returnTo - size, false)?.instruction);
    if (wide?.op === 'bl') return wide.imm >>> 0 === cpu.pc;
    return narrow?.op === 'blx' && (narrow.rm === LR || (cpu.r[narrow.rm] & ~1) >>> 0 === cpu.pc);
  }

  /** Whether a jump that is not a return has led here, from a table or from translated code. */
  private hasBeenJumpedTo(): boolean {
    const { code, cpu, faults, scheduler } = this.core;
    const last = code.known(faults.instructionAddress, false)?.instruction;
    const isComputed = last !== undefined && last.branches && (last.rd === PC || last.rm >= 0);
    const before = [4, 2].map((size) => code.known(cpu.pc - size, false)?.instruction);
    const followsCall = before.some((instruction) => instruction && isCall(instruction) && instruction.next === cpu.pc);
    const isJumpedTo = cpu.pipeline === REFILLED && (isComputed || this.strayedSince === scheduler.now);
    return isJumpedTo && !followsCall;
  }

  private canBegin(site: Site): boolean {
    const { core, translations } = this;
    const { address } = site.instruction;
    return translations.backOff(address) === 1 && runnableSite(core, address) === site;
  }

  private warmBefore(address: number): Site | undefined {
    for (let at = address - 2; at >= address - NEARBY && at >= 0; at -= 2) {
      const site = this.core.code.known(at, false);
      if (site && !site.isCase && this.warm.has(site)) return site;
    }
    return undefined;
  }
}
