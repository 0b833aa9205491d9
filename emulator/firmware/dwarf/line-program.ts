import { At } from './constants';
import { Cursor } from './cursor';
import { DebugFile } from './debug-file';
import { type LineHeader, readLineHeader, readOldFile } from './line-header';
import { type DebugSections, readUnitLength } from './unit';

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

function* runProgram(program: Cursor, header: LineHeader): Generator<LineRow[]> {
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

/** By the offset of a line table: the folder that its unit was compiled in. Damage here only leaves names relative. */
function compileDirectories(sections: DebugSections): Map<number | undefined, string> {
  const directories = new Map<number | undefined, string>();
  for (const { root } of new DebugFile(sections, () => {}).allUnits) {
    const directory = root.string(At.compileDirectory);
    if (directory !== undefined) directories.set(root.number(At.lineTable), directory);
  }
  return directories;
}

/** Each run of consecutive code in `.debug_line`, DWARF 2 to 5. A run's last row only marks its end. */
export function* readLineSequences(sections: DebugSections): Generator<LineRow[]> {
  const section = sections.get('.debug_line');
  let directories: ReturnType<typeof compileDirectories> | undefined;
  for (const cursor = section && new Cursor(section); cursor && !cursor.done;) {
    const offset = cursor.position;
    const compiledIn = () => (directories ??= compileDirectories(sections)).get(offset);
    const { length, offsetSize } = readUnitLength(cursor);
    const unit = cursor.take(length);
    // A linker may pad between units with zeros.
    if (!unit.done) yield* runProgram(unit, readLineHeader(unit, offsetSize, sections, compiledIn));
  }
}
