import { hex } from '../hex';
import { type Firmware, FirmwareError, type FirmwarePart, type Segment } from './firmware';
import { Pieces } from './pieces';
import { linkedAddressOf } from './raw';
import { SymbolTable } from './symbols';

/** Several files as one image, such as a boot loader and an application. */
export function combine(parts: readonly FirmwarePart[]): Firmware {
  const pieces = new Pieces((index) => parts[index].name);
  const all = parts.map(({ firmware }) => firmware);
  all.forEach(({ segments }, index) => segments.forEach(({ address, bytes }) => pieces.add(address, bytes, index)));
  const elves = parts.filter(({ firmware }) => firmware.format === 'elf');
  const [big, little] = [true, false].map((order) => elves.find(({ firmware }) => firmware.bigEndian === order));
  if (big && little) throw new FirmwareError(`${big.name} is big-endian, and ${little.name} is not`);
  // An application lies above its boot loader, and is what is usually being debugged.
  const described = all
    .filter(({ debugSections }) => debugSections.size > 0)
    .sort((a, b) => a.segments[0].address - b.segments[0].address);
  return {
    format: 'several',
    segments: join(pieces, parts),
    reserved: all.flatMap(({ reserved }) => reserved),
    entry: (described.at(-1) ?? all[0]).entry,
    bigEndian: all.some(({ bigEndian }) => bigEndian),
    symbols: new SymbolTable(all.flatMap(({ symbols }) => symbols.all)),
    debugSections: described.at(-1)?.debugSections ?? new Map(),
    warnings: parts.flatMap(({ name, firmware }) => firmware.warnings.map((text) => `${name}: ${text}`)),
    parts,
  };
}

function join(pieces: Pieces, parts: readonly FirmwarePart[]): Segment[] {
  try {
    return pieces.segments();
  } catch (error) {
    const floating = parts.findLast(({ firmware }) => firmware.floats);
    if (!floating || !(error instanceof FirmwareError)) throw error;
    const address = linkedAddressOf(floating.firmware);
    const example = `${floating.name}@${address === undefined ? 'ADDRESS' : hex(address)}`;
    throw new FirmwareError(
      `${error.message}. A raw image goes at the start of flash unless it is given an address, as in ${example}`,
    );
  }
}
