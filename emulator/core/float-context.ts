import { MODE_BITS, WRITABLE_BITS } from '../fpu/fpscr';
import { Exception } from '../system/exception-numbers';
import { floatContextCycles } from '../timing/dynamic';
import type { Core } from './core';
import { CONTROL_FPCA, Status } from './cpu';
import { MPU_FAULT } from './data-access';
import { ABANDONED } from './faults';

const SAVED_REGISTERS = 16;
const LSPACT = 1;
const ASPEN = 1 << 31;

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
  isReady(): boolean {
    return this.isEnabled() && (this.core.scb.FPCCR.word.value & LSPACT) === 0 && !this.opensContext();
  }

  /** The manual's ExecuteFPCheck, which comes before every FP instruction. */
  prepare(): void {
    const { core } = this;
    const { cpu, scb } = core;
    if (!this.isEnabled()) core.faults.abort('NOCP');
    if (scb.FPCCR.LSPACT) this.saveLazily();
    if (this.opensContext()) {
      cpu.status[Status.fpscr] = (cpu.status[Status.fpscr] & ~MODE_BITS) | scb.FPDSCR.value;
      cpu.control |= CONTROL_FPCA;
    }
    core.refreshMode();
  }

  /** Leaves the registers where they are, and notes what a later save must know of the interrupted code. */
  reserve(address: number): void {
    const { cpu, nvic, scb } = this.core;
    const priority = this.core.executionPriority();
    const ready = (number: number) => Number(nvic.isEnabled(number) && nvic.preempts(number, priority));
    scb.FPCAR.value = address & ~7;
    scb.FPCCR.LSPACT = 1;
    scb.FPCCR.USER = Number(!cpu.privileged);
    scb.FPCCR.THREAD = Number(cpu.ipsr === 0);
    scb.FPCCR.HFRDY = ready(Exception.HardFault);
    scb.FPCCR.MMRDY = ready(Exception.MemManage);
    scb.FPCCR.BFRDY = ready(Exception.BusFault);
    scb.FPCCR.MONRDY = ready(Exception.DebugMonitor);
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
    return (cpu.control & CONTROL_FPCA) === 0 && (scb.FPCCR.word.value & ASPEN) !== 0 && scb.ACTLR.DISFPCA === 0;
  }

  private saveLazily(): void {
    const { core } = this;
    const { faults, mpu } = core;
    const { FPCCR, FPCAR } = core.scb;
    const since = core.scheduler.now;
    const cycles = floatContextCycles(core.bus.waitStatesAt(FPCAR.value));
    const undisturbed = core.spendUnlessPreempted(cycles, 'exception');
    core.activity.savedFloats(since);
    if (!undisturbed) throw ABANDONED;
    const failure = this.save(FPCAR.value, FPCCR.USER === 0, mpu.applies(FPCCR.HFRDY === 0));
    if (failure) {
      // The fault belongs to the interrupted code, and escalates as it would have there.
      const number = faults.record(failure === MPU_FAULT ? 'MLSPERR' : 'LSPERR');
      const ready = failure === MPU_FAULT ? FPCCR.MMRDY : FPCCR.BFRDY;
      if (ready) faults.pend(number);
      else if (FPCCR.HFRDY) faults.escalateLater();
      else faults.lockUp();
      if (core.preempted || core.cpu.lockup) throw ABANDONED;
    }
    FPCCR.LSPACT = 0;
  }
}
