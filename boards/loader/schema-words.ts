// What the schemas of board, scenario and project files are written in, so that their messages read alike.
import * as z from 'zod';
import { hint } from './nearest';

export function shown(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a set of keys';
  return typeof value === 'string' ? `"${value.slice(0, 60)}"` : String(value);
}

export const complaint = (wanted: string, input: unknown) =>
  input === undefined ? `is missing; it should be ${wanted}` : `should be ${wanted}, not ${shown(input)}`;

/** Every message follows the name of the value: "uart0.base should be...". */
export const expecting = (wanted: string) => ({ error: ({ input }: { input?: unknown }) => complaint(wanted, input) });

/** A value that people spell in several ways. */
export function spelled<T>(wanted: string, parse: (value: string | number) => T | undefined) {
  return z.union([z.string(), z.number()], expecting(wanted)).transform((input, context) => {
    const value = parse(input);
    if (value !== undefined) return value;
    context.issues.push({ code: 'custom', message: complaint(wanted, input), input });
    return z.NEVER;
  });
}

/** One of `choices`, in either letter case. */
export function oneOf<const Choices extends readonly string[]>(choices: Choices, wanted: string) {
  return z.preprocess(
    (value) => (typeof value === 'string' ? value.toLowerCase() : value),
    z.enum(choices, expecting(wanted)),
  );
}

export function keys<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key "${issue.keys[0]}"; ${hint(issue.keys[0], Object.keys(shape))}`
        : complaint('a set of keys', issue.input),
  });
}

export function between(low: number, high: number) {
  return z
    .number(expecting(`a number from ${low} to ${high}`))
    .min(low)
    .max(high);
}

export function whole(low: number, high: number) {
  return z
    .int(expecting(`a whole number from ${low} to ${high}`))
    .min(low)
    .max(high);
}

export function within(value: number | undefined, low: number, high: number): number | undefined {
  return value !== undefined && value >= low && value <= high ? value : undefined;
}
