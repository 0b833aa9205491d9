import type { ByteReader } from './byte-reader';
import { FirmwareError } from './firmware';
import { demangle } from './names/demangle';
import { type FirmwareSymbol, type MappingMark, SymbolTable } from './symbols';

export interface Section {
  /** An offset in the table of section names. */
  name: number;
  type: number;
  flags: number;
  /** Where it is as the firmware runs. */
  address: number;
  offset: number;
  size: number;
  link: number;
}

const SECTION_HEADER_SIZE = 40;
const SYMBOL_SIZE = 16;
const SHT_SYMTAB = 2;
const SHT_NOBITS = 8;
const SHF_ALLOC = 2;
const SHF_EXECINSTR = 4;
const SHN_UNDEF = 0;
const SHN_ABS = 0xfff1;
const LONGEST_NAME = 1024;
const MOST_SYMBOLS = 2 ** 20;
/** Symbols can share their names' bytes, so a small file could spell out more than memory holds. */
const MOST_NAME_CHARACTERS = 2 ** 26;
/** Keeps loading quick. Names beyond these stay as they are. */
const MOST_DEMANGLED_CHARACTERS = 2 ** 22;
/** By STT and STB number. */
const KINDS = ['label', 'object', 'function'] as const;
const BINDINGS = ['local', 'global', 'weak'] as const;

const decoder = new TextDecoder();

export function readSections(file: ByteReader): Section[] {
  const [offset, size, count] = [file.u32(32), file.u16(46), file.u16(48)];
  if (offset === 0 || count === 0) return [];
  if (size < SECTION_HEADER_SIZE) throw new FirmwareError(`The file is damaged: its section headers are ${size} bytes`);
  return file.table(offset, count, size, 'the section headers').map((header) => ({
    name: header.u32(0),
    type: header.u32(4),
    flags: header.u32(8),
    address: header.u32(12),
    offset: header.u32(16),
    size: header.u32(20),
    link: header.u32(24),
  }));
}

export const hasBytes = ({ type, size }: Section) => type !== SHT_NOBITS && size > 0;

/** Whether the section takes room in the target's memory. */
export const isAllocated = ({ flags, size }: Section) => (flags & SHF_ALLOC) !== 0 && size > 0;

const isCode = (section: Section | undefined) => section !== undefined && (section.flags & SHF_EXECINSTR) !== 0;

export function nameAt(names: Uint8Array, offset: number): string {
  const text = names.subarray(offset, offset + LONGEST_NAME);
  return decoder.decode(text.includes(0) ? text.subarray(0, text.indexOf(0)) : text);
}

export function readSymbols(file: ByteReader, sections: readonly Section[]): SymbolTable {
  const table = sections.find(({ type }) => type === SHT_SYMTAB);
  if (table === undefined) return new SymbolTable([]);
  const strings = sections.at(table.link);
  if (strings === undefined) throw new FirmwareError('The file is damaged: its symbols have no string table');
  const names = file.window(strings.offset, strings.size, 'the symbol names').bytes;
  const symbols: FirmwareSymbol[] = [];
  // A mark holds only to the end of its section.
  const marks: MappingMark[] = sections
    .filter(isCode)
    .map(({ address, size }) => ({ address: address + size, isData: false }));
  const entries = file.window(table.offset, table.size, 'the symbols');
  const count = Math.floor(table.size / SYMBOL_SIZE);
  if (count > MOST_SYMBOLS) throw new FirmwareError(`The file has ${count} symbols; the limit is ${MOST_SYMBOLS}`);
  let characters = 0;
  for (let index = 0; index < count; index++) {
    const entry = entries.window(index * SYMBOL_SIZE, SYMBOL_SIZE, 'a symbol');
    const kind = KINDS.at(entry.u8(12) & 0xf);
    const binding = BINDINGS.at(entry.u8(12) >>> 4) ?? 'global';
    const section = entry.u16(14);
    if (kind === undefined || section === SHN_UNDEF || (section === SHN_ABS && binding === 'local')) continue;
    const name = nameAt(names, entry.u32(0));
    if ((characters += name.length) > MOST_NAME_CHARACTERS) {
      throw new FirmwareError(`The symbols' names are longer than the limit, ${MOST_NAME_CHARACTERS >> 20} MiB in all`);
    }
    const mark = /^\$([atd])(\.|$)/.exec(name);
    if (mark && isCode(sections.at(section))) marks.push({ address: entry.u32(4), isData: mark[1] === 'd' });
    if (name === '' || mark) continue;
    const address = kind === 'function' ? (entry.u32(4) & ~1) >>> 0 : entry.u32(4);
    const symbol = { name, address, size: entry.u32(8), kind, binding };
    const plain = characters > MOST_DEMANGLED_CHARACTERS ? name : demangle(name);
    characters += Math.max(0, plain.length - name.length);
    symbols.push(plain === name ? symbol : { ...symbol, name: plain, mangled: name });
  }
  return new SymbolTable(symbols, marks);
}
