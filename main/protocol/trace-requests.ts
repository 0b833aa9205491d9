import { z } from 'zod';
import { nothing } from './arguments';
import type { Result } from './result';
import { type PortContent, portFormats, traceLists, type TracePage, type TraceStatus, traceSwitches } from './trace';

/** What the trace hardware has sent. */
export const traceRequests = {
  'trace.status': nothing,
  'trace.switch': z.strictObject({ name: z.enum(traceSwitches), on: z.boolean() }),
  /** While paused: lists the instructions that led here. */
  'trace.lookBack': nothing,
  /** A variable, a peripheral, an address or a range. Empty text ends the bus trace. */
  'trace.watch': z.strictObject({ text: z.string().max(1024) }),
  /** Without a format, it is guessed from the writes. */
  'trace.port': z.strictObject({ port: z.int().min(0).max(31), format: z.enum(portFormats).optional() }),
  /** Without `from`, the last rows. */
  'trace.page': z.strictObject({
    list: z.enum(traceLists),
    from: z.int().min(0).optional(),
    count: z.int().min(1).max(500),
  }),
};

export interface TraceReplies {
  'trace.status': TraceStatus | undefined;
  'trace.switch': Result;
  'trace.lookBack': Result;
  'trace.watch': Result;
  'trace.port': PortContent | undefined;
  'trace.page': TracePage | undefined;
}
