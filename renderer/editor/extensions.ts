import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
  completeAnyWord,
  completionKeymap,
  selectedCompletion,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from '@codemirror/commands';
import {
  bracketMatching,
  foldGutter,
  foldKeymap,
  getIndentUnit,
  indentOnInput,
  indentUnit,
} from '@codemirror/language';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { countColumn, EditorState, type Extension, type Text } from '@codemirror/state';
import {
  type Command,
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  rectangularSelection,
  tooltips,
} from '@codemirror/view';
import { contributions } from '../shell/contributions';
import { boardSymbols } from './board-symbols';
import { deviceCompletion } from './completion';
import { cycleGutter } from './cycle-gutter';
import { indentationOf } from './indentation';
import { languageOf } from './languages/languages';
import { problemNotes } from './problem-notes';
import { soughtLine } from './sought-line';
import { fileNameOf } from './tabs/labels';
import { theme } from './theme';
import { yamlChecks } from './yaml-checks';

/** Indents a selection's lines. At a bare cursor it goes to the next tab stop. */
const indentHere: Command = (view) => {
  const { state } = view;
  if (state.readOnly) return false;
  if (state.selection.ranges.some(({ empty }) => !empty)) return indentMore(view);
  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  const width = getIndentUnit(state);
  const spaces = width - (countColumn(line.text, state.tabSize, head - line.from) % width);
  const insert = state.facet(indentUnit) === '\t' ? '\t' : ' '.repeat(spaces);
  view.dispatch(state.replaceSelection(insert), { scrollIntoView: true, userEvent: 'input' });
  return true;
};

/** Enter after a word that is already whole, such as `else`, means a new line. */
const dismissIfTyped: Command = (view) => {
  const { head } = view.state.selection.main;
  const word = view.state.wordAt(head);
  if (word && selectedCompletion(view.state)?.label === view.state.sliceDoc(word.from, head)) closeCompletion(view);
  return false;
};

const keys = keymap.of([
  { key: 'Enter', run: dismissIfTyped },
  ...completionKeymap,
  { key: 'Tab', run: (view) => acceptCompletion(view) || indentHere(view), shift: indentLess },
  ...closeBracketsKeymap,
  ...searchKeymap,
  ...historyKeymap,
  ...foldKeymap,
  ...defaultKeymap,
]);

/**
 * Dictation and input methods can insert several lines at once. CodeMirror would read them back from the page, and in a
 * file that is too long to be all drawn, lose a line break elsewhere.
 */
const insertLines = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== 'insertText' || !data?.includes('\n') || view.state.readOnly) return false;
    view.dispatch(view.state.replaceSelection(data), { scrollIntoView: true, userEvent: 'input' });
    return true;
  },
});

/** What a file has whatever its name. */
export function commonExtensions(): Extension {
  return [
    EditorState.allowMultipleSelections.of(true),
    cycleGutter,
    lineNumbers(),
    foldGutter(),
    highlightActiveLineGutter(),
    history(),
    drawSelection(),
    rectangularSelection(),
    soughtLine,
    problemNotes,
    highlightSpecialChars(),
    highlightSelectionMatches(),
    bracketMatching(),
    closeBrackets(),
    indentOnInput(),
    search({ top: true }),
    // The dock clips what is in a panel.
    tooltips({ parent: document.body }),
    keys,
    insertLines,
    theme,
  ];
}

/** Puts `OT2` before `OT10`. */
const byNumber = new Intl.Collator('en', { numeric: true });

/** What depends on the file's name. */
export function extensionsFor(path: string, doc: Text): Extension {
  const { name, support } = languageOf(path);
  const isC = name === 'C' || name === 'C++';
  return [
    EditorView.contentAttributes.of({ 'aria-label': `Source of ${fileNameOf(path)}` }),
    support(),
    indentUnit.of(name === 'Makefile' ? '\t' : indentationOf(doc.iterLines())),
    autocompletion({
      override: [isC ? deviceCompletion(boardSymbols) : completeAnyWord],
      activateOnTyping: isC,
      compareCompletions: (a, b) => byNumber.compare(a.label, b.label),
      defaultKeymap: false,
      icons: false,
    }),
    name === 'YAML' ? yamlChecks(path) : [],
    contributions.map((contribution) => contribution.editorExtension?.(path) ?? []),
  ];
}
