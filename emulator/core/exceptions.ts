import { LR, SP } from '../isa/instruction';
import { Exception } from '../system/exception-numbers';
import { Fpccr, SLEEPONEXIT, STKALIGN } from '../system/scb-layout';
import { entryCycles, ExceptionCycles, returnCycles } from '../timing/dynamic';
import { REFILLED } from '../timing/pipeline';
import type { Core } from './core';
import { CONTROL_FPCA, CONTROL_NPRIV, CONTROL_SPSEL, IPSR_MASK, Status } from './cpu';
import { MPU_FAULT, swapBytes } from './data-access';
import type { Fault } from './faults';
import { fallAsleep } from './sleep';

/** Bits of EXC_RETURN. */
export const BASIC_FRAME = 0x10;
export const TO_THREAD = 0x8;
export const PROCESS_STACK = 0x4;

export const STACKED_REGISTERS = [0, 1, 2, 3, 12, LR];
const R12_SLOT = 4;
const LR_SLOT = 5;
const PC_SLOT = 6;
const XPSR_SLOT = 7;
export const BASIC_FRAME_SIZE = 0x20;
export const EXTENDED_FRAME_SIZE = 0x68;
/** In the stacked xPSR: a word of padding lies above the frame. */
export const PADDED = 1 << 9;

/** Where the PC points after a lockup in reset, exception entry or exception return. */
const LOCKUP_ADDRESS = 0xffff_fffe;
/** What a system reset leaves of DEMCR: TRCENA and the vector catches. */
const DEMCR_KEPT = 0x0100_07f1;

/** In Handler mode, a branch to such an address is an exception return. */
export const FIRST_EXC_RETURN = 0xf000_0000;

const unstackingFault = (failure: number) => (failure === MPU_FAULT ? 'MUNSTKERR' : 'UNSTKERR');

/** Reset, exception entry and exception return (ARMv7-M ARM, B1.5). */
export class Exceptions {
  private readonly frame = new Int32Array(8);

  constructor(private readonly core: Core) {}

  reset(): void {
    const { core } = this;
    const { cpu, faults } = core;
    const { DCRDR, DEMCR, DFSR } = core.scb;
    const kept = [DCRDR.value, DEMCR.value & DEMCR_KEPT, DFSR.value];
    core.state.reset();
    [DCRDR.value, DEMCR.value, DFSR.value] = kept;
    core.attention = true;
    faults.instructionAddress = 0;
    const [sp, entry] = [this.readVector(0), this.readVector(Exception.Reset)];
    cpu.r[LR] = -1;
    if (sp < 0 || entry < 0) {
      faults.failVectorRead(Exception.Reset, sp < 0 ? 0 : 4);
      this.lockUpIn(Exception.HardFault, -1);
    } else {
      cpu.msp = sp;
      cpu.interwork(entry);
      core.activity.restarted();
      if (core.observers.isActive) core.observers.entered(Exception.Reset);
      if (cpu.sleep === 'held') core.activity.fellAsleep();
    }
  }

  /** Interrupts the running code for the most urgent pending exception. */
  readonly enter = (): void => {
    const { core } = this;
    const { cpu, faults, nvic, scb } = core;
    const original = nvic.winner;
    const extended = (cpu.control & CONTROL_FPCA) !== 0;
    const eager = extended && (scb.FPCCR.word.value & Fpccr.LSPEN) === 0;
    let excReturn = 0xffff_ffe1 | (extended ? 0 : BASIC_FRAME);
    if (cpu.ipsr === 0) excReturn |= TO_THREAD | (cpu.control & CONTROL_SPSEL ? PROCESS_STACK : 0);

    cpu.lockup = undefined;
    core.activity.dispatch('entering');
    const interruptedSp = cpu.r[SP];
    const fault = this.push(extended, eager);
    if (fault) faults.raiseInTransition(fault, { interruptedSp: interruptedSp >>> 0 });
    // Only an NMI can have interrupted code at a priority at which a fault locks up.
    if (cpu.lockup) return this.lockUpIn(Exception.NMI, excReturn);
    const cycles = entryCycles(eager, core.bus.waitStatesAt(cpu.r[SP] >>> 0));
    this.start(excReturn, cycles, this.overtaking(original));
  };

