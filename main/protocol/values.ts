import type { SourceFrame } from '../../emulator/debugger/values/source-frames';
import type { TaskState } from '../../emulator/debugger/values/freertos';
import type { StackUse } from '../../emulator/debugger/values/stack-mark';

export type { SourceFrame, StackUse, TaskState };

export const mostWatches = 100;
export const mostPlots = 8;
export const mostExpanded = 500;
export const longestKey = 4096;

/** A line of a tree of values. */
export interface ValueRow {
  /** The same value has the same key from one stop to the next. */
  key: string;
  depth: number;
  name: string;
  type: string;
  text: string;
  /** Why there is no value, at more length than `text`. */
  problem?: string;
  /** What names it in its frame. A page of an array has none. */
  expression?: string;
  /** What names it wherever the program is, if it is a number that can be plotted. */
  plottable?: string;
  address?: number;
  size?: number;
  expandable: boolean;
  expanded: boolean;
  editable: boolean;
}

export interface ValueTrees {
  /** The cycle at which they were read. */
  cycles: number;
  inHex: boolean;
  /** The function whose locals these are. There are none while the machine runs. */
  scope: string | undefined;
  locals: ValueRow[];
  watches: ValueRow[];
  globals: ValueRow[];
  /** How many more globals match than were listed. */
  globalsLeftOut: number;
  hasDebugInfo: boolean;
  /** Damage that has been met in the debug information. */
  warning: string | undefined;
}

export interface MemoryReading {
  cycles: number;
  address: number;
  /** −1 where nothing is mapped. */
  bytes: number[];
  bigEndian: boolean;
  /** The variables and functions that lie among the bytes. */
  symbols: { name: string; address: number; size: number }[];
}

export interface PlotReading {
  expression: string;
  /** Pairs of a time and a value, which holds until the next. NaN is a value that could not be read. */
  points: Float64Array;
  /** The present value, or why there is none. */
  text: string;
  problem: string | undefined;
}

export interface TaskView {
  id: number;
  name: string;
  state: TaskState;
  priority: number;
  basePriority: number | undefined;
  stack: StackUse;
  /** Innermost first. */
  frames: SourceFrame[];
}

export interface StacksView {
  /** Undefined if the initial stack pointer is not in RAM. */
  mainStack: (StackUse & { top: number }) | undefined;
  /** Undefined if the firmware has no FreeRTOS. */
  tasks: TaskView[] | undefined;
}
