import type { Firmware } from '../firmware';
import type { LineRow } from './line-program';
import { forEachSequence, type LineSpan } from './line-table';

/** A row of the line table as a debugger sees it. Of several at one address, all but the last are empty. */
export interface LineStop extends LineSpan {
  readonly isStatement: boolean;
  readonly endsPrologue: boolean;
}

/** Leaves out the rows that GDB does, so that both stop in the same places. */
function significantRows(rows: readonly LineRow[]): LineRow[] {
  const kept: LineRow[] = [];
  let last: LineRow | undefined;
  let statementAt = -1;
  let hasBlocks = false;
  rows.forEach((row, index) => {
    const { address, file, line, isStatement } = row;
    const isEnd = index === rows.length - 1;
    const changesFile = file !== last?.file;
    hasBlocks = row.discriminator !== 0 || (hasBlocks && line === rows[index - 1].line && !changesFile);
    const hidesStatement = changesFile && !isStatement && statementAt === address;
    if (isStatement) statementAt = address;
    if (!isEnd && (line === 0 || hidesStatement)) return;
    if (changesFile) while (kept.at(-1)?.address === address) kept.pop();
    if (changesFile || line !== last?.line || !hasBlocks) kept.push(row);
    last = row;
  });
  return kept;
}

/** In order of address. Code that the compiler gave no line belongs to the line before it. */
export function readLineStops(firmware: Firmware): LineStop[] {
  const stops: LineStop[] = [];
  forEachSequence(firmware, (sequence) => {
    const rows = significantRows(sequence);
    for (let index = 0; index < rows.length - 1; index++) {
      const { address, file, line, isStatement, endsPrologue } = rows[index];
      stops.push({ address, end: rows[index + 1].address, file, line, isStatement, endsPrologue });
    }
  });
  return stops.sort((a, b) => a.address - b.address);
}
