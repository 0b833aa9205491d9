import type { Pin } from '../pins/pin';
import { levelsOf } from '../pins/port';
import type { Part } from './part';

export const PINS_IN_A_DIGIT = 8;

/** Every segment has a pin of its own: the digits are not multiplexed. */
export function sevenSegment(pins: readonly Pin[], digitCount: number): Part {
  const digits = Array.from({ length: digitCount }, (_, digit) =>
    pins.slice(digit * PINS_IN_A_DIGIT, (digit + 1) * PINS_IN_A_DIGIT),
  );
  return { watch: () => () => ({ type: 'seven-segment', digits: digits.map(levelsOf) }) };
}
