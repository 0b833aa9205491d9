import type { HostFolder } from './semihosting/files';

/** `minimum` has two breakpoints and one watchpoint. The last two have six, two literal comparators, and four. */
export const DEBUG_LEVELS = ['none', 'minimum', 'full-without-data-matching', 'full'] as const;
export type DebugLevel = (typeof DEBUG_LEVELS)[number];

/** `itm` is the ITM, the TPIU and the DWT's packets and counters. `etm` adds the ETM. */
export const TRACE_LEVELS = ['none', 'itm', 'etm'] as const;
export type TraceLevel = (typeof TRACE_LEVELS)[number];

/** What a chip's designer chooses about the core. */
export interface CoreOptions {
  clockHz: number;
  /** External interrupt lines, 1 to 240. */
  irqs: number;
  /** 3 to 8. */
  priorityBits: number;
  fpu: boolean;
  mpu: boolean;
  bitBand: boolean;
  wic: boolean;
  bigEndian: boolean;
  /** Default `full`. */
  debug?: DebugLevel;
  /** Default `etm`, or `none` without debug. */
  trace?: TraceLevel;
  /** SysTick's reference clock. Without one, CLKSOURCE is stuck at 1. */
  sysTickReferenceHz?: number;
  /** What SysTick's CALIB reads. Default: what follows from the reference. */
  sysTickCalibration?: number;
}

export interface MemoryOptions {
  name: string;
  /** Firmware cannot store to flash. */
  kind: 'flash' | 'ram';
  /** Base and size are multiples of 32. */
  base: number;
  size: number;
  /** Other addresses at which the same bytes appear. */
  aliases?: readonly number[];
  /** The extra cycles of every fetch, load and store: 0, the default, to 15. */
  waitStates?: number;
  /** On the core's data bus alone, so neither code nor another bus master can use it. */
  coreCoupled?: boolean;
}

export type Engine = 'jit' | 'interpreter';

/** The world outside, as semihosting and diagnostics reach it. */
export interface Host {
  /** Semihosting console output. The bytes are the receiver's to keep. */
  write(bytes: Uint8Array): void;
  /** Something that the firmware's author should know. The same text may come more than once. */
  warn(message: string): void;
  /** The files that semihosting may use. Without it, there are none. */
  folder?: HostFolder;
}

export interface ProcessorOptions {
  core: CoreOptions;
  memories: readonly MemoryOptions[];
  engine: Engine;
  host: Host;
  /** How often code must be reached before the JIT translates it. Tests set 1. */
  hotThreshold?: number;
}

/** Why `run` or `step` returned. */
export type Stop =
  /** The cycle asked for is reached, or the step is done. */
  | { reason: 'limit' }
  /** Semihosting exit. Lasts until a reset. */
  | { reason: 'exit'; exitCode: number }
  /** `cause` is a sentence. Running on lets time pass, so that a watchdog or an NMI can end it. */
  | { reason: 'lockup'; pc: number; cause: string }
  /** Asleep with no event queued, so only an outside input can wake it. Time has not been advanced: see `idle`. */
  | { reason: 'asleep' }
  /** A semihosting read waits for `sendInput` or `endInput`. Time stands still meanwhile, as under a debug probe. */
  | { reason: 'input' }
  /** One of `Core.traps`, before its instruction. Running on executes it. */
  | { reason: 'breakpoint'; address: number }
  /** One of `Core.traps`, after the instruction at `pc`, or the exception entry or return, that made the access. */
  | { reason: 'watchpoint'; address: number; size: number; access: 'read' | 'write'; pc: number }
  /** By `Core.traps.requestStop`. */
  | { reason: 'requested' }
  /** In Debug state, which only a probe on the debug port ends. Time has not been advanced: see `idle`. */
  | { reason: 'halted' };

/** Cycles by cause. Always: instructions = cycles − cpi − lsu − exception − sleep + folded. */
export interface Counters {
  cycles: number;
  instructions: number;
  cpi: number;
  lsu: number;
  exception: number;
  sleep: number;
  folded: number;
}
