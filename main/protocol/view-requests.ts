import { z } from 'zod';
import type { AnalyserView } from './analyser';
import { byte, bytes, name, nothing, seconds, word } from './arguments';
import type { ListingLine } from './frame';
import { maxTypedBytes } from './limits';
import type { BlockReading, BlockSummary, RegisterView } from './peripherals';
import type { PinReading } from './pins';
import type { FlameGraph, FunctionProfile, LineCosts } from './profile';
import type { Result } from './result';
import type { SampleRows } from './samples';
import { markNames, type TimelineSpan, type TimelineView } from './timeline';

const coreEdit = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('exception-pending'), number: byte, pending: z.boolean() }),
  z.strictObject({ kind: z.literal('exception-enabled'), number: byte, enabled: z.boolean() }),
  z.strictObject({ kind: z.literal('exception-priority'), number: byte, priority: byte }),
  z.strictObject({ kind: z.literal('core-register'), index: z.int().min(0).max(15), value: word }),
  z.strictObject({ kind: z.literal('fp-register'), index: z.int().min(0).max(31), value: word }),
  z.strictObject({ kind: z.literal('fpscr'), value: word }),
]);

/** Looking at the machine, and working its controls. */
export const viewRequests = {
  'frame.request': nothing,
  'console.type': z.strictObject({ bytes: bytes(maxTypedBytes) }),
  'console.end': nothing,
  'part.set': z
    .strictObject({ name, control: name.optional(), value: z.number() })
    .refine(({ control, value }) => control !== undefined || (value >= 0 && value <= 1), 'value should be from 0 to 1'),
  /** The pins of the board's headers. */
  'pins.read': nothing,
  /** With no `level`, it lets the pin go. */
  'pin.hold': z.strictObject({ name, level: z.literal([0, 1]).optional() }),
  'peripheral.list': nothing,
  'peripheral.describe': z.strictObject({ name }),
  'peripheral.read': z.strictObject({ name }),
  'peripheral.write': z.strictObject({ block: name, register: name, field: name.optional(), value: word }),
  'analyser.probe': z.strictObject({ pin: name, attached: z.boolean() }),
  'analyser.pins': nothing,
  /** Periods are measured in `measured`, or else in the whole range. */
  'analyser.read': z
    .strictObject({
      from: seconds,
      to: seconds,
      pixels: z.int().min(1).max(16384),
      measured: z.strictObject({ from: seconds, to: seconds }).optional(),
    })
    .refine(({ from, to }) => from < to, 'The range is empty'),
  'analyser.export': nothing,
  'core.edit': coreEdit,
  'code.list': z.strictObject({ address: word, before: byte, after: byte }),
  /** `span` is in simulated seconds, and `auto` suits it to the speed. With no `end`, it follows the run. */
  'performance.watch': z.strictObject({ span: z.union([seconds, z.enum(['auto', 'all'])]), end: seconds.optional() }),
  /** In all the detail that is kept. */
  'performance.read': z.strictObject({ from: seconds, to: seconds }),
  'timeline.read': z
    .strictObject({ from: seconds, to: seconds, pixels: z.int().min(1).max(16384) })
    .refine(({ from, to }) => from < to, 'The range is empty'),
  'timeline.find': z.strictObject({ mark: z.enum(markNames), seconds, direction: z.enum(['earlier', 'later']) }),
  /** Starts the profile afresh, or stops it. */
  'profile.restart': z.strictObject({ enabled: z.boolean() }),
  /** `unrun` adds the functions that have not run. */
  'profile.functions': z.strictObject({ unrun: z.boolean() }),
  'profile.calls': z.strictObject({ focus: z.array(z.int().min(-1).max(0xffffffff)).max(256) }),
  'profile.lines': z.strictObject({ file: name }),
  'stopwatch.zero': nothing,
};

export interface ViewReplies {
  'part.set': Result;
  'pins.read': PinReading[] | undefined;
  'pin.hold': Result;
  'peripheral.list': BlockSummary[] | undefined;
  'peripheral.describe': RegisterView[] | undefined;
  'peripheral.read': BlockReading | undefined;
  'peripheral.write': Result;
  'analyser.probe': Result;
  'analyser.pins': string[];
  'analyser.read': AnalyserView | undefined;
  /** As a value change dump. */
  'analyser.export': string | undefined;
  'core.edit': Result;
  'code.list': ListingLine[];
  'performance.read': SampleRows | undefined;
  'timeline.read': TimelineView | undefined;
  'timeline.find': TimelineSpan | undefined;
  'profile.functions': FunctionProfile | undefined;
  'profile.calls': FlameGraph | undefined;
  'profile.lines': LineCosts[] | undefined;
}
