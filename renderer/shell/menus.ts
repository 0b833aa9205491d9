import type { Menu, MenuCommand } from '../../main/protocol/shell-requests';
import type { MenuEntry } from '../widgets/menu.svelte';
import type { Command } from './contribution-types';

export const menuNames: Menu['name'][] = ['File', 'Edit', 'View', 'Run', 'Help'];

type Section = Menu['sections'][number];

/** The menus as they stand now. An effect that calls this runs again when a command's state changes. */
export function menusOf(commands: Record<string, Command>): Menu[] {
  return menuNames.map((name) => {
    const sections = new Map<number, Section>();
    for (const [id, command] of Object.entries(commands)) {
      const { menu, label, keys } = command;
      if (menu?.name !== name) continue;
      const item = {
        id,
        label,
        keys: keys?.split(' ')[0] || undefined,
        enabled: command.enabled(),
        checked: command.checked?.(),
      };
      const section = sections.get(menu.section) ?? [];
      sections.set(menu.section, section);
      (menu.submenu === undefined ? section : submenuIn(section, menu.submenu)).push(item);
    }
    return { name, sections: [...sections].sort(([a], [b]) => a - b).map(([, section]) => section) };
  });
}

function submenuIn(section: Section, label: string): MenuCommand[] {
  for (const entry of section) if ('items' in entry && entry.label === label) return entry.items;
  const items: MenuCommand[] = [];
  section.push({ label, items });
  return items;
}

/** The same menus, for the page to draw where there are no native ones. */
export function menuEntries(menus: Menu[], perform: (id: string) => void): MenuEntry[] {
  const entryOf = (entry: Section[number]): MenuEntry =>
    'items' in entry ? { ...entry, items: entry.items.map(entryOf) } : { ...entry, perform: () => perform(entry.id) };
  return menus
    .filter(({ sections }) => sections.length > 0)
    .map(({ name, sections }) => ({
      label: name,
      items: sections.flatMap((section) => ['separator' as const, ...section.map(entryOf)]).slice(1),
    }));
}
