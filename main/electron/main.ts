import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { app, type BrowserWindow, ipcMain } from 'electron';
import { messageOf } from '../protocol/result';
import type { Client } from '../services/client';
import { builtPaths, createWorkbench } from '../services/create-workbench';
import { readWindowFiles } from '../services/window-files';
import type { Workbench } from '../services/workbench';
import { dropChannel, eventChannel, requestChannel } from './channels';
import { confinePages, serveOnly, windowUrl } from './confinement';
import { confirmLoss, nativeDialogs } from './dialogs';
import { NativeMenus } from './native-menus';
import { createWindow, dresser } from './window';

/** A disk that never answers must not keep the app from quitting. */
const closingPatienceMs = 10_000;
/** A page that dies twice within this time may do so for ever. */
const relapseMs = 10_000;

function connect(window: BrowserWindow, workbench: Workbench): void {
  const contents = window.webContents;
  const send: Client['send'] = (name, payload) => {
    if (!contents.isDestroyed() && !contents.isCrashed()) contents.send(eventChannel, name, payload);
  };
  const menus = new NativeMenus(window, (id) => send('shell.command', { id }));
  workbench.connect({
    send,
    ...nativeDialogs(window),
    showMenus: (shown) => menus.show(shown),
    setAppearance: dresser(window),
  });
  ipcMain.handle(requestChannel, ({ sender, senderFrame }, name: unknown, args: unknown) => {
    if (sender !== contents || senderFrame?.parent !== null || !senderFrame.url.startsWith(windowUrl)) {
      throw new Error('Only the Tailchain window may send requests.');
    }
    return workbench.request(name, args);
  });
  ipcMain.on(dropChannel, ({ sender }, paths: string[]) => {
    if (sender === contents) void workbench.openPaths(paths);
  });
}

/** The run and the unsaved edits are kept by this process, so a page that has died can simply be loaded again. */
function revivePage(window: BrowserWindow, workbench: Workbench): void {
  let lastDeathMs = -Infinity;
  window.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    const relapsed = performance.now() - lastDeathMs < relapseMs;
    lastDeathMs = performance.now();
    const question = { message: 'The window keeps stopping.', detail: 'Cancel closes Tailchain.', action: 'Try again' };
    if (relapsed && !(await nativeDialogs(window).confirm(question))) return window.close();
    workbench.shell.pageDied(reason === 'oom' ? 'out of memory' : reason);
    // Electron crashes if it navigates from inside this event.
    await sleep(0);
    if (!window.isDestroyed()) window.webContents.reload();
  });
}

/** An Electron that is not the desktop build is given the app's own folder as an argument too. */
function pathToOpen(): string | undefined {
  const isPath = (each: string) => !each.startsWith('-') && path.resolve(each) !== path.join(__dirname, '../..');
  return process.env.TAILCHAIN_OPEN || (app.isPackaged ? process.argv.slice(1).find(isPath) : undefined);
}

async function start(): Promise<void> {
  let open = pathToOpen();
  // macOS hands files over by this event, and the one that starts the app comes before it is ready.
  let openFile = (file: string) => void (open = file);
  app.on('open-file', (event, file) => {
    event.preventDefault();
    openFile(file);
  });
  await app.whenReady();
  const workbench = createWorkbench(open ? path.resolve(open) : undefined);
  openFile = (file) => void workbench.openPaths([file]);
  app.once('will-quit', (event) => {
    event.preventDefault();
    void Promise.race([workbench.close().catch(console.error), sleep(closingPatienceMs)]).then(() => app.exit());
  });
  serveOnly(await readWindowFiles(builtPaths.renderer));

  const window = await createWindow(workbench.shell.settings);
  connect(window, workbench);
  window.on('close', (event) => {
    const { unsavedBoards } = workbench;
    if (unsavedBoards.length > 0 && !confirmLoss(window, unsavedBoards)) event.preventDefault();
  });
  await window.loadURL(windowUrl);
  revivePage(window, workbench);
}

confinePages();
app.on('window-all-closed', () => app.quit());
start().catch((error: unknown) => {
  console.error(`Tailchain could not start: ${messageOf(error)}`);
  app.exit(1);
});
