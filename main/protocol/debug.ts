import type { Place } from '../../emulator/debugger/faults/explanation';

export type { BacktraceEntry, FaultExplanation, FaultKind } from '../../emulator/debugger/faults/explanation';
export type { Place };

export const defaultHistoryMegabytes = 256;
export const mostTraps = 1000;
export const longestExpression = 1024;

export interface WatchpointHit {
  kind: 'watchpoint';
  id: number;
  expression: string;
  access: 'read' | 'write';
  /** The value before and after the access. */
  old: string;
  value: string;
  /** The instruction that made it. */
  by: Place;
  /** Why its condition could not be worked out. */
  problem: string | undefined;
}

/** Why the machine has come to rest. */
export type StopCause =
  | { kind: 'paused' | 'reset' | 'stepped' | 'stepped-back' | 'arrived' | 'went-back' | 'history-start' }
  /** An exit or a failure: the `Condition` says which. */
  | { kind: 'ended' }
  /** Before a BKPT of the firmware's own. */
  | { kind: 'bkpt' }
  /** By a debugger outside the window. */
  | { kind: 'outside' }
  | { kind: 'breakpoint'; id: number; problem: string | undefined }
  | WatchpointHit
  | { kind: 'fault'; outcome: string; blamed: Place };

/** What has become of one of the window's breakpoints or watchpoints. */
export interface TrapState {
  id: number;
  /** Where it is set. It is nowhere if the firmware has no such place. */
  addresses: number[];
  /** Of a watchpoint, in bytes. */
  length?: number;
  /** The line that the first address belongs to, in the source as it was built. */
  file?: string;
  line?: number;
  /** Why it is not set, or what is wrong with its condition. */
  problem?: string;
}

export interface StackEntry extends Place {
  /** Its code lies within that of the next entry. */
  inlined: boolean;
  /** The exception that stopped it, where the entry before is that exception's handler. */
  interruptedBy: string | undefined;
}

export interface HistoryView {
  /** The earliest simulated time that can be gone back to. */
  since: number;
  bytes: number;
  budget: number;
}

export interface GdbView {
  /** Undefined unless it is listening. */
  port: number | undefined;
  connected: boolean;
  /** Why it cannot listen. */
  problem: string | undefined;
}

export interface DebugView {
  /** Changes when other code is loaded, and not at a reset. */
  image: number;
  /** Undefined while running. */
  stop: StopCause | undefined;
  /** While going back: the share of the history that has been searched. */
  searched: number | undefined;
  /** Innermost first. It is empty while running, except in slow motion. */
  stack: StackEntry[];
  /** So many of those are inlined calls that begin at the PC, and are shown as not yet entered. */
  hiddenFrames: number;
  traps: TrapState[];
  history: HistoryView;
  faultCount: number;
  gdb: GdbView;
}
