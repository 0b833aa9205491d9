import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import path from 'node:path';

/** GCC and LLD read this alike on every system, since on Windows no name has a quote or a backslash. */
const quoted = (file: string) => `"./${path.basename(file).replace(/["\\]/g, '\\$&')}"\n`;

/** Gives `use` one argument that stands for all these files of `folder`, since Windows allows a command 32K characters. */
export async function withResponseFile<T>(
  folder: string,
  files: readonly string[],
  use: (argument: string) => Promise<T>,
): Promise<T> {
  const name = `${randomUUID().slice(0, 8)}.rsp`;
  try {
    await writeFile(path.join(folder, name), files.map(quoted).join(''));
    return await use(`@${name}`);
  } finally {
    await rm(path.join(folder, name), { force: true });
  }
}
