import type { Firmware } from '../../emulator/firmware';
import { hint } from '../loader/nearest';
import type { Machine } from '../machine/machine';
import { StepProblem } from './scenario';
import { parseValue } from './schema';

/** What an expectation waits for. Looking at it changes nothing in the machine. */
export interface Condition {
  /** Such as `PD12 to be high`. */
  readonly wanted: string;
  /** `failed` means that waiting longer would not help. The first look is when its step begins. */
  look(): 'met' | 'waiting' | 'failed';
  /** What there was instead, at the last look. */
  seen(): string;
  /** Its step is over. */
  finish?(): void;
}

/** What is under test. */
export interface Subject {
  readonly machine: Machine;
  readonly firmware: Firmware;
}

export const metIf = (holds: boolean) => (holds ? 'met' : 'waiting');

/** A fault in the key `key` of an expectation. */
export const problemWith = (key: string, cause: string) => new StepProblem(['expect', key], cause);

const MOST_CHOICES_LISTED = 20;

/** The message for a name that is not among the `choices`. */
export function noSuch(what: string, name: string, choices: readonly string[]): string {
  const advice = hint(name, [...new Set(choices)]);
  const tooMany = choices.length > MOST_CHOICES_LISTED && !advice.endsWith('?');
  return `there is no ${what} "${name}"${tooMany ? '' : `; ${advice}`}`;
}

export interface Comparison {
  is?: string | number | boolean;
  atLeast?: number;
  atMost?: number;
}

/** The numbers that a comparison lets through, and its words for them. */
export function rangeOf({ is, atLeast, atMost }: Comparison): { low: number; high: number; words: string } {
  if (is !== undefined) {
    if ((atLeast ?? atMost) !== undefined) throw problemWith('is', 'give either is, or atLeast and atMost');
    const value = parseValue(is);
    if (value === undefined) throw problemWith('is', `is should be a number, on or off, not "${is}"`);
    return { low: value, high: value, words: String(is) };
  }
  const [low, high] = [atLeast ?? -Infinity, atMost ?? Infinity];
  if ((atLeast ?? atMost) === undefined) throw problemWith('is', 'say what to expect, with is, atLeast or atMost');
  if (low > high) throw problemWith('atLeast', `nothing is at least ${low} and at most ${high}`);
  const words =
    atMost === undefined ? `at least ${low}` : atLeast === undefined ? `at most ${high}` : `from ${low} to ${high}`;
  return { low, high, words };
}
