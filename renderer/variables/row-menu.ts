import type { ValueRow } from '../../main/protocol/values';
import { debug } from '../debug/debug.svelte';
import { hex } from '../format';
import { showInMemory } from '../memory/place.svelte';
import { plot } from '../plots/plotted.svelte';
import type { MenuEntry } from '../widgets/menu.svelte';
import { addWatch, watches } from './options.svelte';

/** All that there is no room for on a row. */
export function detailsOf({ expression, name, type, text, problem, address }: ValueRow): string {
  const place = address === undefined ? '' : ` at ${hex(address)}`;
  return problem ?? (type ? `${expression ?? name} = ${text}\n${type}${place}` : name);
}

/** `edit` opens the row's value for typing, and `rename` a watch's expression. */
export function menuFor(row: ValueRow, edit: () => void, rename?: () => void): MenuEntry[] {
  const { name, expression = name, plottable, address, editable, text } = row;
  const inMemory = address !== undefined;
  const forWatch: MenuEntry[] = [
    { label: 'Change expression', perform: rename },
    { label: 'Remove watch', icon: 'close', keys: 'Delete', perform: () => watches.remove(name) },
  ];
  return [
    { label: 'Edit value', icon: 'edit', keys: 'F2', enabled: editable, perform: edit },
    { label: 'Plot', icon: 'chart', enabled: plottable !== undefined, perform: () => plot(plottable ?? '') },
    { label: 'Show in memory', icon: 'memory', enabled: inMemory, perform: () => showInMemory(row) },
    {
      label: 'Break when written',
      icon: 'breakpoints',
      enabled: inMemory,
      perform: () => debug.addWatchpoint(expression),
    },
    { label: 'Copy value', perform: () => copy(text) },
    'separator',
    ...(rename ? forWatch : [{ label: 'Watch', icon: 'eye' as const, perform: () => addWatch(expression) }]),
  ];
}

/** The window is granted no permissions, so the clipboard is reached by the event that a key press would cause. */
function copy(text: string): void {
  const write = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', write, { capture: true });
  document.execCommand('copy');
  document.removeEventListener('copy', write, { capture: true });
}
