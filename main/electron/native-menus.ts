import { type BrowserWindow, Menu as NativeMenu } from 'electron';
import type { Menu } from '../protocol/shell-requests';
import { clipboardItems, menuTemplate } from './menu-template';

/** The application menu, and the context menu of text. */
export class NativeMenus {
  private menus: Menu[] = [];
  private shape = '';

  constructor(
    window: BrowserWindow,
    private readonly perform: (id: string) => void,
  ) {
    this.show([]);
    window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
      if (!isEditable && selectionText === '') return;
      NativeMenu.buildFromTemplate(isEditable ? clipboardItems : [{ role: 'copy' }]).popup({ window });
    });
  }

  show(menus: Menu[]): void {
    this.menus = menus;
    // Replacing the menu would close it under the pointer each time the run stops or starts.
    const shape = JSON.stringify(menus, (key, value: unknown) => (key === 'enabled' || key === 'checked' ? 0 : value));
    if (shape === this.shape) return this.showStates();
    this.shape = shape;
    NativeMenu.setApplicationMenu(NativeMenu.buildFromTemplate(menuTemplate(menus, this.choose, process.platform)));
  }

  private readonly choose = (id: string) => {
    // Electron has toggled the item's tick, but that is for the command to decide.
    this.showStates();
    this.perform(id);
  };

  private showStates(): void {
    const menu = NativeMenu.getApplicationMenu();
    const entries = this.menus.flatMap(({ sections }) => sections.flat());
    for (const { id, enabled, checked } of entries.flatMap((entry) => ('items' in entry ? entry.items : [entry]))) {
      Object.assign(menu?.getMenuItemById(id) ?? {}, { enabled }, checked !== undefined && { checked });
    }
  }
}
