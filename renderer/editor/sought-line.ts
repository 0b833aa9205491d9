import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';

const setSought = StateEffect.define<number>();
const highlight = Decoration.line({ class: 'cm-sought' });

/** Marks the line that another view has led to, until the cursor moves. */
export const soughtLine: Extension = [
  StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(present, { effects, selection, changes }) {
      const position = effects.find((effect) => effect.is(setSought))?.value;
      if (position !== undefined) return Decoration.set(highlight.range(position));
      return selection || !changes.empty ? Decoration.none : present;
    },
    provide: (field) => EditorView.decorations.from(field),
  }),
  EditorView.theme({ '.cm-sought': { background: 'var(--accent-soft)' } }),
];

/** Lines and columns count from 1. A line that is in view stays where it is, so that stepping does not shake the text. */
export function seekLine(editor: EditorView, line: number, column = 1): void {
  const { doc } = editor.state;
  const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  const anchor = Math.min(to, from + Math.max(0, column - 1));
  const { top, bottom } = editor.scrollDOM.getBoundingClientRect();
  const place = editor.coordsAtPos(anchor);
  const inView = place !== null && place.top >= top && place.bottom <= bottom;
  editor.dispatch({
    selection: { anchor },
    effects: [setSought.of(from), EditorView.scrollIntoView(anchor, { y: inView ? 'nearest' : 'center' })],
  });
}
