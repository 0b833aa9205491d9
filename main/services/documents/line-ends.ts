import type { TextFormat } from '../../protocol/document';
import { matchLines } from '../../protocol/document-lines';

type LineEnd = TextFormat['lineEnd'];

const anyLineEnd = /\r\n?|\n/g;

export const withNewlines = (text: string) => text.replace(/\r\n?/g, '\n');

/** The kinds of line end that the text has, commonest first. */
export function lineEndsOf(text: string): LineEnd[] {
  const counts = new Map<string, number>();
  for (const [end] of text.matchAll(anyLineEnd)) counts.set(end, (counts.get(end) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).map(([end]) => end as LineEnd);
}

/** Gives each line of `edited` the end that it has in `original`, and each new or changed line the `usual` one. */
export function withLineEnds(edited: string, original: string, usual: LineEnd): string {
  const ends = original.match(anyLineEnd) ?? [];
  if (ends.every((end) => end === usual)) return edited.replaceAll('\n', usual);
  const lines = edited.split('\n');
  const origins = matchLines(original.split(anyLineEnd), lines);
  let previous = '';
  const ended = lines.slice(0, -1).map((line, index) => {
    const end = ends[origins[index]] ?? usual;
    // A CR, an empty line and an LF would read as one line end.
    previous = previous === '\r' && line === '' && end === '\n' ? '\r\n' : end;
    return line + previous;
  });
  return ended.join('') + lines[lines.length - 1];
}
