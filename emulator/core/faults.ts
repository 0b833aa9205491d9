import { hex } from '../hex';
import { Exception, exceptionName } from '../system/exception-numbers';
import type { Core } from './core';

const { HardFault, MemManage, BusFault, UsageFault, DebugMonitor } = Exception;

/** By their CFSR bit. */
const FAULTS = {
  IACCVIOL: [MemManage, 'an instruction fetch from memory that may not be executed'],
  DACCVIOL: [MemManage, 'an access that the MPU forbids'],
  MUNSTKERR: [MemManage, 'the MPU forbade unstacking an exception frame'],
  MSTKERR: [MemManage, 'the MPU forbade stacking an exception frame'],
  MLSPERR: [MemManage, 'the MPU forbade the lazy save of the FP registers'],
  IBUSERR: [BusFault, 'an instruction fetch from an address with no memory'],
  PRECISERR: [BusFault, 'a bus error on a data access'],
  IMPRECISERR: [BusFault, 'a bus error on a buffered store'],
  UNSTKERR: [BusFault, 'a bus error while unstacking an exception frame'],
  STKERR: [BusFault, 'a bus error while stacking an exception frame'],
  LSPERR: [BusFault, 'a bus error in the lazy save of the FP registers'],
  UNDEFINSTR: [UsageFault, 'an undefined instruction'],
  INVSTATE: [UsageFault, 'an instruction in an invalid state, as after a branch or vector without its Thumb bit'],
  INVPC: [UsageFault, 'an exception return that does not match the active exceptions'],
  NOCP: [UsageFault, 'an FP or coprocessor instruction while that unit is off or absent'],
  UNALIGNED: [UsageFault, 'an unaligned access'],
  DIVBYZERO: [UsageFault, 'a division by zero'],
} as const;

export type Fault = keyof typeof FAULTS;

/** A bit of CFSR or HFSR. `FORCED` alone is an SVC that could not be taken. */
export type FaultCause = Fault | 'VECTTBL' | 'DEBUGEVT' | 'FORCED';

export interface FaultEvent {
  cause: FaultCause;
  /** The instruction that caused it, even if the fault is imprecise. */
  pc: number;
  address?: number;
  /** In exception entry: SP before the frame was pushed. */
  interruptedSp?: number;
  /** In exception return: what the handler branched to. */
  excReturn?: number;
}

/** Hears of faults as they happen. It must change nothing. */
export interface FaultObserver {
  /** Comes before the handler is pended, with the registers as the faulting instruction found them. */
  faulted(event: FaultEvent, handler: number | 'lockup'): void;
  /** Comes before the first instruction of any handler. */
  entered(exception: number, vector: number, excReturn: number): void;
}

/** Thrown to give up the current instruction. It runs again when the handler returns. */
export const ABANDONED = new Error('The instruction was abandoned');

/** Records faults in the status registers and pends their handlers, escalating as far as lockup. */
export class Faults {
  /** The instruction being run. The interpreter keeps it up to date. */
  instructionAddress = 0;
  observer: FaultObserver | undefined = undefined;
  /** The fault on its way to a handler. It is used up within the instruction, so it is no part of the state. */
  private event: FaultEvent = { cause: 'FORCED', pc: 0 };

  constructor(private readonly core: Core) {}

  /** A synchronous fault of the current instruction. */
  abort(fault: Fault, address?: number): never {
    this.raise(fault, address);
    throw ABANDONED;
  }

  raise(fault: Fault, address?: number): void {
    this.record(fault, address);
    this.pendOrEscalate(FAULTS[fault][0]);
  }

  /** A fault of exception entry or return. */
  raiseInTransition(fault: Fault, transition: Pick<FaultEvent, 'interruptedSp' | 'excReturn'>): void {
    const number = this.record(fault);
    Object.assign(this.event, transition);
    this.pendOrEscalate(number);
  }

  /** Sets the status bits alone, and gives the exception that the fault belongs to. */
  record(fault: Fault, address?: number): number {
    const { CFSR, MMFAR } = this.core.scb;
    CFSR[fault] = 1;
    if (fault === 'DACCVIOL' || fault === 'PRECISERR') {
      MMFAR.value = address ?? 0;
      CFSR.MMARVALID = Number(fault === 'DACCVIOL');
      CFSR.BFARVALID = Number(fault === 'PRECISERR');
    }
    const detail = address === undefined ? '' : `, address ${hex(address)}`;
    this.describe(fault, `${FAULTS[fault][1]} (${fault}${detail})`, address);
    return FAULTS[fault][0];
  }

