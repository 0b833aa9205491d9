import { Cursor, damaged } from './cursor';
import { type Attribute, type Encoding, readAttribute } from './forms';
import type { DebugSections } from './unit';

/** DW_LNCT values. */
const Content = { path: 1, directory: 2 };

export interface LineHeader {
  instructionLength: number;
  startsAsStatement: boolean;
  lineBase: number;
  lineRange: number;
  /** By opcode, less one. Higher opcodes are special. */
  operandCounts: number[];
  directories: string[];
  files: string[];
}

/** The compiler's machine may have been any, so both kinds of path are understood. */
function joinPath(directory: string | undefined, name: string): string {
  return !directory || /^([\\/]|[a-z]:)/i.test(name) ? name : `${directory.replace(/[\\/]$/, '')}/${name}`;
}

function pathOf({ kind, value }: Attribute, sections: DebugSections): string {
  if (kind === 'string') return value;
  if (kind !== 'stringOffset' && kind !== 'lineStringOffset') throw damaged("a file's name has an unknown form");
  const strings = sections.get(kind === 'stringOffset' ? '.debug_str' : '.debug_line_str');
  if (strings === undefined) throw damaged('its strings are missing');
  return new Cursor(strings, value).string();
}

/** DWARF 5's tables of directories and of files, which describe their own columns. */
function readEntries(cursor: Cursor, encoding: Encoding, sections: DebugSections) {
  const columns = Array.from({ length: cursor.u8() }, () => ({ content: cursor.uleb(), form: cursor.uleb() }));
  const entries = [];
  for (let left = cursor.uleb(); left > 0 && columns.length > 0; left--) {
    const entry = { path: '', directory: 0 };
    for (const { content, form } of columns) {
      const start = cursor.position;
      const attribute = readAttribute(cursor, form, encoding);
      // Otherwise a few bytes could list files without end.
      if (cursor.position === start) throw damaged(`a file's entry has the empty form ${form}`);
      if (content === Content.path) entry.path = pathOf(attribute, sections);
      if (content === Content.directory && attribute.kind === 'constant') entry.directory = Number(attribute.value);
    }
    entries.push(entry);
  }
  return entries;
}

export function readOldFile(cursor: Cursor, name: string, directories: string[]): string {
  const [directory] = [cursor.uleb(), cursor.uleb(), cursor.uleb()];
  return joinPath(directories[directory], name);
}

/**
 * `unit` is just past a line table's length, and is left at its program. `compiledIn` gives the folder that the compiler
 * ran in, which before DWARF 5 only `.debug_info` knows.
 */
export function readLineHeader(
  unit: Cursor,
  offsetSize: 4 | 8,
  sections: DebugSections,
  compiledIn: () => string | undefined,
): LineHeader {
  const version = unit.u16();
  if (version < 2 || version > 5) throw damaged(`a line table has the unknown version ${version}`);
  if (version === 5) unit.skip(2);
  const cursor = unit.take(unit.unsigned(offsetSize));
  const instructionLength = cursor.u8();
  if (version >= 4) cursor.skip(1);
  const startsAsStatement = cursor.u8() !== 0;
  const [lineBase, lineRange] = [(cursor.u8() << 24) >> 24, cursor.u8()];
  if (lineRange === 0) throw damaged('a line table has a line range of 0');
  const operandCounts = Array.from({ length: Math.max(cursor.u8() - 1, 0) }, () => cursor.u8());

  // Before version 5, entry 0 of both lists stands for the unit's own, and is not written here.
  let [directories, files] = [[''], ['']];
  if (version === 5) {
    const readTable = () => readEntries(cursor, { version, offsetSize }, sections);
    directories = readTable().map(({ path }, index, [own]) => (index ? joinPath(own.path, path) : path));
    files = readTable().map(({ path, directory }) => joinPath(directories[directory], path));
  } else {
    directories[0] = compiledIn() ?? '';
    for (let name = cursor.string(); name !== ''; name = cursor.string())
      directories.push(joinPath(directories[0], name));
    for (let name = cursor.string(); name !== ''; name = cursor.string())
      files.push(readOldFile(cursor, name, directories));
  }
  return { instructionLength, startsAsStatement, lineBase, lineRange, operandCounts, directories, files };
}
