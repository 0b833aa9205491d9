import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { maxFileBytes, tooLarge } from '../protocol/limits';
import { messageOf } from '../protocol/result';

/** A file that the user chose. One that came from the window, as bytes, has no `folder`. */
export interface UserFile {
  name: string;
  bytes: Uint8Array;
  folder?: string;
}

const causes: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission to read it is denied',
};

export async function readUserFile(file: string): Promise<Required<UserFile>> {
  const name = path.basename(file);
  const explain = (error: NodeJS.ErrnoException): never => {
    throw new Error(`Cannot open ${file}: ${causes[error.code ?? ''] ?? error.message}.`);
  };
  const facts = await stat(file).catch(explain);
  if (facts.isDirectory()) throw new Error(`${name} is a folder. Open the firmware that is built from it.`);
  if (!facts.isFile()) throw new Error(`${name} is not an ordinary file.`);
  if (facts.size > maxFileBytes) throw new Error(tooLarge(name));
  return { name, bytes: await readFile(file).catch(explain), folder: path.dirname(file) };
}

/** Undefined for a file that came from the window. */
export const pathOf = ({ name, folder }: UserFile) => (folder === undefined ? undefined : path.join(folder, name));

export function isBoardFile({ name }: Pick<UserFile, 'name'>): boolean {
  return /\.ya?ml$/i.test(name);
}

/** Runs `action`, and puts the file's name on any error. */
export function blaming<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new Error(`${name}: ${messageOf(error)}`, { cause: error });
  }
}
