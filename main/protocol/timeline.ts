import type { Doing } from '../../emulator/profile/activity';
import type { TimeRange } from './time';

export type { Doing };

export const markNames = ['entry', 'preemption', 'tailChain', 'lateArrival', 'lazySave'] as const;
export type Mark = (typeof markNames)[number];

/** The bits of `Lane.flags`: what began in a pixel, and then why a handler was waiting there. */
export const LaneFlag = {
  entry: 1 << 0,
  preemption: 1 << 1,
  tailChain: 1 << 2,
  lateArrival: 1 << 3,
  lazySave: 1 << 4,
  pending: 1 << 5,
  preempted: 1 << 6,
} as const;

/** Any other lane has the number of its exception. */
export const threadLane = 0;
export const sleepLane = 256;
/** The lanes of an RTOS's tasks count up from here, in the order of `TimelineView.tasks`. */
export const firstTaskLane = 257;

/** Whole, even where it reaches out of view. */
export interface TimelineSpan extends TimeRange {
  doing: Doing;
  cycles: number;
  /** Of an entry: the handler that it interrupts, or 0. */
  preempts: number;
  /** Of an entry or a tail-chain: it had been begun for a less urgent exception. */
  late: boolean;
  /** Of an entry or a tail-chain: cycles from the request to the handler's first instruction. */
  latency: number | undefined;
}

export interface Lane {
  id: number;
  /** Those that are wide enough to tell apart. */
  spans: TimelineSpan[];
  /** For each pixel, the share that narrower spans take: running or asleep, and as the cost of exceptions. */
  work: Float32Array;
  overhead: Float32Array;
  flags: Uint8Array;
  /** Within the range. */
  cycles: number;
}

/** What the core did in a range, in no more detail than its pixels can show. */
export interface TimelineView {
  range: TimeRange;
  /** Earlier activity has been forgotten. */
  keptSince: number;
  lanes: Lane[];
  /** The names of those that have run. */
  tasks: string[];
  counts: Record<Mark, number>;
}
