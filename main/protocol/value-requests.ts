import { z } from 'zod';
import { filePath, nothing, seconds, word } from './arguments';
import type { Result } from './result';
import { longestKey, mostExpanded, mostPlots, mostWatches } from './values';
import type { MemoryReading, PlotReading, StacksView, ValueRow, ValueTrees } from './values';

const expression = z.string().max(longestKey);
/** An index into the call stack. While the machine runs, every frame has only the globals. */
const frame = z.union([z.int().min(0).max(100_000), z.literal('globals')]);
const line = z.int().min(0);

/** The firmware's variables and memory. */
export const valueRequests = {
  'values.read': z.strictObject({
    frame,
    inHex: z.boolean(),
    /** The keys of the rows that are open. */
    expanded: z.array(z.string().max(longestKey)).max(mostExpanded),
    watches: z.array(expression).max(mostWatches),
    /** Only the globals whose names hold this text, or none. */
    filter: expression.optional(),
  }),
  /** An expression in the source: in one of `files`, and in the function that spans `lines`. */
  'values.hover': z.strictObject({
    expression,
    frame,
    inHex: z.boolean(),
    files: z.array(filePath).max(100),
    lines: z.tuple([line, line]).optional(),
  }),
  'values.assign': z.strictObject({ frame, to: expression, from: expression }),
  /** Where a pointer points, where another variable is, or else the number itself. */
  'memory.find': z.strictObject({ frame, expression }),
  'memory.read': z.strictObject({ address: word, length: z.int().min(0).max(16_384) }),
  'memory.write': z.strictObject({ address: word, size: z.literal([1, 2, 4]), value: word }),
  /** They are recorded from now on, and from each later power-on. */
  'plots.choose': z.strictObject({ expressions: z.array(expression).max(mostPlots) }),
  'plots.read': z.strictObject({ from: seconds, to: seconds, columns: z.int().min(1).max(16_384) }),
  'stacks.read': nothing,
};

export interface ValueReplies {
  'values.read': ValueTrees | undefined;
  /** The value and its parts. None if it has no value there. */
  'values.hover': ValueRow[];
  'values.assign': Result;
  'memory.find': { address: number; size: number } | { problem: string } | undefined;
  'memory.read': MemoryReading | undefined;
  'memory.write': Result;
  'plots.read': PlotReading[] | undefined;
  'stacks.read': StacksView | undefined;
}
