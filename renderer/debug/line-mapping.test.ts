import { ChangeSet, type ChangeSpec, Text } from '@codemirror/state';
import { describe, expect, it } from 'vitest';
import { EditTrail, mapLine } from './line-mapping';

const source = Text.of(['int main(void) {', '  setup();', '  loop();', '}']);

function edit(spec: ChangeSpec, text = source) {
  const changes = ChangeSet.of(spec, text.length);
  return { changes, after: changes.apply(text) };
}

describe('A line follows edits', () => {
  it.each<[string, ChangeSpec, number]>([
    ['a line added above', { from: 0, insert: '// new\n' }, 4],
    ['Enter in its indentation', { from: source.line(3).from + 1, insert: '\n' }, 4],
    ['Enter at its end', { from: source.line(3).to, insert: '\n' }, 3],
    ['a line deleted above', { from: source.line(2).from, to: source.line(3).from }, 2],
    ['the whole text replaced', { from: 0, to: source.length, insert: 'a\nb\nc\nd\ne' }, 3],
    ['the whole text deleted', { from: 0, to: source.length }, 1],
  ])('%s', (_, spec, expected) => {
    const { changes, after } = edit(spec);
    expect(mapLine(3, source, changes, after)).toBe(expected);
  });

  it('both ways between the text and the build, in which a new line has no place', () => {
    const first = edit({ from: source.line(3).from, insert: '  added();\n' });
    const second = edit({ from: 0, insert: '\n' }, first.after);
    const trail = new EditTrail(source, first.changes, first.after).followedBy(second.changes, second.after)!;
    expect([1, 2, 3, 4].map((line) => trail.lineInText(line))).toEqual([2, 3, 5, 6]);
    expect([1, 2, 3, 4, 5].map((line) => trail.lineInBuild(line))).toEqual([undefined, 1, 2, undefined, 3]);
  });
});
