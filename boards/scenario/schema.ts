import * as z from 'zod';
import { parseCycleCount, parseDuration } from '../loader/quantities';
import { expecting, keys, oneOf, spelled } from '../loader/schema-words';

export const VARIABLE_TYPES = [
  ...(['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64'] as const),
  ...(['float', 'double'] as const),
];

const WORDS = new Map([
  ...['true', 'on', 'high', 'pressed'].map((word) => [word, 1] as const),
  ...['false', 'off', 'low', 'released'].map((word) => [word, 0] as const),
]);

/** From `-3`, `1_000`, `0xFF`, `0b101`, `75%`, or a word such as `on` for 1 and `off` for 0. */
export function parseValue(value: string | number | boolean): number | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  const text = String(value).trim().toLowerCase().replaceAll('_', '');
  const [, digits, percent] = /^(0x[\da-f]+|0b[01]+|[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?) ?(%?)$/.exec(text) ?? [];
  return digits === undefined ? WORDS.get(text) : Number(digits) / (percent ? 100 : 1);
}

/** A mean need not be whole. */
function parseBudget(value: string | number): number | undefined {
  const cycles = parseCycleCount(value) ?? parseValue(String(value).replace(/\s*cycles?$/i, ''));
  return cycles !== undefined && cycles >= 0 && /^\s*\d[^%]*$/.test(String(value)) ? cycles : undefined;
}

const text = z
  .string(expecting('text, in quotes if it looks like anything else'))
  .min(1)
  .refine((value) => !value.includes('\ufffd'), 'has bytes that are not UTF-8; save the file as UTF-8');
const scalar = z.union([z.string(), z.number(), z.boolean()], expecting('a number or a word'));
const time = spelled('a time such as 250ms', (value) => (value === 0 ? 0 : parseDuration(String(value))));
const number = spelled('a number', parseValue);
const cycles = spelled('a number of cycles', parseBudget);
const count = z.int(expecting('a whole number from 1 up')).min(1).default(1);

const limited = { within: time.optional() };
const compared = { is: scalar.optional(), atLeast: number.optional(), atMost: number.optional(), ...limited };
const budgeted = { worst: cycles.optional(), mean: cycles.optional(), ...limited };

/** By the key that tells each from the others. */
export const EXPECTATIONS = {
  console: keys({ console: text, ...limited }),
  matches: keys({ matches: text, ...limited }),
  pin: keys({ pin: text, is: scalar, ...limited }),
  part: keys({ part: text, property: text.optional(), ...compared }),
  variable: keys({
    variable: text,
    as: oneOf(VARIABLE_TYPES, `one of ${VARIABLE_TYPES.join(', ')}`).optional(),
    ...compared,
  }),
  function: keys({ function: text, calls: count, ...budgeted }),
  latency: keys({ latency: spelled("an interrupt's name or number", String), times: count, ...budgeted }),
  exit: keys({ exit: z.int(expecting('an exit status such as 0')), ...limited }),
};

export const ACTIONS = {
  wait: keys({ wait: time }),
  press: keys({ press: text, for: time.default(0.05) }),
  set: keys({ set: text, property: text.optional(), to: scalar }),
  type: keys({ type: text }),
};

/** What surrounds one of the `EXPECTATIONS`. */
export const EXPECT_STEP = keys({
  expect: z.record(z.string(), z.unknown(), expecting('a set of keys, such as { console: ready }')),
  name: text.optional(),
  ...limited,
});

export const SCENARIO = keys({
  format: z.literal(1, expecting('1, the only one that this version reads')),
  name: text.optional(),
  steps: z.array(z.unknown(), expecting('a list of steps')).min(1, 'needs at least one step'),
});

export type Action = z.output<(typeof ACTIONS)[keyof typeof ACTIONS]>;
export type ExpectationOf<Kind extends keyof typeof EXPECTATIONS> = z.output<(typeof EXPECTATIONS)[Kind]>;
export type Expectation = ExpectationOf<keyof typeof EXPECTATIONS>;
