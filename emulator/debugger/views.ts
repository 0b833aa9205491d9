import type { Spread } from '../profile/activity';

/** Plain data for display, read without side effects. Words are unsigned. */

export interface CoreView {
  /** R0 to R12, SP, LR, PC. */
  r: number[];
  xpsr: number;
  msp: number;
  psp: number;
  primask: number;
  faultmask: number;
  basepri: number;
  control: number;
  mode: 'thread' | 'handler';
  privileged: boolean;
  sleeping: boolean;
}

/** Why a pending exception is not being taken. `next` means that nothing holds it: it is taken when the core runs. */
export type WaitReason =
  | { kind: 'disabled' | 'primask' | 'faultmask' | 'basepri' | 'next' }
  /** An active handler of the same or a more urgent group priority, or a pending exception that goes first. */
  | { kind: 'active' | 'outranked'; by: number };

export interface ExceptionView {
  /** The exception number: IRQ n is 16 + n. */
  number: number;
  /** The architecture's name, or `IRQ n`. */
  name: string;
  /** The priority byte; −2 for NMI and −1 for HardFault. */
  priority: number;
  /** The priority's two parts under PRIGROUP, each shifted down to count 0, 1, 2... */
  group: number;
  subPriority: number;
  enabled: boolean;
  pending: boolean;
  active: boolean;
  canDisable: boolean;
  canPend: boolean;
  canReprioritise: boolean;
  /** The address in the vector table, without its Thumb bit. */
  handler: number | undefined;
  /** Times taken since power-on. */
  entries: number;
  latency: Spread | undefined;
  duration: Spread | undefined;
  waiting: WaitReason | undefined;
}

export interface NvicView {
  /** Every exception but Reset, most urgent first. */
  exceptions: ExceptionView[];
  /** Active exceptions, outermost first. */
  nesting: number[];
  priorityBits: number;
  priorityGroup: number;
  /** The strongest mask that is set: it holds off each exception whose `priority` is this or greater. */
  mask: { register: 'PRIMASK' | 'FAULTMASK' | 'BASEPRI'; priority: number } | undefined;
}

export interface FpuView {
  present: boolean;
  /** CPACR allows the running code to use it. */
  enabled: boolean;
  /** The bits of S0 to S31. */
  s: number[];
  fpscr: number;
  /** CONTROL.FPCA. */
  contextActive: boolean;
  /** FPCCR.ASPEN, LSPEN and LSPACT, and FPCAR. */
  automaticStacking: boolean;
  lazyStacking: boolean;
  lazySavePending: boolean;
  reservedFrame: number;
}

export interface DisassembledLine {
  address: number;
  /** One or two. */
  halfwords: number[];
  mnemonic: string;
  operands: string;
  /** The address that a branch goes to or a literal comes from. */
  target: number | undefined;
}

export type SpecialRegister = 'xpsr' | 'msp' | 'psp' | 'primask' | 'basepri' | 'faultmask' | 'control';

/** A change that a user makes from outside. Plain data, so that it can be logged and replayed. */
export type CoreEdit =
  | { kind: 'exception-pending'; number: number; pending: boolean }
  | { kind: 'exception-enabled'; number: number; enabled: boolean }
  | { kind: 'exception-priority'; number: number; priority: number }
  | { kind: 'core-register'; index: number; value: number }
  /** At any privilege. The xPSR keeps its exception number. */
  | { kind: 'special-register'; name: SpecialRegister; value: number }
  | { kind: 'fp-register'; index: number; value: number }
  | { kind: 'fpscr'; value: number };
