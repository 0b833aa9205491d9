import { type Diagnostic, forEachDiagnostic } from '@codemirror/lint';
import type { EditorState, Extension } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, WidgetType } from '@codemirror/view';

class Note extends WidgetType {
  constructor(private readonly diagnostic: Diagnostic) {
    super();
  }

  override eq({ diagnostic }: Note): boolean {
    return diagnostic.message === this.diagnostic.message && diagnostic.severity === this.diagnostic.severity;
  }

  override toDOM(): HTMLElement {
    const { severity, message } = this.diagnostic;
    const className = `cm-problem cm-problem-${severity}`;
    return Object.assign(document.createElement('span'), { className, textContent: message.split('\n')[0] });
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

function notesOf(state: EditorState): DecorationSet {
  const worst = new Map<number, Diagnostic>();
  forEachDiagnostic(state, (diagnostic, from) => {
    const { to } = state.doc.lineAt(from);
    const other = worst.get(to);
    if (diagnostic.severity === 'info') return;
    if (!other || (other.severity !== 'error' && diagnostic.severity === 'error')) worst.set(to, diagnostic);
  });
  const notes = [...worst].map(([at, each]) => Decoration.widget({ widget: new Note(each), side: 1 }).range(at));
  return Decoration.set(notes, true);
}

/** Writes each line's worst problem after it, to be read with no pointer. */
export const problemNotes: Extension = [
  EditorView.decorations.of(({ state }) => notesOf(state)),
  EditorView.theme({
    '.cm-problem': {
      display: 'inline-block',
      marginLeft: '12px',
      padding: '0 6px',
      borderRadius: '4px',
      font: '11px/16px var(--sans)',
    },
    '.cm-problem-error': { background: 'var(--error-soft)', color: 'var(--error)' },
    '.cm-problem-warning': { background: 'var(--warning-soft)', color: 'var(--warning)' },
  }),
];
