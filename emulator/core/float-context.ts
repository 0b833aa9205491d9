import { MODE_BITS, WRITABLE_BITS } from '../fpu/fpscr';
import { Exception } from '../system/exception-numbers';
import { DISFPCA, Fpccr } from '../system/scb-layout';
import { floatContextCycles } from '../timing/dynamic';
import type { Core } from './core';
import { CONTROL_FPCA, Status } from './cpu';
import { MPU_FAULT } from './data-access';
import { ABANDONED } from './faults';

const SAVED_REGISTERS = 16;

/** Who may use the FPU, and the saving of S0 to S15 and the FPSCR around exceptions. */
export class FloatContext {
  private readonly frame = new Int32Array(SAVED_REGISTERS + 1);

  constructor(private readonly core: Core) {}

  /** CPACR allows it. */
  isEnabled(privileged = this.core.cpu.privileged): boolean {
    const access = (this.core.scb.CPACR.word.value >> 20) & 3;
    return access === 3 || (access === 1 && privileged);
  }

  /** `prepare` would do nothing. */
  isReady(privileged: boolean): boolean {
    return !this.opensContext() && !this.isReserved && this.isEnabled(privileged);
  }

  /** LSPACT: a frame has room for the registers, and they are not in it yet. */
  get isReserved(): boolean {
    return (this.core.scb.FPCCR.word.value & Fpccr.LSPACT) !== 0;
  }

  release(): void {
    this.core.scb.FPCCR.word.value &= ~Fpccr.LSPACT;
  }

  /** The manual's ExecuteFPCheck, which comes before every FP instruction. */
  prepare(): void {
    const { core } = this;
    const { cpu, scb } = core;
    if (!this.isEnabled()) core.faults.abort('NOCP');
    if (this.isReserved) this.saveLazily();
    if (this.opensContext()) {
      cpu.status[Status.fpscr] = (cpu.status[Status.fpscr] & ~MODE_BITS) | scb.FPDSCR.word.value;
      cpu.control |= CONTROL_FPCA;
    }
    core.refreshMode();
  }

  /** Leaves the registers where they are, and notes what a later save must know of the interrupted code. */
  reserve(address: number): void {
    const { cpu, nvic, scb } = this.core;
    const priority = this.core.executionPriority();
    const ready = (number: number) => nvic.isEnabled(number) && nvic.preempts(number, priority);
    scb.FPCAR.word.value = address & ~7;
    scb.FPCCR.word.value =
      (scb.FPCCR.word.value & (Fpccr.LSPEN | Fpccr.ASPEN)) |
      Fpccr.LSPACT |
      (cpu.privileged ? 0 : Fpccr.USER) |
      (cpu.ipsr === 0 ? Fpccr.THREAD : 0) |
      (ready(Exception.HardFault) ? Fpccr.HFRDY : 0) |
      (ready(Exception.MemManage) ? Fpccr.MMRDY : 0) |
      (ready(Exception.BusFault) ? Fpccr.BFRDY : 0) |
      (ready(Exception.DebugMonitor) ? Fpccr.MONRDY : 0);
  }

  /** Gives 0, or the way in which an access failed. */
  save(address: number, privileged: boolean, protect?: boolean): number {
    const { cpu, data } = this.core;
    const { frame } = this;
    for (let index = 0; index < SAVED_REGISTERS; index++) frame[index] = cpu.s[index];
    frame[SAVED_REGISTERS] = cpu.status[Status.fpscr];
    return data.tryWrite(address >>> 0, frame, privileged, protect);
  }

  /** Gives 0, or the way in which an access failed. */
  restore(address: number, privileged: boolean): number {
    const { cpu, data } = this.core;
    const { frame } = this;
    const failure = data.tryRead(address >>> 0, frame, privileged);
    if (failure) return failure;
    for (let index = 0; index < SAVED_REGISTERS; index++) cpu.s[index] = frame[index];
    cpu.status[Status.fpscr] = frame[SAVED_REGISTERS] & WRITABLE_BITS;
    return 0;
  }

  private opensContext(): boolean {
    const { cpu, scb } = this.core;
    if (cpu.control & CONTROL_FPCA) return false;
    return (scb.FPCCR.word.value & Fpccr.ASPEN) !== 0 && (scb.ACTLR.word.value & DISFPCA) === 0;
  }

  private saveLazily(): void {
    const { core } = this;
    const { faults, mpu } = core;
    const { FPCCR, FPCAR } = core.scb;
    const since = core.scheduler.now;
    const cycles = floatContextCycles(core.bus.waitStatesAt(FPCAR.word.value));
    const undisturbed = core.spendUnlessPreempted(cycles, 'exception');
    core.activity.savedFloats(since);
    if (!undisturbed) throw ABANDONED;
    const noted = FPCCR.word.value;
    const failure = this.save(FPCAR.word.value, !(noted & Fpccr.USER), mpu.applies(!(noted & Fpccr.HFRDY)));
    if (failure) {
      // The fault belongs to the interrupted code, and escalates as it would have there.
      const number = faults.record(failure === MPU_FAULT ? 'MLSPERR' : 'LSPERR');
      const ready = failure === MPU_FAULT ? FPCCR.MMRDY : FPCCR.BFRDY;
      if (ready) faults.pend(number);
      else if (FPCCR.HFRDY) faults.escalateLater();
      else faults.lockUp();
      if (core.preempted || core.cpu.lockup) throw ABANDONED;
    }
    this.release();
  }
}
