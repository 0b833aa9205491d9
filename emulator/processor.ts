import { Core } from './core/core';
import type { SleepDepth } from './core/cpu';
import { Interpreter } from './core/interpreter';
import { fallAsleep, sleepUntil, tryToWake } from './core/sleep';
import { applyEdit } from './debugger/edit';
import type { CoreEdit } from './debugger/views';
import { JitEngine } from './jit/engine';
import type { Bus } from './memory/bus';
import type { Counters, ProcessorOptions, Stop } from './options';
import type { FunctionMap } from './profile/functions';
import type { Profiler } from './profile/profiler';
import { Profiling } from './profile/profiling';
import type { StateRegistry } from './state/state-registry';
import { Exception, FIRST_IRQ } from './system/exception-numbers';
import type { FlashAccess } from './timing/flash-accelerator';
import type { ClockTree } from './time/clock';
import type { Scheduler } from './time/scheduler';

const LIMIT: Stop = { reason: 'limit' };
const HALTED: Stop = { reason: 'halted' };

/**
 * A Cortex-M4F with its memories. It passes through the same states at the same cycles on either engine, and however
 * the run is cut into calls of `run` and `step`.
 */
export class Processor {
  readonly core: Core;
  readonly state: StateRegistry;
  readonly scheduler: Scheduler;
  readonly clocks: ClockTree;
  readonly bus: Bus;
  readonly profiling: Profiling;
  private readonly interpreter: Interpreter;
  private readonly engine: Interpreter | JitEngine;
  private readonly execute = () => this.interpreter.step();
  private readonly resetLine: { asserted: boolean };
  private stallLines = 0;

  constructor(options: ProcessorOptions) {
    this.core = new Core(options);
    ({ state: this.state, scheduler: this.scheduler, clocks: this.clocks, bus: this.bus } = this.core);
    this.interpreter = new Interpreter(this.core);
    // A limit in seconds now falls on another cycle.
    this.clocks.core.onRateChange(() => (this.core.attention = true));
    this.resetLine = this.state.record('resetLine', { asserted: false }, { survivesReset: true });
    this.state.onReset(() => this.resetLine.asserted && this.holdInReset());
    // Translated code is little-endian throughout.
    const translates = options.engine === 'jit' && !options.core.bigEndian;
    this.engine = translates ? new JitEngine(this.core, this.interpreter, options.hotThreshold) : this.interpreter;
    this.profiling = new Profiling(this.core, this.engine instanceof JitEngine ? this.engine : undefined);
  }

  get pc(): number {
    return this.core.cpu.pc;
  }

  /** How many cycles have passed in translated code. A statistic, and no part of the state. */
  get translatedCycles(): number {
    return this.engine instanceof JitEngine ? this.engine.translatedCycles : 0;
  }

  counters(): Counters {
    const { cpi, lsu, exception, sleep, folded } = this.core.tally;
    return { cycles: this.scheduler.now, instructions: this.core.instructions, cpi, lsu, exception, sleep, folded };
  }

  /** Starts a profile afresh from this cycle, or without `functions` stops profiling. */
  setProfiling(functions: FunctionMap | undefined): void {
    this.profiling.restart(functions);
  }

  /** The profile up to this cycle. */
  profile(): Profiler | undefined {
    return this.profiling.read();
  }

  /** One source's wire to an interrupt. Sources on the same line are ORed. `name` must be unique. */
  interruptLine(name: string, irq: number | 'nmi'): (level: boolean) => void {
    return this.core.nvic.line(name, irq === 'nmi' ? Exception.NMI : FIRST_IRQ + irq);
  }

  /** A pulse on the AUXFAULT inputs, which AFSR latches. */
  signalAuxiliaryFault(inputs: number): void {
    this.core.scb.AFSR.value |= inputs;
  }

  /** A system reset, now. Memory keeps its contents and time goes on. */
  reset(): void {
    this.core.exceptions.reset();
  }

  /** A system reset after the present instruction. Safe to call from an event or a bus access. */
  requestReset(): void {
    this.core.requestReset();
  }

  /** Hears of each request, the firmware's own included, before the reset comes. */
  onResetRequest(listener: () => void): void {
    this.core.resetRequestListeners.push(listener);
  }

  /** Called during a reset, keeps the core from starting until the next one. */
  holdInReset(): void {
    fallAsleep(this.core, 'held');
  }

  /** A probe's reset line: the board is reset when it is asserted, and the core starts when it is let go. */
  setResetLine(asserted: boolean): void {
    if (asserted === this.resetLine.asserted) return;
    this.resetLine.asserted = asserted;
    this.reset();
  }

  /** Hears when the core falls asleep and wakes, but not when a reset ends the sleep. */
  onSleep(listener: (depth: SleepDepth) => void): void {
    this.core.sleepListeners.push(listener);
  }

  /** Sets how a flash memory is read, as an STM32's FLASH_ACR does. A reset goes back to no wait states. */
  setFlashAccess(memory: string, access: FlashAccess): void {
    this.core.flash.configure(memory, access);
  }

  /** A pulse on RXEV, which ends a WFE. */
  sendEvent(): void {
    this.core.cpu.eventRegister = true;
  }

