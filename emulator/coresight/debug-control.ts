import type { Core } from '../core/core';
import type { FaultCause } from '../core/faults';
import type { Observer } from '../core/observers';
import { announceClock } from '../core/sleep';
import { bit, bits, RegisterBlock } from '../memory/registers';
import { Exception } from '../system/exception-numbers';
import { MON_STEP } from '../system/scb-layout';
import { readSelected, writeSelected } from './register-transfer';

/** At offsets in the System Control Space. DCRDR, DEMCR and DFSR are with the SCB. */
const layout = {
  DHCSR: {
    at: 0xdf0,
    fields: {
      C_DEBUGEN: bit(0, 'rw'),
      C_HALT: bit(1, 'rw'),
      C_STEP: bit(2, 'rw'),
      C_MASKINTS: bit(3, 'rw'),
      C_SNAPSTALL: bit(5, 'unmodelled'),
      S_REGRDY: bit(16, 'ro'),
      S_HALT: bit(17, 'ro'),
      S_SLEEP: bit(18, 'ro'),
      S_LOCKUP: bit(19, 'ro'),
      S_RETIRE_ST: bit(24, 'ro'),
      S_RESET_ST: bit(25, 'ro'),
    },
  },
  DCRSR: { at: 0xdf4, fields: { REGSEL: bits(6, 0, 'wo'), REGWNR: bit(16, 'wo') } },
};

/** By their bit of DFSR. */
type DebugEvent = 'HALTED' | 'BKPT' | 'DWTTRAP' | 'VCATCH' | 'EXTERNAL';

const C_HALT = 1 << 1;
const DEBUG_KEY = 0xa05f;
const CONTROL_BITS = 0x2f;
const flag = (name: keyof typeof layout.DHCSR.fields, isSet: boolean) => Number(isSet) << layout.DHCSR.fields[name].low;

/** By their bit of DEMCR. */
const CAUGHT_FAULTS = {
  VC_MMERR: ['IACCVIOL', 'DACCVIOL'],
  VC_NOCPERR: ['NOCP'],
  VC_CHKERR: ['UNALIGNED', 'DIVBYZERO'],
  VC_STATERR: ['UNDEFINSTR', 'INVSTATE', 'INVPC'],
  VC_BUSERR: ['IBUSERR', 'PRECISERR', 'IMPRECISERR'],
  VC_INTERR: ['MSTKERR', 'MUNSTKERR', 'MLSPERR', 'STKERR', 'UNSTKERR', 'LSPERR', 'VECTTBL'],
} satisfies Record<string, FaultCause[]>;
const CATCHES = Object.entries(CAUGHT_FAULTS) as [keyof typeof CAUGHT_FAULTS, FaultCause[]][];

/** Halting debug and the debug monitor's events (ARMv7-M ARM, C1.4 to C1.6). Only a power-on resets it. */
export class DebugControl implements Observer {
  readonly block;
  /** Set by the AHB-AP around an access that it makes as the debugger. */
  isProbeAccess = false;
  private readonly r;
  private readonly own;

  constructor(private readonly core: Core) {
    const state = core.state.scope({ survivesReset: true });
    this.block = new RegisterBlock('debug', layout, state);
    const { DHCSR, DCRSR } = (this.r = this.block.registers);
    this.own = state.record('debug', {
      halted: false,
      /** The core has left Debug state for one instruction. */
      stepping: false,
      /** A DWT event waits for the end of the instruction. */
      watchpoint: false,
      /** A bit for each fault handler at whose start the core will halt. */
      caught: 0,
      wasReset: false,
      instructionsAtRead: 0,
    });

    DHCSR.bind({ read: () => DHCSR.value | this.status(), write: () => undefined });
    DHCSR.onWrite((written) => written >>> 16 === DEBUG_KEY && this.control(written));
    DHCSR.onRead(() => Object.assign(this.own, { wasReset: false, instructionsAtRead: core.instructions }));
    DCRSR.onWrite(() => {
      if (!this.own.halted) return;
      if (DCRSR.REGWNR) writeSelected(core, DCRSR.REGSEL, core.scb.DCRDR.value);
      else core.scb.DCRDR.value = readSelected(core, DCRSR.REGSEL);
    });
    core.scb.DEMCR.onWrite(() => (core.attention ||= this.isMonitorStepping));
    state.onReset(() => {
      Object.assign(this.own, { halted: false, stepping: false, watchpoint: false, caught: 0, wasReset: true });
      DHCSR.C_HALT = 0;
      this.derive();
    });
    state.onRestore(() => this.derive());
  }

  get isHalted(): boolean {
    return this.own.halted;
  }

  /** Something is to happen in place of plain execution. It ends a sleep. */
  get isRequesting(): boolean {
    return (this.r.DHCSR.word.value & C_HALT) !== 0 || this.own.stepping || this.own.watchpoint;
  }

  get isMonitorStepping(): boolean {
    const { DEMCR } = this.core.scb;
    return (DEMCR.word.value & MON_STEP) !== 0 && DEMCR.MON_EN === 1 && !this.isHalting;
  }

  private get isHalting(): boolean {
    return this.r.DHCSR.C_DEBUGEN === 1;
  }

  /** Whether a debug event would now halt the core or enter the monitor. */
  get takesEvents(): boolean {
    return this.isHalting || this.core.faults.canTake(Exception.DebugMonitor);
  }