  /** The running handler has branched to `excReturn`. */
  readonly leave = (excReturn: number): void => {
    const { core } = this;
    const { cpu, nvic, scb } = core;
    const returning = cpu.ipsr;
    const wasActive = returning < nvic.count && nvic.isActive(returning);
    const wasUrgent = nvic.activePriority < 0 || cpu.status[Status.faultmask] !== 0;
    if (returning !== Exception.NMI) cpu.status[Status.faultmask] = 0;
    if (wasActive) core.activity.finished(returning);
    if (wasActive) nvic.setActive(returning, false);
    if (core.observers.isActive) core.observers.left(returning);
    core.scheduler.catchUp();
    if (wasUrgent) core.refreshMode();

    if (!wasActive || !this.isValidReturn(excReturn)) {
      this.failReturn('INVPC', excReturn);
    } else if (core.preempted) {
      this.tailChain(excReturn);
    } else if (excReturn & TO_THREAD && nvic.activeCount === 0 && scb.SCR.word.value & SLEEPONEXIT) {
      cpu.postponedReturn = excReturn;
      cpu.pc = core.faults.instructionAddress;
      fallAsleep(core, 'exit');
    } else {
      this.finishReturn(excReturn);
    }
  };

  /** Unstacks, unless another exception is ready to take over the frame. */
  finishReturn(excReturn: number): void {
    const { core } = this;
    const reloadsFloats = (excReturn & BASIC_FRAME) === 0 && !core.floatContext.isReserved;
    const frame = excReturn & PROCESS_STACK ? core.cpu.psp : core.cpu.msp;
    const cycles = returnCycles(reloadsFloats, core.bus.waitStatesAt(frame >>> 0));
    if (core.preempted || !core.spendUnlessPreempted(cycles, 'exception')) {
      return this.tailChain(excReturn);
    }
    const left = core.cpu.ipsr;
    const fault = this.pop(excReturn);
    if (fault) return this.failReturn(fault, excReturn);
    this.resume();
    core.activity.returned(left);
    if (core.observers.isActive) core.observers.returned();
  }

  /** Where the handler that is about to start will return to. */
  stackedReturnAddress(): number {
    const { bus, cpu, options } = this.core;
    const word = bus.peek(((cpu.r[LR] & PROCESS_STACK ? cpu.psp : cpu.msp) + 4 * PC_SLOT) >>> 0, 4) ?? 0;
    return options.bigEndian ? swapBytes(word, 4) : word;
  }

  private tailChain(excReturn: number): void {
    this.core.activity.dispatch('tailChaining');
    this.start(excReturn, ExceptionCycles.tailChain);
  }

  private isValidReturn(excReturn: number): boolean {
    const { nvic, options, scb } = this.core;
    if (excReturn >> 5 !== -1 || (!options.fpu && (excReturn & BASIC_FRAME) === 0)) return false;
    const kind = excReturn & 15;
    if (kind === 0b1001 || kind === 0b1101) return nvic.activeCount === 0 || scb.CCR.NONBASETHRDENA === 1;
    return kind === 0b0001;
  }

  /** The frame stays on the stack, and the fault's handler takes it over. */
  private failReturn(fault: Fault, excReturn: number): void {
    const { cpu, faults } = this.core;
    faults.raiseInTransition(fault, { excReturn: excReturn >>> 0 });
    if (!cpu.lockup) this.tailChain(excReturn);
    else
      this.lockUpIn(fault === 'INVPC' && cpu.ipsr === Exception.NMI ? Exception.NMI : Exception.HardFault, excReturn);
  }

  /** After a fault has locked the core up, leaves it at the priority of HardFault or NMI with nothing to run. */
  private lockUpIn(number: number, excReturn: number): void {
    this.activate(number, excReturn, LOCKUP_ADDRESS | 1);
  }

  /** Which exception an entry begun for `number` ends in. A later one needs a more urgent group to take it over. */
  private overtaking(number: number): number {
    const { nvic } = this.core;
    return nvic.preempts(nvic.winner, nvic.groupOf(nvic.priorityOf(number))) ? nvic.winner : number;
  }

  /** Spends the cycles up to a handler's first instruction. A late arrival takes over the work already done. */
  private start(excReturn: number, cycles: number, number = this.core.nvic.winner): void {
    const { core } = this;
    const { faults, nvic, scheduler } = core;
    const vectorWait = core.bus.waitStatesAt(this.vectorAddress(number));
    let end = scheduler.now + cycles + vectorWait;
    while (scheduler.nextDue < end) {
      core.spend(Math.max(0, scheduler.nextDue - scheduler.now), 'exception');
      scheduler.catchUp();
      if (this.overtaking(number) === number) continue;
      core.activity.overtaken();
      number = nvic.winner;
      end = Math.max(end, scheduler.now + ExceptionCycles.tailChain + vectorWait);
    }
    core.spend(end - scheduler.now, 'exception');

    let vector = this.readVector(number);
    while (vector < 0) {
      if (!faults.failVectorRead(number, this.vectorAddress(number))) return this.lockUpIn(number, excReturn);
      number = nvic.winner;
      vector = this.readVector(number);
    }
    this.activate(number, excReturn, vector);
    faults.observer?.entered(number, vector, excReturn);
    if (core.observers.isActive) core.observers.entered(number);
  }

