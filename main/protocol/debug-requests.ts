import { z } from 'zod';
import { filePath, nothing, seconds, word } from './arguments';
import { type FaultExplanation, longestExpression, mostTraps } from './debug';
import type { Result } from './result';

const speed = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('instructions'), perSecond: z.number().min(0.1).max(10_000) }),
  /** Simulated seconds per second. */
  z.strictObject({ kind: z.literal('ratio'), ratio: z.number().min(1e-9).max(1000) }),
  z.strictObject({ kind: z.literal('unlimited') }),
]);

const index = z.int().min(0);
const line = z.int().min(1);
const expression = z.string().max(longestExpression);

const spot = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('line'),
    /** Each way in which the line table spells the file. */
    files: z.array(filePath).max(256),
    /** In the text as it stands, which is what the next image will be built from. */
    line,
    /** If the text has been edited since an image was built: where the line was then, unless it is new. */
    built: z.strictObject({ image: index, line: line.optional() }).optional(),
  }),
  z.strictObject({ kind: z.literal('address'), address: word }),
  z.strictObject({ kind: z.literal('function'), name: expression }),
]);

/** An empty condition always holds. */
const trap = { id: index, condition: expression };

const move = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal(['into', 'over', 'back']), by: z.enum(['line', 'instruction']) }),
  z.strictObject({ kind: z.literal('out') }),
  z.strictObject({ kind: z.literal('to'), spot }),
  /** To the last breakpoint or watchpoint that was passed. */
  z.strictObject({ kind: z.literal('reverse') }),
  z.strictObject({ kind: z.literal('back-to'), seconds }),
  /** `fault` counts as `debug.faults` does. */
  z.strictObject({ kind: z.literal('before-fault'), fault: index }),
]);

/** Running, stopping and going back. */
export const debugRequests = {
  'run.start': nothing,
  'run.pause': nothing,
  /** One instruction, or the entry to a handler, which the steps of `run.move` run unseen. */
  'run.step': nothing,
  'run.move': move,
  'run.reset': nothing,
  /** Pauses and resets. */
  'run.stop': nothing,
  'run.speed': speed,
  /** Replaces all that the window has set. */
  'debug.traps': z.strictObject({
    breakpoints: z.array(z.strictObject({ ...trap, spot })).max(mostTraps),
    watchpoints: z
      .array(z.strictObject({ ...trap, expression, access: z.enum(['write', 'read', 'any']) }))
      .max(mostTraps),
    /** The one in which the expression of a new watchpoint is read. */
    frame: index,
    /** They are for firmware that has just been opened. If it started without some of them, it starts again. */
    opened: z.boolean(),
  }),
  'debug.checkCondition': z.strictObject({ condition: expression }),
  'debug.options': z.strictObject({ pauseAtFaults: z.boolean(), historyMegabytes: z.int().min(16).max(4096) }),
  'debug.faults': nothing,
  /** Serves GDB on 127.0.0.1, or with no port stops. Port 0 is any that is free. */
  'debug.gdb': z.strictObject({ port: z.int().min(0).max(65_535).optional() }),
};

export interface DebugReplies {
  'run.move': Result;
  /** What is wrong with its syntax. */
  'debug.checkCondition': string | undefined;
  /** Oldest first. */
  'debug.faults': FaultExplanation[];
}
