import path from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, Menu, nativeTheme, type OpenDialogOptions } from 'electron';
import type { FileKind } from '../protocol/requests';
import { messageOf } from '../protocol/result';
import { builtPaths, createWorkbench } from '../services/create-workbench';
import { readWindowFiles } from '../services/window-files';
import { eventChannel, requestChannel } from './channels';
import { confinePages, serveOnly, windowUrl } from './confinement';

const anyFile = { name: 'All files', extensions: ['*'] };
const dialogs: Record<FileKind, OpenDialogOptions> = {
  firmware: { title: 'Open firmware', filters: [{ name: 'Firmware', extensions: ['elf', 'axf', 'out'] }, anyFile] },
  board: { title: 'Open a board file', filters: [{ name: 'Board files', extensions: ['yaml', 'yml'] }, anyFile] },
};

function createWindow(): BrowserWindow {
  const platformMenu = process.platform === 'darwin' ? 'appMenu' : 'fileMenu';
  Menu.setApplicationMenu(Menu.buildFromTemplate([{ role: platformMenu }, { role: 'editMenu' }, { role: 'viewMenu' }]));
  return new BrowserWindow({
    title: 'Tailchain',
    width: 1440,
    height: 900,
    useContentSize: true,
    minWidth: 960,
    minHeight: 600,
    autoHideMenuBar: true,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#101318' : '#e9ecf0',
    webPreferences: {
      preload: builtPaths.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
}

function confirmLoss(window: BrowserWindow, boards: string[]): boolean {
  const choice = dialog.showMessageBoxSync(window, {
    type: 'warning',
    message: 'Close without saving your parts?',
    detail: `Not saved: ${boards.join(', ')}. To keep a board, choose it in the Board menu and press Save board.`,
    buttons: ['Cancel', 'Close without saving'],
    cancelId: 0,
  });
  return choice === 1;
}

async function start(): Promise<void> {
  const open = process.env.TAILCHAIN_OPEN;
  const workbench = createWorkbench(open ? path.resolve(open) : undefined);
  app.on('will-quit', () => void workbench.close());
  await app.whenReady();
  serveOnly(await readWindowFiles(builtPaths.renderer));

  const window = createWindow();
  const contents = window.webContents;
  workbench.connect({
    send(name, payload) {
      if (!contents.isDestroyed()) contents.send(eventChannel, name, payload);
    },
    async chooseFile(kind) {
      const { filePaths } = await dialog.showOpenDialog(window, { ...dialogs[kind], properties: ['openFile'] });
      return filePaths.at(0);
    },
    async chooseDestination(defaultPath) {
      const extension = path.extname(defaultPath).slice(1);
      const filters = [{ name: extension.toUpperCase(), extensions: [extension] }];
      const { canceled, filePath } = await dialog.showSaveDialog(window, { title: 'Export', defaultPath, filters });
      return canceled ? undefined : filePath;
    },
    async chooseFolder(title) {
      const { filePaths } = await dialog.showOpenDialog(window, {
        title,
        properties: ['openDirectory', 'createDirectory'],
      });
      return filePaths.at(0);
    },
    async confirm({ message, detail, action }) {
      const options = { message, detail, buttons: ['Cancel', action], defaultId: 0, cancelId: 0, noLink: true };
      return (await dialog.showMessageBox(window, { type: 'warning', ...options })).response === 1;
    },
  });
  window.on('close', (event) => {
    const { unsavedBoards } = workbench;
    if (unsavedBoards.length > 0 && !confirmLoss(window, unsavedBoards)) event.preventDefault();
  });
  ipcMain.handle(requestChannel, (event, name: unknown, args: unknown) => {
    if (event.sender !== contents || !event.senderFrame?.url.startsWith(windowUrl)) {
      throw new Error('Only the Tailchain window may send requests.');
    }
    return workbench.request(name, args);
  });
  await window.loadURL(windowUrl);
  // The run lives in this process, so a page that has crashed loses nothing by loading again.
  contents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') contents.reload();
  });
}

confinePages();
app.on('window-all-closed', () => app.quit());
start().catch((error: unknown) => {
  console.error(`Tailchain could not start: ${messageOf(error)}`);
  app.exit(1);
});