  private readonly activate = (number: number, excReturn: number, vector: number): void => {
    const { cpu, nvic } = this.core;
    nvic.acknowledge(number);
    cpu.selectStack(false);
    cpu.control &= ~CONTROL_FPCA;
    cpu.ipsr = number;
    cpu.itState = 0;
    cpu.r[LR] = excReturn;
    cpu.interwork(vector);
    this.resume();
    this.core.activity.started(number);
  };

  private readonly resume = (): void => {
    const { core } = this;
    core.cpu.status[Status.exclusive] = 0;
    core.cpu.eventRegister = true;
    core.cpu.pipeline = REFILLED;
    core.refreshMode();
    core.noticePending();
  };

  private vectorAddress(number: number): number {
    return (this.core.scb.VTOR.word.value + 4 * number) >>> 0;
  }

  private readVector(number: number): number {
    const { data, host, scb } = this.core;
    if (scb.VTOR.word.value & (4 * number)) {
      host.warn("VTOR is not aligned to the vector table's size, so a chip may take the wrong vector.");
    }
    return data.readVector(this.vectorAddress(number));
  }

  private readonly push = (extended: boolean, eager: boolean): Fault | undefined => {
    const { cpu, data, floatContext, scb } = this.core;
    const { frame } = this;
    const padding = cpu.r[SP] & 4 && (extended || scb.CCR.word.value & STKALIGN) ? 4 : 0;
    const address = (cpu.r[SP] - (extended ? EXTENDED_FRAME_SIZE : BASIC_FRAME_SIZE) - padding) >>> 0;
    cpu.r[SP] = address;
    for (let slot = 0; slot < R12_SLOT; slot++) frame[slot] = cpu.r[slot];
    frame[R12_SLOT] = cpu.r[12];
    frame[LR_SLOT] = cpu.r[LR];
    frame[PC_SLOT] = cpu.pc;
    frame[XPSR_SLOT] = cpu.xpsr | (padding ? PADDED : 0);

    let failure = data.tryWrite(address, frame, cpu.privileged);
    if (extended && !eager) floatContext.reserve(address + BASIC_FRAME_SIZE);
    if (eager && !failure) {
      if (!floatContext.isEnabled()) return 'NOCP';
      failure = floatContext.save(address + BASIC_FRAME_SIZE, cpu.privileged);
    }
    if (!failure) return undefined;
    return failure === MPU_FAULT ? 'MSTKERR' : 'STKERR';
  };

  private readonly pop = (excReturn: number): Fault | undefined => {
    const { cpu, data, floatContext, scb } = this.core;
    const { frame } = this;
    const toThread = (excReturn & TO_THREAD) !== 0;
    const process = (excReturn & PROCESS_STACK) !== 0;
    const extended = (excReturn & BASIC_FRAME) === 0;
    const privileged = !toThread || (cpu.control & CONTROL_NPRIV) === 0;
    const address = (process ? cpu.psp : cpu.msp) >>> 0;
    const failure = data.tryRead(address, frame, privileged);
    if (failure) return unstackingFault(failure);
    if (toThread !== ((frame[XPSR_SLOT] & IPSR_MASK) === 0)) return 'INVPC';
    if (extended && floatContext.isReserved) {
      floatContext.release();
    } else if (extended) {
      if (!floatContext.isEnabled(privileged)) return 'NOCP';
      const failure = floatContext.restore(address + BASIC_FRAME_SIZE, privileged);
      if (failure) return unstackingFault(failure);
    }

    const padded = (frame[XPSR_SLOT] & PADDED) !== 0 && (extended || (scb.CCR.word.value & STKALIGN) !== 0);
    cpu.selectStack(process);
    cpu.r[SP] = (address + (extended ? EXTENDED_FRAME_SIZE : BASIC_FRAME_SIZE)) | (padded ? 4 : 0);
    for (let slot = 0; slot < R12_SLOT; slot++) cpu.r[slot] = frame[slot];
    cpu.r[12] = frame[R12_SLOT];
    cpu.r[LR] = frame[LR_SLOT];
    cpu.pc = (frame[PC_SLOT] & ~1) >>> 0;
    cpu.xpsr = frame[XPSR_SLOT];
    cpu.control = extended ? cpu.control | CONTROL_FPCA : cpu.control & ~CONTROL_FPCA;
    return undefined;
  };
}
