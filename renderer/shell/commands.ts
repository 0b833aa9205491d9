import { focusPanel } from '../dock/navigation';
import type { Command, Panel } from './contribution-types';
import { contributions } from './contributions';
import { matchesKeys } from './keys';

export function allPanels(): Record<string, Panel> {
  return Object.assign({}, ...contributions.map(({ panels }) => panels));
}

function showCommand(id: string, { title }: Panel): Command {
  const menu = { name: 'View', section: 1, submenu: 'Show panel' } as const;
  return { label: title, hint: '', menu, enabled: () => true, perform: () => focusPanel(id) };
}

export function allCommands(): Record<string, Command> {
  const panels = Object.entries(allPanels()).sort(([, a], [, b]) => a.title.localeCompare(b.title));
  return Object.assign(
    Object.fromEntries(panels.map(([id, panel]) => [`show:${id}`, showCommand(id, panel)])),
    ...contributions.map(({ commands }) => commands),
  );
}

/** Its name away from its menu. */
export const fullLabel = ({ label, menu }: Command) => (menu?.submenu ? `${menu.submenu}: ${label}` : label);

const dialogIsOpen = () => document.querySelector('dialog:modal') !== null;

export function performCommand(id: string): void {
  const command = allCommands()[id];
  if (!dialogIsOpen() && command?.enabled()) command.perform();
}

/** It reloads on F5, and saves the page on Ctrl+S. Undo and redo are left to the text field that has the focus. */
function browserWouldAct({ key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return /^F\d/.test(key) || ((ctrlKey || metaKey) && !/^[yz]$/i.test(key));
}

/** Commands may share a key, if only one of them is enabled at a time. */
export function handleShortcut(event: KeyboardEvent): void {
  // AltGr types a character, though Windows reports it as Control and Alt.
  if (event.isComposing || event.getModifierState('AltGraph')) return;
  const bound = Object.values(allCommands()).filter(({ keys }) => matchesKeys(event, keys));
  const command = dialogIsOpen() ? undefined : bound.find((each) => each.enabled());
  if (command) {
    event.preventDefault();
    event.stopPropagation();
    command.perform();
  } else if (bound.length > 0 && browserWouldAct(event)) {
    event.preventDefault();
  }
}
