import { expect, it } from 'vitest';
import { menuTemplate } from './menu-template';

const command = (id, more = {}) => ({ id, label: id, enabled: true, ...more });
const menus = [
  { name: 'File', sections: [[command('R&D', { keys: 'Control+Shift+O' })], [command('save')]] },
  { name: 'Help', sections: [[command('keys')], [command('about')]] },
];
const nameOf = (item) => item.label ?? item.role ?? '-';
const outline = (platform) =>
  Object.fromEntries(menuTemplate(menus, () => {}, platform).map((top) => [nameOf(top), top.submenu?.map(nameOf)]));

it('puts Quit under File and About under Help', () => {
  expect(outline('win32')).toMatchObject({
    '&File': ['R&&D', '-', 'save', '-', 'quit'],
    '&Help': ['keys', '-', 'about'],
  });
});

it('puts both in the application menu of a Mac', () => {
  const mac = outline('darwin');
  expect(Object.keys(mac)).toEqual(['Tailchain', 'File', 'Edit', 'View', 'Run', 'windowMenu', 'Help']);
  expect(mac.Tailchain).toEqual(['about', '-', 'services', '-', 'hide', 'hideOthers', 'unhide', '-', 'quit']);
  expect(mac).toMatchObject({ File: ['R&&D', '-', 'save'], Help: ['keys'] });
});

it('shows a key, and leaves it to the page', () => {
  const [file] = menuTemplate(menus, () => {}, 'linux');
  expect(file.submenu[0]).toMatchObject({ accelerator: 'CommandOrControl+Shift+O', registerAccelerator: false });
});
