import { type FirmwareFile, unbundle } from './bundle';
import { combine } from './combine';
import { parseElf } from './elf';
import { type Firmware, FirmwareError } from './firmware';
import { formatOf, mistakeIn, textOf } from './identify';
import { parseIntelHex } from './intel-hex';
import { parseRaw } from './raw';
import { parseSRecords } from './s-record';
import { parseUf2 } from './uf2';

export { bundle, type FirmwareFile } from './bundle';
export { LineTable, type SourceLine } from './dwarf/line-table';
export { type Firmware, FirmwareError, initialVectors, vectorTableOf, type Segment } from './firmware';
export { type FirmwareSymbol, SymbolTable } from './symbols';

const READERS = {
  elf: { kind: 'an ELF file', parse: parseElf },
  uf2: { kind: 'a UF2 file', parse: parseUf2 },
  hex: { kind: 'Intel HEX', parse: (bytes: Uint8Array) => parseIntelHex(textOf(bytes)) },
  srec: { kind: 'made of S-records', parse: (bytes: Uint8Array) => parseSRecords(textOf(bytes)) },
};

/**
 * Reads a firmware file, or a `bundle` of them, telling each format from the content. Whatever the bytes, it throws
 * only `FirmwareError`.
 */
export function parseFirmware(bytes: Uint8Array): Firmware {
  const files = unbundle(bytes);
  if (files === undefined) return parseFile(bytes);
  if (files.length === 1) return parseFile(files[0].bytes, files[0].address);
  const parts = files.map((file) => ({ name: file.name, firmware: parseAmongOthers(file) }));
  return combine(parts);
}

function parseFile(bytes: Uint8Array, address?: number): Firmware {
  if (bytes.length === 0) throw new FirmwareError('The file is empty');
  const format = formatOf(bytes);
  if (format !== 'raw') {
    const { kind, parse } = READERS[format];
    if (address === undefined) return parse(bytes);
    throw new FirmwareError(`The file is ${kind}, so it has its own addresses. Only a raw image can be given one`);
  }
  // With an address it may be any data at all, such as a font or a file system.
  const mistake = address === undefined ? mistakeIn(bytes) : undefined;
  if (mistake !== undefined) throw new FirmwareError(`The file is ${mistake}`);
  return parseRaw(bytes, address);
}

function parseAmongOthers({ name, bytes, address }: FirmwareFile): Firmware {
  try {
    return parseFile(bytes, address);
  } catch (error) {
    throw error instanceof FirmwareError ? new FirmwareError(`${name}: ${error.message}`) : error;
  }
}