  /** The store has long retired, so its fault waits for its turn like an interrupt. */
  raiseImprecise(address: number): void {
    this.record('IMPRECISERR', address);
    if (this.core.nvic.isEnabled(BusFault)) this.pend(BusFault);
    else this.escalateLater();
  }

  /** Pends HardFault whatever the present priority is, so it never locks up. */
  escalateLater(): void {
    this.core.scb.HFSR.FORCED = 1;
    this.pendHardFault();
  }

  callSupervisor(): void {
    if (this.canTake(Exception.SVCall)) {
      this.core.nvic.setPending(Exception.SVCall, true);
    } else {
      this.describe('FORCED', 'an SVC while its handler cannot preempt');
      this.escalate();
    }
    if (this.core.cpu.lockup) throw ABANDONED;
  }

  /** A BKPT halts the core. With no debugger attached, it goes to the debug monitor or else to HardFault. */
  hitBreakpoint(): never {
    const { debug, nvic, scb } = this.core;
    if (debug.haltsForBreakpoint()) throw ABANDONED;
    scb.DFSR.BKPT = 1;
    if (this.canTake(DebugMonitor)) {
      nvic.setPending(DebugMonitor, true);
    } else {
      scb.HFSR.DEBUGEVT = 1;
      this.describe('DEBUGEVT', 'a BKPT with no debugger attached (DEBUGEVT)');
      this.hardFaultOrLockUp();
    }
    throw ABANDONED;
  }

  /** Gives false if that locked the core up. */
  failVectorRead(number: number, address: number): boolean {
    this.core.scb.HFSR.VECTTBL = 1;
    this.describe(
      'VECTTBL',
      `a bus error reading the ${exceptionName(number)} vector (VECTTBL, address ${hex(address)})`,
      address,
    );
    if (number <= HardFault) this.lockUp();
    else this.hardFaultOrLockUp();
    return this.core.cpu.lockup === undefined;
  }

  /** A fault that cannot be taken at once becomes a HardFault. */
  pendOrEscalate(number: number): void {
    if (this.canTake(number)) this.pend(number);
    else this.escalate();
  }

  /** Hands the fault just recorded to this handler. */
  pend(number: number): void {
    this.observer?.faulted(this.event, number);
    this.core.debug.faultPended(this.event.cause, number);
    this.core.nvic.setPending(number, true);
  }

  escalate(): void {
    if (this.core.executionPriority() >= 0) this.core.scb.HFSR.FORCED = 1;
    this.hardFaultOrLockUp();
  }

  /** The PC stays at the instruction, which runs again if an NMI comes and returns. */
  lockUp(): void {
    const { cpu } = this.core;
    this.observer?.faulted(this.event, 'lockup');
    const where = cpu.ipsr === 0 ? 'Thread mode' : `the ${exceptionName(cpu.ipsr)} handler`;
    const cause = `In ${where}, where no fault handler could take it, came ${cpu.lastFault}.`;
    cpu.lockup = { pc: this.instructionAddress, cause: cpu.hardFaultCause ? `${cause} ${cpu.hardFaultCause}` : cause };
    cpu.pc = this.instructionAddress;
    this.core.attention = true;
  }

  canTake(number: number): boolean {
    const { nvic } = this.core;
    return nvic.isEnabled(number) && nvic.preempts(number, this.core.executionPriority());
  }

  private hardFaultOrLockUp(): void {
    if (this.core.executionPriority() < 0) this.lockUp();
    else this.pendHardFault();
  }

  private pendHardFault(): void {
    const { cpu } = this.core;
    cpu.hardFaultCause = `The last HardFault came from ${cpu.lastFault}.`;
    this.pend(HardFault);
  }

  private describe(cause: FaultCause, what: string, address?: number): void {
    this.event = { cause, pc: this.instructionAddress, address: address === undefined ? undefined : address >>> 0 };
    this.core.cpu.lastFault = `${what} at ${hex(this.instructionAddress)}`;
  }
}
