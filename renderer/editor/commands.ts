import { startCompletion } from '@codemirror/autocomplete';
import { redo, toggleComment, undo } from '@codemirror/commands';
import { foldAll, unfoldAll } from '@codemirror/language';
import { gotoLine, openSearchPanel } from '@codemirror/search';
import type { EditorView } from '@codemirror/view';
import { tick } from 'svelte';
import type { Command } from '../shell/contribution-types';
import { onMac } from '../shell/keys';
import { editors } from './editors.svelte';
import { keyboard } from './keyboard.svelte';
import { wrapLines } from './options';

type Description = Pick<Command, 'label' | 'hint' | 'keys' | 'menu'>;

const hasTab = () => editors.active !== undefined;
const inFile = (section: number) => ({ name: 'File', section }) as const;
const inEdit = (section: number) => ({ name: 'Edit', section }) as const;

/** Leaves its keys to the console, or to a form field, while that has the keyboard. */
function yielding({ keys, ...command }: Command): Command {
  return {
    ...command,
    get keys() {
      return keyboard.inField ? undefined : keys;
    },
  };
}

async function inEditor(action: (view: EditorView) => unknown): Promise<void> {
  const tab = editors.active;
  if (!tab) return;
  editors.show(tab);
  await tick();
  action(tab.view);
}

function editing(description: Description, action: (view: EditorView) => unknown): Command {
  return yielding({ ...description, enabled: hasTab, perform: () => void inEditor(action) });
}

/** Chosen from the menu, it serves a form field too. */
function historyStep(description: Description, name: 'undo' | 'redo'): Command {
  return yielding({
    ...description,
    enabled: () => keyboard.inField || hasTab(),
    perform: () => void (keyboard.inField ? document.execCommand(name) : inEditor({ undo, redo }[name])),
  });
}

function openReplace(view: EditorView): void {
  const selected = !view.state.selection.main.empty;
  openSearchPanel(view);
  if (selected) view.dom.querySelector<HTMLInputElement>('.cm-search [name=replace]')?.select();
}

export const commands: Record<string, Command> = {
  'editor.save': {
    label: 'Save',
    hint: 'Save the file in the editor',
    keys: 'Control+S',
    menu: inFile(3),
    enabled: hasTab,
    perform: () => void (editors.active && editors.save(editors.active)),
  },
  'editor.saveAll': {
    label: 'Save all',
    hint: 'Save every file that has edits',
    keys: 'Control+Shift+S',
    menu: inFile(3),
    enabled: () => editors.dirtyPaths.length > 0,
    perform: () => void editors.saveAll(),
  },
  'editor.close': yielding({
    label: 'Close file',
    hint: 'Close the file in the editor',
    keys: 'Control+W Control+F4',
    menu: inFile(4),
    enabled: hasTab,
    perform: () => void (editors.active && editors.close(editors.active)),
  }),
  'editor.closeAll': {
    label: 'Close all files',
    hint: 'Close every file in the editor',
    menu: inFile(4),
    enabled: hasTab,
    perform: () => void editors.closeAll(),
  },
  'editor.undo': historyStep({ label: 'Undo', hint: 'Undo the last edit', keys: 'Control+Z', menu: inEdit(0) }, 'undo'),
  'editor.redo': historyStep(
    { label: 'Redo', hint: 'Make the edit again', keys: 'Control+Shift+Z Control+Y', menu: inEdit(0) },
    'redo',
  ),
  'editor.find': editing(
    { label: 'Find', hint: 'Find in this file', keys: 'Control+F', menu: inEdit(2) },
    openSearchPanel,
  ),
  'editor.replace': editing(
    {
      label: 'Replace',
      hint: 'Find and replace in this file',
      keys: onMac ? 'Control+Alt+F' : 'Control+H',
      menu: inEdit(2),
    },
    openReplace,
  ),
  'editor.goToLine': editing(
    { label: 'Go to line', hint: 'Go to a line, or to line:column', keys: 'Control+G', menu: inEdit(2) },
    gotoLine,
  ),
  'editor.comment': editing(
    { label: 'Toggle comment', hint: 'Comment the selected lines out, or back in', keys: 'Control+/', menu: inEdit(3) },
    toggleComment,
  ),
  'editor.complete': editing(
    { label: 'Complete name', hint: 'Offer the names that fit here', keys: 'Control+Space', menu: inEdit(3) },
    startCompletion,
  ),
  'editor.foldAll': editing({ label: 'Fold all', hint: 'Fold every block of this file', menu: inEdit(4) }, foldAll),
  'editor.unfoldAll': editing(
    { label: 'Unfold all', hint: 'Unfold every block of this file', menu: inEdit(4) },
    unfoldAll,
  ),
  'editor.next': {
    label: 'Next file',
    hint: 'Show the next tab of the editor',
    keys: 'Control+Tab Control+PageDown',
    menu: { name: 'View', section: 5 },
    enabled: hasTab,
    perform: () => editors.showNeighbour(1),
  },
  'editor.previous': {
    label: 'Previous file',
    hint: 'Show the previous tab of the editor',
    keys: 'Control+Shift+Tab Control+PageUp',
    menu: { name: 'View', section: 5 },
    enabled: hasTab,
    perform: () => editors.showNeighbour(-1),
  },
  'editor.wrap': yielding({
    label: 'Wrap long lines',
    hint: 'Wrap the lines that are wider than the editor',
    // On a Mac this types Ω.
    keys: onMac ? undefined : 'Alt+Z',
    menu: { name: 'View', section: 5 },
    enabled: () => true,
    checked: () => wrapLines.value,
    perform: () => (wrapLines.value = !wrapLines.value),
  }),
};
