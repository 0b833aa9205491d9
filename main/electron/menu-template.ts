import type { MenuItemConstructorOptions as Item } from 'electron';
import type { Menu, MenuCommand } from '../protocol/shell-requests';

const separator: Item = { type: 'separator' };
const parted = (sections: Item[][]) =>
  sections.filter(({ length }) => length > 0).flatMap((items, index) => (index > 0 ? [separator, ...items] : items));

export const clipboardItems: Item[] = [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }];

function acceleratorOf(keys: string): string {
  return keys.replace('Control', 'CommandOrControl').replace('Arrow', '');
}

/** The application menu: the page's commands, among the items that the platform expects. */
export function menuTemplate(menus: Menu[], choose: (id: string) => void, platform: NodeJS.Platform): Item[] {
  const mac = platform === 'darwin';

  function itemOf(entry: Menu['sections'][number][number]): Item {
    // A lone ampersand would mark a mnemonic.
    const label = entry.label.replaceAll('&', '&&');
    if ('items' in entry) return { label, submenu: entry.items.map(itemOf) };
    const { id, keys, enabled, checked }: MenuCommand = entry;
    // The page handles every key, and the menu only shows it. macOS must register it, but gets no key that the page takes.
    const shortcut = keys && { accelerator: acceleratorOf(keys), registerAccelerator: false };
    const state = checked !== undefined && ({ type: 'checkbox', checked } as const);
    return { id, label, enabled, ...shortcut, ...state, click: () => choose(id) };
  }

  const sectionsOf = (name: Menu['name']) =>
    menus.find((menu) => menu.name === name)?.sections.map((entries) => entries.map(itemOf)) ?? [];
  const top = (name: string, sections: Item[][]): Item => ({
    label: mac ? name : `&${name}`,
    submenu: parted(sections),
  });

  const [edit, help] = [sectionsOf('Edit'), sectionsOf('Help')];
  const isHistory = (items: Item[]) => items.some(({ label }) => label === 'Undo');
  const ownHistory = edit.find(isHistory);
  // On a Mac, a plain text field undoes only through these, so they are there even if out of sight.
  const fieldHistory = (['undo', 'redo'] as const).map((role): Item => ({ role, visible: !ownHistory }));
  const history = [...(mac || !ownHistory ? fieldHistory : []), ...(ownHistory ?? [])];
  const shared = [
    top('File', [...sectionsOf('File'), mac ? [] : [{ role: 'quit' }]]),
    top('Edit', [history, clipboardItems, ...edit.filter((items) => items !== ownHistory)]),
    top('View', [...sectionsOf('View'), mac ? [{ role: 'togglefullscreen' }] : []]),
    top('Run', sectionsOf('Run')),
  ];
  if (!mac) return [...shared, top('Help', help)];

  const isAbout = ({ id }: Item) => id === 'about';
  const hiding: Item[] = [{ role: 'hide' }, { role: 'hideOthers' }, { role: 'unhide' }];
  const otherHelp = help.map((items) => items.filter((item) => !isAbout(item)));
  return [
    top('Tailchain', [help.flat().filter(isAbout), [{ role: 'services' }], hiding, [{ role: 'quit' }]]),
    ...shared,
    { role: 'windowMenu' },
    { ...top('Help', otherHelp), role: 'help' },
  ];
}
