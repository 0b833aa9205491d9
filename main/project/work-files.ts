import { randomUUID } from 'node:crypto';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { codeOf } from '../services/documents/file-errors';

/** Windows refuses to rename while another program, such as a virus scanner, has either file open. */
const IN_USE = process.platform === 'win32' ? ['EPERM', 'EACCES', 'EBUSY'] : [];
const LONGEST_PAUSE_MS = 1000;

async function renameIfThere(from: string, to: string): Promise<void> {
  for (let pause = 10; ; pause *= 2) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return;
      if (!IN_USE.includes(codeOf(error)) || pause > LONGEST_PAUSE_MS) throw error;
      await setTimeout(pause);
    }
  }
}

/**
 * Has `write` make a file under a passing name, and renames it if there is one. So a build that is interrupted, or
 * that runs beside another, never leaves half a file.
 */
export async function writeViaDraft<T>(file: string, write: (draft: string) => Promise<T>): Promise<T> {
  const draft = `${file}.${randomUUID().slice(0, 8)}.tmp`;
  try {
    const result = await write(draft);
    await renameIfThere(draft, file);
    return result;
  } finally {
    await rm(draft, { force: true });
  }
}

export function readIfThere(file: string): Promise<Buffer | undefined> {
  return readFile(file).catch(() => undefined);
}

export async function writeIfChanged(file: string, text: string): Promise<void> {
  if ((await readIfThere(file))?.toString() !== text) await writeViaDraft(file, (draft) => writeFile(draft, text));
}
