import type { ChangeDesc, Text } from '@codemirror/state';

/** Where a line of `before` is in `after`. It goes with its first word, so that Enter in front of it moves it down. */
export function mapLine(line: number, before: Text, changes: ChangeDesc, after: Text): number {
  if (line > before.lines) return line + after.lines - before.lines;
  const { from, text } = before.line(line);
  const anchor = from + Math.max(0, text.search(/\S/));
  let mapped = after.lineAt(changes.mapPos(anchor, 1)).number;
  changes.iterChangedRanges((fromA, toA, fromB, toB) => {
    if (anchor < fromA || anchor >= toA) return;
    // A line that is replaced, as by a paste or a reload, keeps its place among those that replace it.
    const offset = line - before.lineAt(fromA).number;
    mapped = Math.min(after.lineAt(fromB).number + offset, after.lineAt(toB).number);
  });
  return mapped;
}

/** The edits made to a text since firmware was built from it. */
export class EditTrail {
  constructor(
    private readonly built: Text,
    private readonly changes: ChangeDesc,
    private readonly text: Text,
  ) {}

  /** Undefined if `changes` were not made to the text that this ends with. */
  followedBy(changes: ChangeDesc, text: Text): EditTrail | undefined {
    if (changes.length !== this.changes.newLength) return undefined;
    return new EditTrail(this.built, this.changes.composeDesc(changes), text);
  }

  lineInText(builtLine: number): number {
    return mapLine(builtLine, this.built, this.changes, this.text);
  }

  /** Undefined for a line that is new. */
  lineInBuild(line: number): number | undefined {
    const builtLine = mapLine(line, this.text, this.changes.invertedDesc, this.built);
    return this.lineInText(builtLine) === line ? builtLine : undefined;
  }
}
