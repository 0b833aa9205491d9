import { hex } from '../hex';
import { describedFiles, type Firmware, FirmwareError, type FirmwarePart, type Segment } from './firmware';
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
  const combined: Firmware = {
    format: 'several',
    segments: join(pieces, parts),
    reserved: all.flatMap(({ reserved }) => reserved),
    entry: all[0].entry,
    bigEndian: all.some(({ bigEndian }) => bigEndian),
    symbols: new SymbolTable(
      all.flatMap(({ symbols }) => symbols.all),
      all.flatMap(({ symbols }) => symbols.marks),
    ),
    debugSections: new Map(),
    warnings: parts.flatMap(({ name, firmware }) => firmware.warnings.map((text) => `${name}: ${text}`)),
    parts,
  };
  return { ...combined, entry: (describedFiles(combined).at(0) ?? combined).entry };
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
