import { lstatSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { stringify } from 'yaml';
import { referenceTo, setProjectBoard } from '../../project/edit-project-file';
import type { Project } from '../../project/project-file';
import { messageOf } from '../../protocol/result';
import { type BoardEdit, textOf } from '../board-editing';
import { replaceFile } from '../documents/replace-file';
import { rewriteText } from '../documents/text-file';
import { isWithin } from '../file-access';
import { pathOf, type UserFile } from '../user-files';

/** Writes a board file into a project under a name that is free, and makes it the project's board. */
export async function addBoardFile(folder: string, { name, bytes }: UserFile): Promise<void> {
  const stem = name.replace(/\.ya?ml$/i, '').replace(/[^\p{L}\d_ -]/gu, '_');
  let file = path.join(folder, `${stem}.yaml`);
  for (let copy = 2; lstatSync(file, { throwIfNoEntry: false }); copy++)
    file = path.join(folder, `${stem}-${copy}.yaml`);
  await replaceFile(file, bytes).catch((error: unknown) => {
    throw new Error(`${path.basename(file)} was not saved: ${messageOf(error)}.`, { cause: error });
  });
  await setProjectBoard(folder, referenceTo(file, folder));
}

/** Edits the project's own board file. If its board is built in or lies outside, it gets a file that extends that. */
export async function editProjectBoard({ folder, board, boardFile }: Project, edit: BoardEdit): Promise<void> {
  const file = boardFile && pathOf(boardFile);
  if (boardFile && file && isWithin(folder, await realpath(file))) {
    return rewriteText(file, (text) =>
      textOf(edit({ board, boardFile: { ...boardFile, bytes: Buffer.from(text) } }).boardFile),
    );
  }
  const text = stringify({
    format: 1,
    name: `my-${board.name}`,
    extends: file ? referenceTo(file, folder) : board.name,
  });
  const fresh = { name: 'board.yaml', folder, bytes: Buffer.from(text) };
  await addBoardFile(folder, edit({ board, boardFile: fresh }).boardFile);
}
