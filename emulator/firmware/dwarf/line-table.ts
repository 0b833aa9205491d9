import { describedFiles, type Firmware } from '../firmware';
import { lastAtOrBelow } from '../search';
import { unlessDamaged } from './cursor';
import { type LineRow, readLineSequences } from './line-program';

export interface SourceLine {
  /** On the compiler's machine. It is relative only if the build has hidden its folder. */
  readonly file: string;
  readonly line: number;
}

export interface LineSpan extends SourceLine {
  readonly address: number;
  readonly end: number;
}

/** A linker leaves the lines of a function that it has discarded at one end of memory, on top of whatever is there. */
function isKept(rows: LineRow[], { symbols }: Firmware): boolean {
  const [start, end] = [rows[0].address, rows[rows.length - 1].address];
  if (start !== 0) return end < 2 ** 32 - 2;
  const last = symbols.containing(end - 1);
  const endsWithFunction = last?.kind !== 'function' || last.size === 0 || last.address + last.size === end;
  return symbols.at(0)?.kind === 'function' && endsWithFunction;
}

/** Visits each run of code that is in the program. Gives a warning if damage has kept some from being read. */
export function forEachSequence(firmware: Firmware, visit: (rows: LineRow[]) => void): string | undefined {
  let warning: string | undefined;
  for (const file of describedFiles(firmware)) {
    unlessDamaged(
      () => {
        for (const rows of readLineSequences(file.debugSections)) if (isKept(rows, file)) visit(rows);
      },
      ({ message }) => (warning ??= `${message}. Some code has no source lines`),
    );
  }
  return warning;
}

/** Which source line each piece of code comes from. */
export class LineTable {
  /** In order of address. */
  readonly spans: readonly LineSpan[];
  /** Why the table is incomplete, if it is. */
  readonly warning: string | undefined;

  constructor(firmware: Firmware) {
    const spans: LineSpan[] = [];
    this.warning = forEachSequence(firmware, (rows) =>
      rows.forEach(({ address, file, line }, index) => {
        const end = rows.at(index + 1)?.address ?? address;
        if (line > 0 && end > address) spans.push({ address, end, file, line });
      }),
    );
    this.spans = spans.sort((a, b) => a.address - b.address);
  }

  at(address: number): SourceLine | undefined {
    const span = this.spans[lastAtOrBelow(this.spans, address)] as LineSpan | undefined;
    return span && address < span.end ? { file: span.file, line: span.line } : undefined;
  }
}
