import type { Pin } from './pin';

/** For a register that shows these pins: a plain level changes only by an event, but a pattern by itself. */
export function steadyUntil(pins: readonly Pin[]): number {
  return pins.every(({ signal }) => typeof signal === 'number') ? Infinity : 0;
}

/** Bit n is the level of pin n. */
export function levelsOf(pins: readonly Pin[]): number {
  return pins.reduce((levels, pin, index) => levels | (pin.level << index), 0) >>> 0;
}

/** Drives pin n with bit n of `levels` where `enabled` has that bit, and lets it go elsewhere. */
export function drivePort(pins: readonly Pin[], levels: number, enabled = ~0): void {
  for (let index = 0; index < pins.length; index++) {
    pins[index].drive('port', (enabled >>> index) & 1 ? (levels >>> index) & 1 : undefined);
  }
}
