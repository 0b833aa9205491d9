import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { type Board, loadBoard } from '../../boards';
import type { XmlLibrary } from '../../boards/svd/xml';
import { maxFileBytes, tooLarge } from '../protocol/limits';
import type { UserFile } from './user-files';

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
