import { ByteReader } from './byte-reader';
import { readDebugSections } from './elf-debug-sections';
import { hasBytes, isAllocated, readSections, readSymbols, type Section } from './elf-sections';
import { type Firmware, FirmwareError, type Segment } from './firmware';
import { SymbolTable } from './symbols';

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const HEADER_SIZE = 52;
const PROGRAM_HEADER_SIZE = 32;
/** Far above any real link, and low enough that matching sections to segments stays quick. */
const MOST_SEGMENTS = 1024;
const MOST_LOADED_BYTES = 256 * 2 ** 20;
const LARGEST_PAGE = 0x1_0000;
const ELFCLASS32 = 1;
const ELFDATA2MSB = 2;
const ET_REL = 1;
const ET_EXEC = 2;
const ET_DYN = 3;
const EM_ARM = 40;
const PT_LOAD = 1;
const PT_INTERP = 3;
const OTHER_MACHINES: Record<number, string | undefined> = {
  3: 'x86',
  8: 'MIPS',
  62: 'x86-64',
  83: 'AVR',
  94: 'Xtensa',
  183: 'AArch64',
  243: 'RISC-V',
};

interface LoadHeader {
  index: number;
  offset: number;
  virtual: number;
  physical: number;
  fileSize: number;
  memorySize: number;
}

/** A file cut off inside the magic number counts, so that it is reported as truncated. */
export function isElf(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => index >= bytes.length || bytes[index] === byte);
}

export function parseElf(bytes: Uint8Array): Firmware {
  const file = new ByteReader(bytes, bytes[5] === ELFDATA2MSB);
  checkHeader(file.window(0, HEADER_SIZE, 'the ELF header'));
  const warnings: string[] = [];
  let sections: Section[] = [];
  let symbols = new SymbolTable([]);
  let debugSections = new Map<string, ByteReader>();
  let missing = 'symbols';
  try {
    sections = readSections(file);
    symbols = readSymbols(file, sections);
    missing = 'source lines';
    debugSections = readDebugSections(file, sections, warnings);
  } catch (error) {
    if (!(error instanceof FirmwareError)) throw error;
    warnings.push(`${error.message}. It runs without ${missing}`);
  }
  const headers = readLoadHeaders(file);
  const allocated = sections.filter(isAllocated);
  const segments = readSegments(file, headers, allocated.filter(hasBytes));
  if (segments.length === 0) throw new FirmwareError('The file has nothing to load: no segment holds any bytes');
  const { bigEndian } = file;
  return {
    format: 'elf',
    segments,
    // A segment of Keil's counts its RAM as if that followed its flash, so sections are the better guide.
    reserved:
      allocated.length > 0 ? allocated : headers.map((each) => ({ address: each.virtual, size: each.memorySize })),
    entry: file.u32(24),
    bigEndian,
    symbols,
    debugSections,
    warnings,
  };
}

function checkHeader(header: ByteReader): void {
  const [type, machine] = [header.u16(16), header.u16(18)];
  if (machine !== EM_ARM) {
    throw new FirmwareError(`The file is built for ${OTHER_MACHINES[machine] ?? `machine ${machine}`}, not 32-bit Arm`);
  }
  if (header.u8(4) !== ELFCLASS32) throw new FirmwareError('The file is not a 32-bit ELF file');
  if (type === ET_REL) throw new FirmwareError('The file is an object file that has not been linked');
  if (type !== ET_EXEC && type !== ET_DYN) {
    throw new FirmwareError(`The file is not an executable: its ELF type is ${type}`);
  }
}

function readLoadHeaders(file: ByteReader): LoadHeader[] {
  const [offset, size, count] = [file.u32(28), file.u16(42), file.u16(44)];
  if (count > 0 && size < PROGRAM_HEADER_SIZE) {
    throw new FirmwareError(`The file is damaged: its program headers are ${size} bytes`);
  }
  if (count > MOST_SEGMENTS) throw new FirmwareError(`The file has ${count} segments; the limit is ${MOST_SEGMENTS}`);
  return file.table(offset, count, size, 'the program headers').flatMap((header, index) => {
    if (header.u32(0) === PT_INTERP && file.u16(16) === ET_DYN) {
      throw new FirmwareError('The file is a program for an operating system such as Linux, not firmware');
    }
    if (header.u32(0) !== PT_LOAD) return [];
    const [offset, virtual, physical, fileSize, memorySize] = [4, 8, 12, 16, 20].map((at) => header.u32(at));
    return { index, offset, virtual, physical, fileSize, memorySize };
  });
}

/**
 * Only the bytes in the file are loaded, as a flash programmer would: clearing .bss is the start-up code's job. Sections
 * do not say where: Keil's linker gives a load region one segment, and its sections the addresses that they run at.
 */
function readSegments(file: ByteReader, headers: readonly LoadHeader[], loaded: readonly Section[]): Segment[] {
  const filled = headers.filter(({ fileSize }) => fileSize > 0);
  // The standard lets a linker leave physical addresses out.
  const lacksPhysical = filled.length > 1 && filled.every(({ physical }) => physical === 0);
  const segments = filled.flatMap(({ index, offset, virtual, physical, fileSize }) => {
    const { bytes } = file.window(offset, fileSize, `segment ${index}`);
    const address = lacksPhysical ? virtual : physical;
    if (address + fileSize > 2 ** 32)
      throw new FirmwareError(`The file is damaged: segment ${index} ends beyond 4 GiB`);
    const skipped = offset < headersEnd(file) ? contentStart(file, offset, offset + fileSize, loaded) - offset : 0;
    return skipped < fileSize ? { address: address + skipped, bytes: bytes.subarray(skipped) } : [];
  });
  if (segments.reduce((total, { bytes }) => total + bytes.length, 0) > MOST_LOADED_BYTES) {
    throw new FirmwareError(`The file's segments hold more than the limit, ${MOST_LOADED_BYTES >> 20} MiB`);
  }
  return segments.sort((a, b) => a.address - b.address);
}

/** Keil's linker puts the program headers last. */
function headersEnd(file: ByteReader): number {
  const tableOffset = file.u32(28);
  return tableOffset < 2 * HEADER_SIZE ? tableOffset + file.u16(44) * file.u16(42) : HEADER_SIZE;
}

/**
 * A linker may stretch a segment back to a page boundary, over the file's own headers. Those bytes would land below
 * the firmware, where there is a bootloader or no memory at all. With no sections, the padding's zeros show its end.
 */
function contentStart(file: ByteReader, start: number, end: number, loaded: readonly Section[]): number {
  if (loaded.length > 0) {
    return loaded.reduce((first, { offset }) => (offset >= start ? Math.min(first, offset) : first), end);
  }
  const padding = headersEnd(file);
  let first = padding;
  while (first < Math.min(end, padding + LARGEST_PAGE) && file.bytes[first] === 0) first++;
  return first >= end ? end : Math.max(padding, first & ~3);
}
