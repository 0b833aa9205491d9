import path from 'node:path';
import { type BrowserWindow, dialog, type MessageBoxOptions, type OpenDialogOptions } from 'electron';
import type { FileKind } from '../protocol/requests';
import type { Client } from '../services/client';

const anyFile = { name: 'All files', extensions: ['*'] };
const fileDialogs: Record<FileKind, OpenDialogOptions> = {
  firmware: {
    title: 'Open firmware',
    filters: [
      {
        name: 'Firmware',
        extensions: ['elf', 'axf', 'out', 'hex', 'ihex', 'ihx', 'srec', 's19', 's28', 's37', 'mot', 'uf2', 'bin'],
      },
      anyFile,
    ],
  },
  board: { title: 'Open a board file', filters: [{ name: 'Board files', extensions: ['yaml', 'yml'] }, anyFile] },
};

function questionOf({ message, detail, action }: Parameters<Required<Client>['confirm']>[0]): MessageBoxOptions {
  return { type: 'warning', message, detail, buttons: ['Cancel', action], defaultId: 0, cancelId: 0, noLink: true };
}

export function nativeDialogs(window: BrowserWindow) {
  const choose = async (options: OpenDialogOptions) => (await dialog.showOpenDialog(window, options)).filePaths.at(0);
  return {
    chooseFile: (kind) => choose({ ...fileDialogs[kind], properties: ['openFile'] }),
    chooseFolder: (title) => choose({ title, properties: ['openDirectory', 'createDirectory'] }),
    async chooseDestination(defaultPath) {
      const extension = path.extname(defaultPath).slice(1);
      const filters = [{ name: extension.toUpperCase(), extensions: [extension] }];
      const { canceled, filePath } = await dialog.showSaveDialog(window, { title: 'Export', defaultPath, filters });
      return canceled ? undefined : filePath;
    },
    confirm: async (question) => (await dialog.showMessageBox(window, questionOf(question))).response === 1,
  } satisfies Partial<Client>;
}

/** It blocks, since a window's `close` event cannot wait. */
export function confirmLoss(window: BrowserWindow, boards: string[]): boolean {
  const question = questionOf({
    message: 'Close without saving your parts?',
    detail: `Not saved: ${boards.join(', ')}. To keep a board, choose it in the Board menu and press Save board.`,
    action: 'Close without saving',
  });
  return dialog.showMessageBoxSync(window, question) === 1;
}
