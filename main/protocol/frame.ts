import type { CoreView, DisassembledLine, ExceptionView, FpuView, NvicView } from '../../emulator/debugger/views';
import type { PartState } from './board';
import type { DebugView } from './debug';
import type { InstructionCost } from './profile';
import type { Speed } from './requests';
import type { Sample, SampleRows } from './samples';
import type { ClockRate } from './time';

export type { CoreEdit, CoreView, FpuView, WaitReason } from '../../emulator/debugger/views';

/** What the firmware is doing, whether or not time is passing. */
export type Condition =
  | { kind: 'executing' }
  /** Nothing is due, so only the user can wake it. */
  | { kind: 'asleep' }
  /** A semihosting read waits for the console. */
  | { kind: 'input' }
  | { kind: 'exited'; exitCode: number }
  | { kind: 'lockup'; pc: number; cause: string }
  /** A fault of the emulator's own. */
  | { kind: 'failed'; message: string };

export interface Status {
  running: boolean;
  condition: Condition;
  /** Counts the times that the machine has come to rest. */
  stopCount: number;
  speed: Speed;
  profiling: boolean;
  clockHz: number;
  seconds: number;
  cycles: number;
  /** Measured over the last second or so: simulated seconds per second, and cycles per instruction. */
  rate: number | undefined;
  cpi: number | undefined;
}

/** An exception under the name that the board gives it. */
export interface NamedException extends ExceptionView {
  handlerName: string | undefined;
}

export interface NamedNvicView extends NvicView {
  exceptions: NamedException[];
}

export interface ListingLine extends DisassembledLine {
  /** The symbol that starts here. */
  label: string | undefined;
  /** `target` as `symbol+offset`. */
  targetName: string | undefined;
  cost: InstructionCost | undefined;
}

export interface PerformanceView {
  /** They cover the range that is being watched. */
  rows: SampleRows;
}

export interface DwtCounter {
  name: 'CYCCNT' | 'CPICNT' | 'EXCCNT' | 'SLEEPCNT' | 'LSUCNT' | 'FOLDCNT';
  /** As firmware would read it now. */
  value: number;
  enabled: boolean;
  /** Of the events that it counts, since power-on, whether or not it was enabled. */
  total: number;
}

export interface StopwatchView {
  /** Since the machine last left a stop. */
  lap: Sample;
  /** Since power-on, or since it was zeroed. */
  total: Sample;
}

/** The inside of the processor at one cycle. */
export interface Inspection {
  status: Status;
  debug: DebugView;
  core: CoreView;
  /** The PC as `symbol+offset`. */
  location: string | undefined;
  nvic: NamedNvicView;
  fpu: FpuView;
  performance: PerformanceView;
  dwt: DwtCounter[];
  stopwatch: StopwatchView;
  /** The latest few, oldest first. */
  clockRates: ClockRate[];
}

export interface ConsoleChunk {
  bytes: Uint8Array;
  /** Bytes before these that were dropped, because the firmware printed faster than the window reads. */
  skipped: number;
}

/** All that changed since the last frame. */
export interface Frame {
  /** Counts power-ons. When it changes, nothing from earlier frames holds. */
  run: number;
  /** By part name. */
  parts: Record<string, PartState>;
  /** The machine has gone back past some of the console's text, which is now sent again from its beginning. */
  consoleRestarts: boolean;
  console: ConsoleChunk | undefined;
  warnings: string[];
  /** Explanations of faults, whole, a line each. Like the warnings, they come after `console`. */
  faultLines: string[];
  /** Numbers cannot be read at the frame rate, so while running only some frames carry one. */
  inspection: Inspection | undefined;
}
