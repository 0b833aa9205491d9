import { type Extension, Prec, RangeSet, StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, gutter, GutterMarker, ViewPlugin } from '@codemirror/view';
import { untrack } from 'svelte';
import { languageOf } from '../editor/languages/languages';
import { openCodeMenu } from './code-menu';
import { cursor, textOf } from './cursor.svelte';
import { debug } from './debug.svelte';
import { lookOf, type TrapLook, trapNotes } from './describe';
import { edits } from './edits.svelte';
import { mapLine } from './line-mapping';
import { traps } from './traps.svelte';

/** What the debugger has to show on one line. */
interface LineMark {
  line: number;
  look?: TrapLook;
  title?: string;
  /** The next line to run, or the line of a caller that has been selected. */
  frame?: 'current' | 'caller';
  /** It caused the fault that the machine has stopped at. */
  blamed?: boolean;
}

function marksIn(path: string): LineMark[] {
  const marks: Record<number, LineMark> = {};
  for (const trap of traps.inFile(path)) {
    const [state, line] = [traps.stateOf(trap), traps.lineOf(trap)];
    const notes = [trap.enabled ? 'Breakpoint' : 'Disabled breakpoint', ...trapNotes(trap, state, line)];
    marks[line] = { line, look: lookOf(trap, state), title: notes.concat(state?.problem ?? []).join('\n') };
  }
  for (const index of [debug.frameIndex, debug.topIndex]) {
    const text = textOf(debug.stack.at(index) ?? {});
    if (text?.path !== path) continue;
    marks[text.line] = { ...marks[text.line], line: text.line, frame: index === debug.topIndex ? 'current' : 'caller' };
  }
  const blamed = debug.stop?.kind === 'fault' ? textOf(debug.stop.blamed) : undefined;
  if (blamed?.path === path) marks[blamed.line] = { ...marks[blamed.line], line: blamed.line, blamed: true };
  return Object.values(marks);
}

class Marker extends GutterMarker {
  constructor(private readonly mark: LineMark) {
    super();
  }

  override toDOM(): HTMLElement {
    const { look, title, frame } = this.mark;
    const element = Object.assign(document.createElement('div'), { className: 'trap-mark' });
    Object.assign(element.dataset, look && { look }, frame && { frame });
    if (title) element.title = title;
    return element;
  }
}

const setMarks = StateEffect.define<LineMark[]>();

function draw(text: Text, marks: LineMark[]) {
  const placed = marks
    .filter(({ line }) => line <= text.lines)
    .map((mark) => ({ mark, at: text.line(mark.line).from }));
  const lines = placed.flatMap(({ mark: { frame, blamed }, at }) =>
    [frame && `cm-${frame}-frame`, blamed && 'cm-blamed'].flatMap((name) =>
      name ? Decoration.line({ class: name }).range(at) : [],
    ),
  );
  return {
    markers: RangeSet.of(placed.map(({ mark, at }) => new Marker(mark).range(at))),
    lines: Decoration.set(lines),
  };
}

const drawn = StateField.define<{ markers: RangeSet<GutterMarker>; lines: DecorationSet }>({
  create: () => ({ markers: RangeSet.empty, lines: Decoration.none }),
  update({ markers, lines }, { effects, changes, newDoc }) {
    const marks = effects.findLast((effect) => effect.is(setMarks))?.value;
    return marks ? draw(newDoc, marks) : { markers: markers.map(changes), lines: lines.map(changes) };
  },
  provide: (field) => EditorView.decorations.from(field, ({ lines }) => lines),
});

/** A view keeps its text and gets new extensions when its file is renamed. */
const paths = new WeakMap<EditorView, string>();

/** Keeps the marks of a view in step with the debugger, and the debugger's lines in step with its edits. */
function follower(path: string): Extension {
  return ViewPlugin.define((view) => {
    let shown = true;
    untrack(() => traps.renameFile(paths.get(view) ?? path, path));
    paths.set(view, path);
    const stop = $effect.root(() => {
      const marks = $derived(JSON.stringify(marksIn(path)));
      $effect(() => {
        const effects = setMarks.of(JSON.parse(marks) as LineMark[]);
        // An effect may run while the view is being updated, when it takes no transaction.
        queueMicrotask(() => shown && view.dispatch({ effects }));
      });
    });
    return {
      update: ({ transactions }) =>
        untrack(() => {
          for (const edit of transactions.filter(({ docChanged }) => docChanged)) {
            edits.record(path, edit);
            traps.moveLines(path, (line) => mapLine(line, edit.startState.doc, edit.changes, edit.newDoc));
          }
        }),
      destroy() {
        shown = false;
        stop();
      },
    };
  });
}

const theme = EditorView.theme({
  '.cm-breakpoints': { width: '18px', cursor: 'pointer' },
  '.cm-current-frame.cm-line': { background: 'var(--warning-soft)' },
  '.cm-caller-frame.cm-line': { background: 'var(--accent-soft)' },
  '.cm-blamed.cm-line': { background: 'var(--error-soft)', boxShadow: 'inset 3px 0 var(--error)' },
});

/** Languages that give no code. A file of no known language may, as Rust does. */
const withoutCode = ['Linker script', 'YAML', 'Makefile'];

/** The breakpoints' gutter, and the line that the machine is at. */
export function debugExtension(path: string): Extension {
  if (withoutCode.includes(languageOf(path).name)) return [];
  const placeAt = ({ state }: EditorView, at: number) =>
    ({ kind: 'line', path, line: state.doc.lineAt(at).number }) as const;
  const breakpoints = gutter({
    class: 'cm-breakpoints',
    renderEmptyElements: true,
    markers: (view) => view.state.field(drawn).markers,
    domEventHandlers: {
      click(view, { from }) {
        traps.toggle(placeAt(view, from));
        return true;
      },
      contextmenu(view, { from }, event) {
        openCodeMenu(event as MouseEvent, placeAt(view, from));
        return true;
      },
    },
  });
  const focus = EditorView.domEventObservers({ focus: () => queueMicrotask(() => cursor.leaveDisassembly()) });
  return [drawn, Prec.highest(breakpoints), follower(path), focus, theme];
}
