import { z } from 'zod';
import { nothing } from './arguments';

const speed = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('instructions'), perSecond: z.number().min(0.1).max(10_000) }),
  /** Simulated seconds per second. */
  z.strictObject({ kind: z.literal('ratio'), ratio: z.number().min(1e-9).max(1000) }),
  z.strictObject({ kind: z.literal('unlimited') }),
]);

/** Running, stopping and going back. */
export const debugRequests = {
  'run.start': nothing,
  'run.pause': nothing,
  'run.step': nothing,
  'run.reset': nothing,
  'run.speed': speed,
};

export interface DebugReplies {}
