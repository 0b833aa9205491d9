import { SP } from '../isa/instruction';
import { Layout, type LinearMemory } from '../memory/linear-memory';
import { REFILLED } from '../timing/pipeline';

/** The words of `Cpu.status`. The flags are kept in the form that is cheapest to produce. */
export const Status = {
  /** Z is set when this word is 0. */
  nonZero: 0,
  /** −1 or 0. */
  negative: 1,
  carry: 2,
  overflow: 3,
  saturated: 4,
  /** GE, with each of its four bits spread over a byte. */
  greaterOrEqual: 5,
  fpscr: 6,
  primask: 7,
  basepri: 8,
  faultmask: 9,
  exclusive: 10,
  ipsr: 11,
  control: 12,
  /** The stack pointer that is not in `r`. */
  otherSp: 13,
} as const;

export const CONTROL_NPRIV = 1;
export const CONTROL_SPSEL = 2;
export const CONTROL_FPCA = 4;

export const APSR_FLAGS = 0xf800_0000;
export const APSR_GE = 0x000f_0000;
export const IPSR_MASK = 0x1ff;
const THUMB_BIT = 1 << 24;

/** `exit` is a sleep on exit, with the last handler's frame still on the stack. Only a reset ends `held`. */
export type Sleep = 'awake' | 'wfi' | 'wfe' | 'exit' | 'held';

/** The SLEEPING and SLEEPDEEP outputs, on which a chip's power controller acts. */
export type SleepDepth = 'awake' | 'light' | 'deep';

/** The core's own registers. Those that translated code works on lie in linear memory. */
export class Cpu {
  /** R0 to R14. The PC is `pc`. */
  readonly r: Int32Array;
  readonly s: Int32Array;
  readonly status: Int32Array;
  /** The address of the next instruction to run. */
  pc = 0;
  thumb = true;
  /** EPSR's IT bits. With a low nibble of 0, the high nibble is ICI: where an interrupted LDM or STM goes on. */
  itState = 0;
  eventRegister = false;
  sleep: Sleep = 'awake';
  /** The core's clock is stopped, and the WIC watches the interrupt lines. */
  deepSleep = false;
  sleepDepth: SleepDepth = 'awake';
  /** A bit for each thing outside that keeps the core waiting. */
  stalls = 0;
  /** The EXC_RETURN of a sleep on exit. */
  postponedReturn = 0;
  pipeline = REFILLED;
  /** The cycle at which a VDIV or VSQRT lets go of the FPU. */
  fpuFreeAt = 0;
  /** Why the core is locked up and where, if it is. */
  lockup: { pc: number; cause: string } | undefined = undefined;
  /** Words for explaining a lockup. */
  lastFault = '';
  hardFaultCause = '';
  exitCode: number | undefined = undefined;
  resetRequested = false;

  constructor(linear: LinearMemory) {
    this.r = linear.words(Layout.r, 15);
    this.s = linear.words(Layout.s, 32);
    this.status = linear.words(Layout.status, Object.keys(Status).length);
    this.status[Status.nonZero] = 1;
  }

  get ipsr(): number {
    return this.status[Status.ipsr];
  }

  set ipsr(value: number) {
    this.status[Status.ipsr] = value;
  }

  get control(): number {
    return this.status[Status.control];
  }

  set control(value: number) {
    this.status[Status.control] = value;
  }

  get otherSp(): number {
    return this.status[Status.otherSp];
  }

  set otherSp(value: number) {
    this.status[Status.otherSp] = value;
  }

  get privileged(): boolean {
    return this.ipsr !== 0 || (this.control & CONTROL_NPRIV) === 0;
  }

  get msp(): number {
    return this.control & CONTROL_SPSEL ? this.otherSp : this.r[SP];
  }

  set msp(value: number) {
    if (this.control & CONTROL_SPSEL) this.otherSp = value & ~3;
    else this.r[SP] = value & ~3;
  }

  get psp(): number {
    return this.control & CONTROL_SPSEL ? this.r[SP] : this.otherSp;
  }

  set psp(value: number) {
    if (this.control & CONTROL_SPSEL) this.r[SP] = value & ~3;
    else this.otherSp = value & ~3;
  }

  selectStack(process: boolean): void {
    if (process === ((this.control & CONTROL_SPSEL) !== 0)) return;
    const sp = this.r[SP];
    this.r[SP] = this.otherSp;
    this.otherSp = sp;
    this.control ^= CONTROL_SPSEL;
  }

  get apsr(): number {
    const { status } = this;
    const ge = Math.imul(status[Status.greaterOrEqual] & 0x0804_0201, 0x0101_0101) >>> 24;
    return (
      (status[Status.negative] & (1 << 31)) |
      (status[Status.nonZero] === 0 ? 1 << 30 : 0) |
      (status[Status.carry] << 29) |
      (status[Status.overflow] << 28) |
      (status[Status.saturated] << 27) |
      (ge << 16)
    );
  }

  setResultFlags(result: number): void {
    this.status[Status.nonZero] = result;
    this.status[Status.negative] = result >> 31;
  }

  /** From bits 31 to 28. */
  setNzcv(value: number): void {
    const { status } = this;
    status[Status.negative] = value >> 31;
    status[Status.nonZero] = value & (1 << 30) ? 0 : (value >> 31) | 1;
    status[Status.carry] = (value >>> 29) & 1;
    status[Status.overflow] = (value >>> 28) & 1;
  }

  /** `parts` is APSR_FLAGS, APSR_GE or both. */
  setApsr(value: number, parts: number): void {
    if (parts & APSR_FLAGS) {
      this.setNzcv(value);
      this.status[Status.saturated] = (value >>> 27) & 1;
    }
    if (parts & APSR_GE) {
      const bitInEachByte = Math.imul((value >>> 16) & 15, 0x0020_4081) & 0x0101_0101;
      this.status[Status.greaterOrEqual] = Math.imul(bitInEachByte, 0xff);
    }
  }

  get xpsr(): number {
    const epsr = (this.thumb ? THUMB_BIT : 0) | ((this.itState & 3) << 25) | ((this.itState >> 2) << 10);
    return this.apsr | epsr | this.ipsr;
  }

  set xpsr(value: number) {
    this.setApsr(value, APSR_FLAGS | APSR_GE);
    this.thumb = (value & THUMB_BIT) !== 0;
    this.itState = ((value >>> 25) & 3) | ((value >>> 8) & 0xfc);
    this.ipsr = value & IPSR_MASK;
  }

  /** A branch whose lowest bit gives the instruction set. Without it, the next instruction faults. */
  interwork(target: number): void {
    this.thumb = (target & 1) !== 0;
    this.pc = (target & ~1) >>> 0;
  }

  passes(condition: number): boolean {
    return condition >= 14 || this.holds(condition >> 1) !== ((condition & 1) === 1);
  }

  /** EQ, CS, MI, VS, HI, GE and GT. */
  private holds(test: number): boolean {
    const { status } = this;
    switch (test) {
      case 0:
        return status[Status.nonZero] === 0;
      case 1:
        return status[Status.carry] === 1;
      case 2:
        return status[Status.negative] < 0;
      case 3:
        return status[Status.overflow] === 1;
      case 4:
        return status[Status.carry] === 1 && status[Status.nonZero] !== 0;
      default:
        return (
          status[Status.negative] >>> 31 === status[Status.overflow] && (test === 5 || status[Status.nonZero] !== 0)
        );
    }
  }
}