  /** While any such line is high the core does nothing, not even take an exception. A reset lowers them all. */
  stallLine(): (stalled: boolean) => void {
    const { core } = this;
    const mask = 1 << this.stallLines++;
    return (stalled) => {
      core.cpu.stalls = stalled ? core.cpu.stalls | mask : core.cpu.stalls & ~mask;
      core.attention ||= stalled;
    };
  }

  get instructionAddress(): number {
    return this.core.faults.instructionAddress;
  }

  edit(edit: CoreEdit): void {
    applyEdit(this.core, edit);
  }

  /** For semihosting reads of the console. */
  sendInput(bytes: Uint8Array): void {
    this.core.semihosting.sendInput(bytes);
  }

  endInput(): void {
    this.core.semihosting.endInput();
  }

  /** Runs to the first instruction boundary at or after `untilCycle`, or the simulated time if that comes first. Sleep stops exactly there. */
  readonly run = (untilCycle: number, untilSeconds = Infinity): Stop => {
    const { core, scheduler } = this;
    const lockedUpBefore = core.cpu.lockup;
    core.attention = true;
    for (;;) {
      scheduler.catchUp();
      const stop = core.attention ? this.stopped(lockedUpBefore) : undefined;
      if (stop) return stop;
      const cycle = untilSeconds === Infinity ? untilCycle : Math.min(untilCycle, this.clocks.cycleAt(untilSeconds));
      if (scheduler.now >= cycle) return this.stopped() ?? LIMIT;
      const activity = core.attention ? this.attend(cycle) : 'none';
      if (activity === 'stuck') return this.stopped() ?? { reason: 'asleep' };
      if (activity === 'none') (core.observers.followsInstructions ? this.interpreter : this.engine).run(cycle);
    }
  };

  /** Runs one instruction or takes one exception. Asleep, it first waits for up to a simulated second. */
  step(): Stop {
    const { core, scheduler } = this;
    const patience = scheduler.now + this.clocks.core.hz;
    let activity;
    do {
      scheduler.catchUp();
      if (core.cpu.exitCode !== undefined || core.traps.isStopping) break;
      activity = this.attend(patience);
    } while (activity === 'waited' && scheduler.now < patience);
    if (activity === 'none') this.interpreter.step();
    scheduler.catchUp();
    return this.stopped() ?? (activity === 'stuck' ? { reason: 'asleep' } : LIMIT);
  }

  /** Lets time pass up to `cycle` after a stop for the reason `asleep` or `halted`. */
  idle(cycle: number): void {
    const { core, scheduler } = this;
    const { cpu, debug } = core;
    if ((cpu.sleep !== 'awake' || cpu.stalls !== 0) && this.attend(cycle) === 'stuck') sleepUntil(core, cycle);
    while (debug.isHalted && !cpu.resetRequested && scheduler.now < cycle) {
      sleepUntil(core, cycle);
      scheduler.catchUp();
    }
  }

  /** Carries out the halt, step or reset that a probe has asked for, unless it must wait beyond `cycle`. */
  serveDebug(cycle: number): void {
    const { cpu, debug, semihosting, traps } = this.core;
    const isPending = () => cpu.resetRequested || (debug.isRequesting && !debug.isHalted && cpu.sleep !== 'held');
    while (isPending() && cpu.exitCode === undefined && !semihosting.waiting && !traps.isStopping) {
      const activity = this.attend(cycle);
      this.scheduler.catchUp();
      if (activity !== 'acted' && (activity !== 'waited' || this.scheduler.now >= cycle)) return;
    }
  }

  private stopped(knownLockup?: object): Stop | undefined {
    const { cpu, debug, semihosting, traps } = this.core;
    if (cpu.exitCode !== undefined) return { reason: 'exit', exitCode: cpu.exitCode };
    if (cpu.lockup && cpu.lockup !== knownLockup) return { reason: 'lockup', ...cpu.lockup };
    if (!semihosting.waiting) return traps.takeStop() ?? (debug.isHalted && !cpu.resetRequested ? HALTED : undefined);
    semihosting.waiting = false;
    return { reason: 'input' };
  }

  /** Does one thing that comes before the next instruction, if there is any. Waiting ends at `cycle`. */
  private attend(cycle: number): 'none' | 'acted' | 'waited' | 'stuck' {
    const { core, scheduler } = this;
    const { cpu, debug } = core;
    if (cpu.sleep !== 'awake') {
      const sleptOnExit = cpu.sleep === 'exit';
      if (tryToWake(core)) return sleptOnExit || core.traps.isStopping ? 'acted' : this.attend(cycle);
      if (scheduler.nextDue === Infinity) return 'stuck';
      sleepUntil(core, cycle);
      return 'waited';
    }
    if (cpu.resetRequested) {
      this.reset();
    } else if (debug.isHalted) {
      return 'stuck';
    } else if (debug.isRequesting && cpu.stalls === 0) {
      debug.serve(this.execute);
    } else if (core.preempted && cpu.stalls === 0) {
      core.faults.instructionAddress = cpu.pc;
      core.exceptions.enter();
    } else if (cpu.lockup || cpu.stalls !== 0) {
      const end = Math.min(cycle, scheduler.nextDue);
      if (end === Infinity) return 'stuck';
      core.spend(end - scheduler.now, 'cpi');
      return 'waited';
    } else if (debug.isMonitorStepping) {
      debug.stepForMonitor(this.execute);
    } else {
      core.attention = false;
      return 'none';
    }
    return 'acted';
  }
}
