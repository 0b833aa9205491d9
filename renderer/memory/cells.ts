import type { MemoryReading } from '../../main/protocol/values';
import { hexDigits } from '../format';

export const addressSpace = 2 ** 32;

export const alignedDown = (address: number, size: number) => address - (address % size);

/** The most bytes, as a power of two, whose address, groups and characters fit in a row of this many characters. */
export function bytesPerRow(characters: number, group: number): number {
  const needed = (bytes: number) => 14 + (bytes / group) * (2 * group + 1) + bytes;
  return [32, 16, 8].find((bytes) => needed(bytes) <= characters) ?? 4;
}

/** Undefined where nothing is mapped, and null where the reading does not reach. */
export function byteAt(reading: MemoryReading | undefined, address: number): number | undefined | null {
  const byte = reading?.bytes[address - reading.address];
  return byte === undefined ? null : byte < 0 ? undefined : byte;
}

/** As the processor would load it. */
export function groupText(reading: MemoryReading | undefined, address: number, group: number): string {
  const pairs = Array.from({ length: group }, (_, index) => {
    const byte = byteAt(reading, address + index);
    return byte === null ? '  ' : byte === undefined ? '--' : hexDigits(byte, 2);
  });
  return (reading?.bigEndian ? pairs : pairs.reverse()).join('');
}

export function characterOf(byte: number | undefined | null): string {
  if (byte === undefined || byte === null) return ' ';
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·';
}

/** `buffer+12`. */
export function symbolAt(reading: MemoryReading | undefined, address: number): string | undefined {
  const symbol = reading?.symbols.findLast((each) => address >= each.address && address < each.address + each.size);
  return symbol && (address > symbol.address ? `${symbol.name}+${address - symbol.address}` : symbol.name);
}
