import type { Core } from '../core/core';
import type { Interpreter } from '../core/interpreter';
import { Layout } from '../memory/linear-memory';
import { AccessMode } from '../memory/permissions';
import { widen } from '../state/wide-numbers';
import { STAMPS_SHIFT } from '../timing/flash-accelerator';
import { REFILLED } from '../timing/pipeline';
import { DeviceReads } from './device-reads';
import { storeToDevice } from './device-stores';
import { EXIT_BITS } from './exit';
import {
  BUDGET_SHIFT,
  CHECK_INTERVAL,
  contextOf,
  Exchange,
  FIELD_BIAS,
  Left,
  LONGEST_SLICE,
  LSU_SHIFT,
  pipelineOf,
} from './exchange';
import { completeFlags } from './flags';
import { Heat } from './heat';
import { Linker } from './linker';
import { LONGEST_PROFILED_SLICE, Meters } from './meters';
import { Spin } from './spin';
import { Translations } from './translations';

const FIELD_MASK = (1 << LSU_SHIFT) - 1;
const LONG_AGO = 1 << 29;

/** Runs translated code where there is some and the next deadline is far enough off, and interprets the rest. */
export class JitEngine {
  /** The part of all cycles that passed in translated code. */
  translatedCycles = 0;
  private readonly exchange: Int32Array;
  private readonly linker: Linker;
  private readonly translations: Translations;
  private readonly deviceReads: DeviceReads;
  private readonly heat: Heat;
  private readonly spin: Spin;
  private settings = 0;
  /** The cycle that translated code may not reach, whatever the events. */
  private sliceEnd = NaN;
  /** The cycle at which the budget is 0. */
  private horizon = NaN;
  private fpuFreeAtGiven = NaN;
  private aheadReadyAtGiven = NaN;

  constructor(
    private readonly core: Core,
    private readonly interpreter: Interpreter,
    hotThreshold?: number,
  ) {
    this.exchange = core.linear.words(Layout.exchange, Object.keys(Exchange).length);
    this.linker = new Linker(core.linear, {
      interpret: this.interpret,
      storeToDevice: this.storeToDevice,
      readDevice: this.readDevice,
    });
    this.deviceReads = new DeviceReads(core);
    this.translations = new Translations(core, this.linker);
    this.spin = new Spin(core, interpreter);
    this.heat = new Heat(core, this.translations, hotThreshold);
    widen(this, 'translatedCycles');
  }

  /** Runs until `cycle`, the next event, or anything that needs attention. */
  readonly run = (cycle: number): void => {
    const { core, heat, interpreter, spin } = this;
    const { cpu, scheduler } = core;
    const start = scheduler.now;
    if (start >= spin.nextLook) spin.look(cycle);
    if (scheduler.now > start || core.attention) return;
    const end = Math.min(cycle, spin.nextLook);
    // A look need not come at its exact cycle, so the interpreter is spared the walk up to it.
    const limit = Math.min(cycle, end + CHECK_INTERVAL + 1);
    // Regions begin at branch targets, and where another region has stopped.
    let mayEnter = cpu.pipeline === REFILLED;
    do {
      if (mayEnter && this.isEnterable(limit)) {
        heat.endWay();
        mayEnter = this.enter(limit);
      } else {
        interpreter.step();
        mayEnter = cpu.pipeline === REFILLED;
      }
    } while (!core.attention && scheduler.now < end && scheduler.now < scheduler.nextDue);
    heat.endWay();
  };

  /** Call when the core's profiler has changed: translated code counts for it only if made to. */
  followProfiler(): void {
    const { core, translations } = this;
    translations.dropAll();
    translations.meters = core.profiler && new Meters(core.profiler, core.linear, this.exchange);
  }

  /** Hands the profiler what translated code has counted. */
  collectCounters(): void {
    this.translations.collectCounters();
  }

  /** Whether there is a linked translation for the core's state, after making one if the code is hot. */
  private isEnterable(cycle: number): boolean {
    const { core, linker, translations } = this;
    const { cpu, scheduler } = core;
    if (cpu.itState !== 0 || !cpu.thumb || core.dataBus.isDraining) return false;
    if (Math.min(cycle, scheduler.nextDue) - scheduler.now <= CHECK_INTERVAL) return false;
    if (core.settings !== this.settings) translations.dropAll({ backsOff: true });
    this.settings = core.settings;
    core.data.refreshPermissions();

    const context = contextOf(cpu.pipeline, core.mode);
    if (linker.isLinked(cpu.pc, context)) return true;
    return this.heat.arrive(context) && linker.link(cpu.pc, context);
  }

  /** Gives false if the interpreter must run the next instruction. */
  private readonly enter = (cycle: number): boolean => {
    const { core, exchange } = this;
    const { cpu, scheduler } = core;
    const start = scheduler.now;
    this.sliceEnd = Math.min(cycle, start + (core.profiler ? LONGEST_PROFILED_SLICE : LONGEST_SLICE));
    this.deviceReads.distrust(this.translations.drops);
    this.giveBudget();
    this.linker.enter(cpu.pc | 1, contextOf(cpu.pipeline, core.mode));
    const left = exchange[Exchange.exit];
    if (left !== Left.interpreted) this.takeBudget();
    this.translatedCycles += scheduler.now - start;
    if (left === Left.interpreted) return true;
    if (left >= 0) return this.completeExit(left);
    completeFlags(cpu, exchange);
    cpu.itState = 0;
    cpu.interwork(exchange[Exchange.target]);
    cpu.pipeline = pipelineOf(exchange[Exchange.context]);
    this.heat.noteMiss();
    return true;
  };

