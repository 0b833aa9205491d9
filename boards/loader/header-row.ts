import type { HeaderPosition } from '../board';
import { parsePin, pinName } from '../pins/pin-names';

const MOST_POSITIONS = 64;

/** From `GND PA5 D12=PA6 -`. A word that names no pin is only printed, and `-` is not connected. */
export function parseHeaderRow(value: string | number): HeaderPosition[] | undefined {
  const words = String(value).trim().split(/\s+/);
  if (words.length > MOST_POSITIONS) return undefined;
  const positions: HeaderPosition[] = [];
  for (const word of words) {
    const [, label, wiredTo] = /^([^=]+)(?:=(.+))?$/.exec(word) ?? [];
    if (label === undefined) return undefined;
    const pin = parsePin(wiredTo ?? label);
    if (wiredTo !== undefined && pin === undefined) return undefined;
    positions.push(pin ? { label, pin: pinName(pin) } : { label: label === '-' ? '' : label });
  }
  return positions;
}