  /** A BKPT or a breakpoint of the FPB. Gives false if halting debug is off. */
  haltsForBreakpoint(): boolean {
    if (this.isHalting) this.requestHalt('BKPT');
    return this.isHalting;
  }

  /** From the DWT. It takes effect when the present instruction has ended, and is lost if nothing can take it now. */
  signalWatchpoint(): void {
    if (this.takesEvents) this.own.watchpoint = this.core.attention = true;
  }

  /** EDBGRQ, which the ETM's trigger drives. */
  signalExternal(): void {
    if (this.takesEvents) this.raise('EXTERNAL');
  }

  faultPended(cause: FaultCause, handler: number): void {
    if (!this.isHalting) return;
    const { DEMCR } = this.core.scb;
    const isCaught = CATCHES.some(([name, causes]) => DEMCR[name] === 1 && causes.includes(cause));
    if (isCaught) this.own.caught |= 1 << handler;
  }

  /** Vector catch. */
  exceptionEntered(number: number): void {
    if (number > Exception.UsageFault) return;
    const { VC_CORERESET, VC_HARDERR } = this.core.scb.DEMCR;
    const caught = this.own.caught | (VC_CORERESET << Exception.Reset) | (VC_HARDERR << Exception.HardFault);
    this.own.caught &= ~(1 << number);
    if (caught & (1 << number)) this.requestHalt('VCATCH');
  }

  /** Acts on a request, between instructions. `execute` runs one instruction. */
  serve(execute: () => void): void {
    const { own } = this;
    if (own.watchpoint) {
      own.watchpoint = false;
      this.raise('DWTTRAP');
    }
    if (this.r.DHCSR.C_HALT) this.setHalted(true);
    else if (own.stepping) this.step(execute);
  }

  /** Runs one instruction under MON_STEP. Those of the monitor itself, and of more urgent code, are not stepped. */
  stepForMonitor(execute: () => void): void {
    const isStepped = this.core.faults.canTake(Exception.DebugMonitor);
    if (this.advances(execute) && isStepped) this.pendMonitor('HALTED');
  }

  /** A step is an instruction, with the entry to a fault or an SVC that it raises, or else the entry to an interrupt. */
  private step(execute: () => void): void {
    const { core } = this;
    const isInterrupted = core.preempted;
    if (!isInterrupted && !core.cpu.lockup && !this.advances(execute)) return;
    const { winner } = core.nvic;
    if (isInterrupted || (core.preempted && winner >= Exception.HardFault && winner <= Exception.SVCall)) {
      core.faults.instructionAddress = core.cpu.pc;
      core.exceptions.enter();
    }
    this.own.stepping = false;
    if (!this.r.DHCSR.C_HALT) this.requestHalt('HALTED');
  }

  /** False if a debugger's own breakpoint, or a wait for input, kept the instruction from starting. */
  private advances(execute: () => void): boolean {
    const { core } = this;
    const [pc, cycle] = [core.cpu.pc, core.scheduler.now];
    execute();
    return core.cpu.pc !== pc || core.scheduler.now !== cycle || core.preempted || this.r.DHCSR.C_HALT === 1;
  }

  private control(written: number): void {
    const { DHCSR } = this.r;
    const [enabled, wasHalting] = [this.isProbeAccess ? written & 1 : DHCSR.C_DEBUGEN, DHCSR.C_HALT];
    DHCSR.value = enabled ? (written & CONTROL_BITS) | 1 : 0;
    if (DHCSR.C_HALT) {
      if (!wasHalting) this.requestHalt('HALTED');
    } else {
      if (this.own.halted) this.setHalted(false);
      this.own.stepping = DHCSR.C_STEP === 1;
    }
    if (!enabled) this.own.caught = 0;
    this.core.attention = true;
    this.derive();
  }

  private raise(cause: DebugEvent): void {
    if (this.isHalting) this.requestHalt(cause);
    else this.pendMonitor(cause);
  }

  private requestHalt(cause: DebugEvent): void {
    this.core.scb.DFSR[cause] = this.r.DHCSR.C_HALT = 1;
    this.core.attention = true;
  }

  private pendMonitor(cause: DebugEvent): void {
    this.core.scb.DFSR[cause] = 1;
    this.core.nvic.setPending(Exception.DebugMonitor, true);
  }

  private setHalted(halted: boolean): void {
    const { core } = this;
    Object.assign(this.own, { halted, stepping: false });
    core.cpu.lockup = undefined;
    announceClock(core);
    if (halted) core.activity.fellAsleep();
    else core.activity.woke();
  }

  private derive(): void {
    const { nvic, observers } = this.core;
    nvic.maskInterrupts(this.r.DHCSR.C_MASKINTS === 1);
    if (this.isHalting) observers.add(this);
    else observers.remove(this);
  }

  private status(): number {
    const { core, own } = this;
    const { sleep, lockup } = core.cpu;
    return (
      flag('S_REGRDY', true) |
      flag('S_HALT', own.halted) |
      flag('S_SLEEP', sleep !== 'awake' && sleep !== 'held') |
      flag('S_LOCKUP', lockup !== undefined) |
      flag('S_RETIRE_ST', core.instructions !== own.instructionsAtRead) |
      flag('S_RESET_ST', own.wasReset || sleep === 'held')
    );
  }
}