  private readonly completeExit = (number: number): boolean => {
    const { cpu, scheduler, tally } = this.core;
    const region = this.translations.regionOfExit(number);
    const exit = region.exits[number & ((1 << EXIT_BITS) - 1)];
    const { histories, kind, paid } = exit;
    let history = histories[0];
    for (const other of histories) if (other.key === this.exchange[Exchange.pipelineKey]) history = other;
    scheduler.now += history.cycles;
    tally.cpi += history.cpi;
    tally.lsu += history.lsu;
    this.translations.meters?.countTrail(history.trail, 1);
    this.core.profiler?.skip();
    cpu.pipeline = history.pipeline;
    cpu.pc = exit.address;
    cpu.itState = exit.itState;
    completeFlags(cpu, this.exchange, exit.flagForms);
    if (kind !== 'final') this.heat.noteExit(region, exit);
    if (paid === undefined) return kind !== 'final';
    this.interpreter.step(paid);
    return cpu.pipeline === REFILLED;
  };

  /** Called from translated code. Gives the state of the pipeline, or −1 if that code may not go on. */
  private readonly interpret = (address: number, state: number, pipeline: number): number => {
    const itState = state & 0xff;
    const { core, translations } = this;
    const { cpu } = core;
    const { mode } = core;
    const { drops } = translations;
    this.takeBudget();
    completeFlags(cpu, this.exchange);
    cpu.pc = address >>> 0;
    cpu.itState = itState;
    cpu.pipeline = pipeline;
    const instruction = core.code.known(cpu.pc, itState !== 0)?.instruction;
    const read = this.deviceReads.addressRead(instruction);
    this.interpreter.step(state >> 8);
    if (core.attention || core.mode !== mode || core.settings !== this.settings || core.dataBus.isDraining) return -1;
    core.data.refreshPermissions();
    if (translations.drops !== drops) return -1;
    if (instruction === undefined || read === undefined) this.deviceReads.distrust(drops);
    else this.sliceEnd = Math.min(this.sliceEnd, this.deviceReads.note(instruction, read));
    return this.giveBudget() ? cpu.pipeline : -1;
  };

  /** Called from translated code, which keeps its budget. Gives 1 if that no longer holds. */
  private readonly storeToDevice = (address: number, value: number, budget: number): number => {
    const { core, exchange } = this;
    const { mode } = core;
    const { drops } = this.translations;
    core.scheduler.now = this.horizon - budget;
    storeToDevice(core, exchange, address >>> 0, value);
    if (core.mode !== mode) return 1;
    // A store to the MPU may have taken away the right to read a device.
    if (core.permissions.stale && mode !== AccessMode.unprotected) this.deviceReads.forget();
    else this.deviceReads.disturb();
    core.data.refreshPermissions();
    return this.answerAfterAccess(drops);
  };

  private readonly readDevice = (entry: number, _: number, budget: number): number => {
    const { drops } = this.translations;
    this.core.scheduler.now = this.horizon - budget;
    this.sliceEnd = Math.min(this.sliceEnd, this.deviceReads.readAgain(entry, this.horizon + CHECK_INTERVAL + 1));
    return this.answerAfterAccess(drops);
  };

  /** 1 if the access has brought the deadline nearer, or changed what the code relies on. */
  private answerAfterAccess(dropsBefore: number): number {
    const { attention, scheduler, settings } = this.core;
    const unchanged = settings === this.settings && this.translations.drops === dropsBefore;
    return unchanged && !attention && scheduler.nextDue > this.horizon + CHECK_INTERVAL ? 0 : 1;
  }

  /** Gives false if it is spent already. */
  private giveBudget(): boolean {
    const { exchange } = this;
    const { cpu, flash, scheduler } = this.core;
    this.core.profiler?.settle();
    this.horizon = Math.min(this.sliceEnd, scheduler.nextDue) - CHECK_INTERVAL - 1;
    const budget = this.horizon - scheduler.now;
    exchange[Exchange.ticksLow] = (FIELD_BIAS << LSU_SHIFT) | FIELD_BIAS;
    exchange[Exchange.ticksHigh] = (budget << (BUDGET_SHIFT - 32)) | (FIELD_BIAS >>> (32 - LSU_SHIFT));
    exchange[Exchange.folded] = 0;
    exchange[Exchange.fpuFreeAt] = this.fpuFreeAtGiven = Math.min(this.horizon - cpu.fpuFreeAt, LONG_AGO);
    exchange[Exchange.aheadReadyAt] = this.aheadReadyAtGiven = Math.min(this.horizon - flash.aheadReadyAt, LONG_AGO);
    if (flash.isActive) exchange[Exchange.lastStamp] = flash.stampAt(scheduler.now) + (budget << STAMPS_SHIFT);
    return budget >= 0;
  }

  private takeBudget(): void {
    const { exchange } = this;
    const { cpu, flash, scheduler, tally } = this.core;
    const low = exchange[Exchange.ticksLow];
    const high = exchange[Exchange.ticksHigh];
    scheduler.now = this.horizon - (high >> (BUDGET_SHIFT - 32));
    tally.lsu += (((high << (32 - LSU_SHIFT)) | (low >>> LSU_SHIFT)) & FIELD_MASK) - FIELD_BIAS;
    tally.cpi += (low & FIELD_MASK) - FIELD_BIAS;
    tally.folded += exchange[Exchange.folded];
    this.translations.meters?.drainLog(this.horizon);
    this.core.profiler?.skip();
    if (exchange[Exchange.fpuFreeAt] !== this.fpuFreeAtGiven)
      cpu.fpuFreeAt = this.horizon - exchange[Exchange.fpuFreeAt];
    if (exchange[Exchange.aheadReadyAt] !== this.aheadReadyAtGiven)
      flash.aheadReadyAt = this.horizon - exchange[Exchange.aheadReadyAt];
  }
}
