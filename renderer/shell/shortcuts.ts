import { commands as basic } from './basic-commands';
import { commands } from './contributions';
import { matchesKeys } from './keys';

/** Commands may share a key, if only one of them is enabled at a time. */
export function handleShortcut(event: KeyboardEvent): void {
  const bound = [...Object.values(commands), ...Object.values(basic)].filter(({ keys }) => matchesKeys(event, keys));
  if (bound.length === 0 || document.querySelector('dialog:modal')) return;
  event.preventDefault();
  event.stopPropagation();
  bound.find((command) => command.enabled())?.perform();
}
