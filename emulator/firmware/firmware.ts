import type { ByteReader } from './byte-reader';
import { SymbolTable } from './symbols';

/** Bytes to place at a physical address. */
export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface Extent {
  readonly address: number;
  readonly size: number;
}

export interface Firmware {
  /** Only an ELF file says which byte order it has, and a `raw` one does not even say where it belongs. */
  readonly format: 'elf' | 'hex' | 'srec' | 'uf2' | 'raw' | 'several';
  /** In order of address; none is empty. */
  readonly segments: readonly Segment[];
  /** Memory that it takes as it runs, such as `.bss`. These may overlap the segments and each other. */
  readonly reserved: readonly Extent[];
  /** As an ELF file gives it, Thumb bit included; otherwise 0. A Cortex-M starts from its reset vector whatever this says. */
  readonly entry: number;
  readonly bigEndian: boolean;
  readonly symbols: SymbolTable;
  /** The DWARF sections by name, unread; `several` leaves them with its parts. Reading a compressed one may throw a `FirmwareError`. */
  readonly debugSections: ReadonlyMap<string, ByteReader>;
  /** Damage that costs only symbols or debug information. */
  readonly warnings: readonly string[];
  /** A raw image that was given no address, so that its present one is a guess until its board is known. */
  readonly floats?: boolean;
  /** What `several` is made of. */
  readonly parts?: readonly FirmwarePart[];
}

export interface FirmwarePart {
  readonly name: string;
  readonly firmware: Firmware;
}

/** The file is wrong, or wrong for the board. The message is for the user, and names a file only among several. */
export class FirmwareError extends Error {
  override readonly name = 'FirmwareError';
}

/** Firmware from a format that holds nothing but bytes. */
export function bareFirmware(format: Firmware['format'], segments: Segment[], warnings: string[] = []): Firmware {
  if (segments.length === 0) throw new FirmwareError('The file has nothing to load: it holds no data');
  const symbols = new SymbolTable([]);
  return { format, segments, reserved: [], entry: 0, bigEndian: false, symbols, debugSections: new Map(), warnings };
}

/** The files that have debug information, highest first: an application, which is usually meant, lies above its boot loader. */
export function describedFiles(firmware: Firmware): Firmware[] {
  return (firmware.parts?.map((part) => part.firmware) ?? [firmware])
    .filter(({ debugSections }) => debugSections.size > 0)
    .sort((a, b) => b.segments[0].address - a.segments[0].address);
}

function vectorsAtStartOf({ bytes }: Segment, bigEndian: boolean): { sp: number; pc: number } | undefined {
  if (bytes.length < 8) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, 8);
  return { sp: view.getUint32(0, !bigEndian), pc: view.getUint32(4, !bigEndian) };
}

/** The first two words of the image, where a vector table keeps the initial stack pointer and the reset vector. */
export function initialVectors({ segments, bigEndian }: Firmware): { sp: number; pc: number } | undefined {
  return segments.length > 0 ? vectorsAtStartOf(segments[0], bigEndian) : undefined;
}

const MOST_TABLES_TRIED = 64;

/** The first segment that could begin with a vector table: aligned as VTOR needs, and leading into the image. */
export function vectorTableOf({ segments, bigEndian }: Firmware): number | undefined {
  return segments.slice(0, MOST_TABLES_TRIED).find((segment) => {
    const pc = vectorsAtStartOf(segment, bigEndian)?.pc ?? 0;
    const leadsIn = segments.some(({ address, bytes }) => pc > address && pc < address + bytes.length);
    return pc & 1 && leadsIn && segment.address % 128 === 0;
  })?.address;
}
