import type { ChangeSpec, Text } from '@codemirror/state';
import { matchLines } from '../../main/protocol/document-lines';

/** Where a line of an earlier text is now, if it has not been changed. Lines count from 1. */
export function followLines(earlier: Text, now: Text): (line: number) => number | undefined {
  if (earlier.eq(now)) return (line) => (line >= 1 && line <= now.lines ? line : undefined);
  const origins = matchLines(earlier.toJSON(), now.toJSON());
  const places = new Map([...origins].flatMap((origin, index) => (origin < 0 ? [] : [[origin + 1, index + 1]])));
  return (line) => places.get(line);
}

/** Turns one text into another and leaves alone the lines that they share, so that cursors and marks stay on them. */
export function changesBetween(present: Text, wanted: Text): ChangeSpec[] {
  const changes: ChangeSpec[] = [];
  let [from, source] = [0, 0];
  function replaceUpTo(to: number, sourceEnd: number): void {
    const insert = wanted.sliceString(source, sourceEnd);
    if (present.sliceString(from, to) === insert) return;
    // The line break after the last shared line stays, or a mark there would move to the next.
    const kept = to > from && insert.startsWith('\n') && present.sliceString(from, from + 1) === '\n' ? 1 : 0;
    changes.push({ from: from + kept, to, insert: insert.slice(kept) });
  }
  matchLines(present.toJSON(), wanted.toJSON()).forEach((origin, index) => {
    if (origin < 0) return;
    const [old, line] = [present.line(origin + 1), wanted.line(index + 1)];
    replaceUpTo(old.from, line.from);
    [from, source] = [old.to, line.to];
  });
  replaceUpTo(present.length, wanted.length);
  return changes;
}
