import type { ByteReader } from '../byte-reader';
import { Cursor, damaged } from './cursor';

/** From `address` up to the next row's, the code comes from this line. Line 0 is code that has none. */
export interface LineRow {
  readonly address: number;
  readonly file: string;
  readonly line: number;
  /** The compiler recommends it as a place to stop. */
  readonly isStatement: boolean;
  readonly endsPrologue: boolean;
  /** Tells apart the blocks of one line, such as the parts of a `for`. */
  readonly discriminator: number;
}

export type DebugSections = ReadonlyMap<string, ByteReader>;

const Form = {
  data2: 5,
  data4: 6,
  data8: 7,
  string: 8,
  block: 9,
  data1: 11,
  strp: 14,
  udata: 15,
  data16: 30,
  lineStrp: 31,
};
const Content = { path: 1, directory: 2 };
const Standard = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  negateStatement: 6,
  constAddPc: 8,
  fixedAdvancePc: 9,
  setPrologueEnd: 10,
};
const Extended = { endSequence: 1, setAddress: 2, defineFile: 3, setDiscriminator: 4 };

interface Header {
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

function readForm(cursor: Cursor, form: number, sections: DebugSections): string | number {
  switch (form) {
    case Form.string:
      return cursor.string();
    case Form.strp:
    case Form.lineStrp: {
      const strings = sections.get(form === Form.strp ? '.debug_str' : '.debug_line_str');
      if (strings === undefined) throw damaged('its strings are missing');
      return new Cursor(strings, cursor.u32()).string();
    }
    case Form.udata:
      return cursor.uleb();
    case Form.data1:
      return cursor.u8();
    case Form.data2:
      return cursor.u16();
    case Form.data4:
      return cursor.u32();
    case Form.data8:
      return cursor.skip(8);
    case Form.data16:
      return cursor.skip(16);
    case Form.block:
      return cursor.skip(cursor.uleb());
    default:
      throw damaged(`a file's entry has the unknown form ${form}`);
  }
}

/** DWARF 5's tables of directories and of files, which describe their own columns. */
function readEntries(cursor: Cursor, sections: DebugSections): { path: string; directory: number }[] {
  const columns = Array.from({ length: cursor.u8() }, () => ({ content: cursor.uleb(), form: cursor.uleb() }));
  const entries = [];
  for (let left = cursor.uleb(); left > 0 && columns.length > 0; left--) {
    const values = new Map(columns.map(({ content, form }) => [content, readForm(cursor, form, sections)]));
    entries.push({
      path: String(values.get(Content.path) ?? ''),
      directory: Number(values.get(Content.directory) ?? 0),
    });
  }
  return entries;
}

function readOldFile(cursor: Cursor, name: string, directories: string[]): string {
  const [directory] = [cursor.uleb(), cursor.uleb(), cursor.uleb()];
  return joinPath(directories[directory], name);
}

function readHeader(unit: Cursor, sections: DebugSections): Header {
  const version = unit.u16();
  if (version < 2 || version > 5) throw damaged(`a line table has the unknown version ${version}`);
  if (version === 5) unit.skip(2);
  const cursor = unit.take(unit.u32());
  const instructionLength = cursor.u8();
  if (version >= 4) cursor.skip(1);
  const startsAsStatement = cursor.u8() !== 0;
  const [lineBase, lineRange] = [(cursor.u8() << 24) >> 24, cursor.u8()];
  if (lineRange === 0) throw damaged('a line table has a line range of 0');
  const operandCounts = Array.from({ length: Math.max(cursor.u8() - 1, 0) }, () => cursor.u8());

  // Before version 5, entry 0 of both lists stands for the unit's own, and is not written here.
  let [directories, files] = [[''], ['']];
  if (version === 5) {
    directories = readEntries(cursor, sections).map(({ path }, index, [own]) =>
      index ? joinPath(own.path, path) : path,
    );
    files = readEntries(cursor, sections).map(({ path, directory }) => joinPath(directories[directory], path));
  } else {
    for (let name = cursor.string(); name !== ''; name = cursor.string()) directories.push(name);
    for (let name = cursor.string(); name !== ''; name = cursor.string())
      files.push(readOldFile(cursor, name, directories));
  }
  return { instructionLength, startsAsStatement, lineBase, lineRange, operandCounts, directories, files };
}

function* runProgram(program: Cursor, header: Header): Generator<LineRow[]> {
  const { instructionLength, startsAsStatement, lineBase, lineRange, operandCounts, directories, files } = header;
  const firstSpecial = operandCounts.length + 1;
  const advanceOf = (opcode: number) => instructionLength * Math.floor((opcode - firstSpecial) / lineRange);
  let [address, file, line] = [0, 1, 1];
  let rows: LineRow[] = [];
  let [isStatement, endsPrologue, discriminator] = [startsAsStatement, false, 0];
  const addRow = () => {
    rows.push({ address, file: files[file] ?? '', line, isStatement, endsPrologue, discriminator });
    endsPrologue = false;
    discriminator = 0;
  };

  while (!program.done) {
    const opcode = program.u8();
    if (opcode >= firstSpecial) {
      address += advanceOf(opcode);
      line += lineBase + ((opcode - firstSpecial) % lineRange);
      addRow();
    } else if (opcode === Standard.extended) {
      const operands = program.take(program.uleb());
      const extended = operands.u8();
      if (extended === Extended.setAddress) address = operands.u32();
      if (extended === Extended.defineFile) files.push(readOldFile(operands, operands.string(), directories));
      if (extended === Extended.setDiscriminator) discriminator = operands.uleb();
      if (extended === Extended.endSequence) {
        [file, line] = [-1, 0];
        addRow();
        yield rows;
        [address, file, line, isStatement, rows] = [0, 1, 1, startsAsStatement, []];
      }
    } else if (opcode === Standard.copy) addRow();
    else if (opcode === Standard.advancePc) address += instructionLength * program.uleb();
    else if (opcode === Standard.advanceLine) line += program.sleb();
    else if (opcode === Standard.setFile) file = program.uleb();
    else if (opcode === Standard.negateStatement) isStatement = !isStatement;
    else if (opcode === Standard.setPrologueEnd) endsPrologue = true;
    else if (opcode === Standard.constAddPc) address += advanceOf(255);
    else if (opcode === Standard.fixedAdvancePc) address += program.u16();
    else for (let left = operandCounts[opcode - 1]; left > 0; left--) program.uleb();
  }
}

/** Each run of consecutive code in `.debug_line`, DWARF 2 to 5. A run's last row only marks its end. */
export function* readLineSequences(sections: DebugSections): Generator<LineRow[]> {
  const section = sections.get('.debug_line');
  for (const cursor = section && new Cursor(section); cursor && !cursor.done;) {
    const unit = cursor.take(cursor.u32());
    // A linker may pad between units with zeros.
    if (!unit.done) yield* runProgram(unit, readHeader(unit, sections));
  }
}
