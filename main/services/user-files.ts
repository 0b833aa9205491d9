import { readFileSync, statSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { type Board, loadBoard } from '../../boards';
import type { XmlLibrary } from '../../boards/svd/xml';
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

/**
 * Only a file with a known folder can extend its neighbours: the window must not reach files by naming them.
 * `beforeReading` hears of each such neighbour first, and may throw.
 */
export function parseBoardFile({ name, bytes, folder }: UserFile, beforeReading?: (file: string) => void): Board {
  const location = folder === undefined ? name : path.join(folder, name);
  return loadBoard(location, {
    resolve: (from, reference) => (folder === undefined ? reference : path.resolve(path.dirname(from), reference)),
    loadXmlLibrary: () => createRequire(import.meta.url)('fast-xml-parser') as XmlLibrary,
    read(file) {
      if (file === location) return bytes;
      if (folder === undefined) {
        throw new Error(
          `${name} refers to "${file}", which is not built in. A dropped or uploaded file cannot reach others: ` +
            `open it from the desktop app's Board menu, or with "tailchain ${name}".`,
        );
      }
      beforeReading?.(file);
      const facts = statSync(file, { throwIfNoEntry: false });
      if (facts && facts.size > maxFileBytes) throw new Error(tooLarge(file));
      return facts?.isFile() ? readFileSync(file) : undefined;
    },
  });
}

/** Runs `action`, and puts the file's name on any error. */
export function blaming<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new Error(`${name}: ${messageOf(error)}`, { cause: error });
  }
}
