import { At } from './constants';
import type { Cursor } from './cursor';
import { type Encoding, readAttribute } from './forms';
import { readUnitLength, type Unit } from './unit';

/** DW_LNCT values. */
const Content = { path: 1, directory: 2 };
const MOST_FILES = 65_536;

interface Listed {
  path: string;
  directory: number;
}

const known = new WeakMap<Unit, string[]>();

function within(directory: string | undefined, path: string): string {
  const isAbsolute = /^([\\/]|[a-z]:)/i.test(path);
  return directory && !isAbsolute ? `${directory.replace(/[\\/]$/, '')}/${path}` : path;
}

function readDescribedList(cursor: Cursor, unit: Unit, encoding: Encoding): Listed[] {
  const columns = Array.from({ length: cursor.u8() }, () => [cursor.uleb(), cursor.uleb()]);
  return Array.from({ length: Math.min(cursor.uleb(), MOST_FILES) }, () => {
    const listed = { path: '', directory: 0 };
    for (const [content, form] of columns) {
      const attribute = readAttribute(cursor, form, encoding);
      if (content === Content.path) listed.path = unit.stringOf(attribute) ?? '';
      if (content === Content.directory && attribute.kind === 'constant') listed.directory = Number(attribute.value);
    }
    return listed;
  });
}

/** Before DWARF 5 a list counts from 1, and a file has three numbers after its name. */
function readPlainList(cursor: Cursor, numbers: number): Listed[] {
  const list = [{ path: '', directory: 0 }];
  for (let path; (path = cursor.string()) && list.length < MOST_FILES;) {
    list.push({ path, directory: Array.from({ length: numbers }, () => cursor.uleb()).at(0) ?? 0 });
  }
  return list;
}

function readFiles(unit: Unit, offset: number): string[] {
  const cursor = unit.cursorIn('.debug_line', offset);
  const encoding = { offsetSize: readUnitLength(cursor).offsetSize, version: cursor.u16() };
  const described = encoding.version >= 5;
  cursor.skip(encoding.offsetSize + (described ? 7 : encoding.version === 4 ? 5 : 4));
  cursor.skip(cursor.u8() - 1);
  const [folders, files] = [0, 3].map((numbers) =>
    described ? readDescribedList(cursor, unit, encoding) : readPlainList(cursor, numbers),
  );
  const directories = folders.map(({ path }, index) => (index > 0 ? within(folders[0].path, path) : path));
  return files.map(({ path, directory }) => within(directories[directory], path));
}

/** The file that a unit's entries mean by this number, spelled as the line table spells it. */
export function fileNumbered(unit: Unit, number: number): string | undefined {
  if (!known.has(unit)) {
    const offset = unit.root.number(At.lineTable);
    known.set(unit, (offset !== undefined && unit.context.guard(() => readFiles(unit, offset))) || []);
  }
  return known.get(unit)?.[number] || undefined;
}
