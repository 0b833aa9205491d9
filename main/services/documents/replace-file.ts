import { access, constants, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { platform } from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { causeOf, codeOf } from './file-errors';

const draftSuffix = '.tailchain-save';

/** Hidden, so that builds and the file tree pass over it, and short enough for any name to fit. */
const draftPrefix = (file: string) => `.${path.basename(file).slice(0, 48)}.`;

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return !process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'EPERM';
  }
}

/** A process that is killed as it saves leaves its draft behind. Another instance's may still be in use. */
async function removeOldDrafts(file: string): Promise<void> {
  const folder = path.dirname(file);
  const drafts = (await readdir(folder)).filter(
    (name) => name.startsWith(draftPrefix(file)) && name.endsWith(draftSuffix),
  );
  const abandoned = drafts.filter((name) => hasEnded(parseInt(name.slice(draftPrefix(file).length))));
  await Promise.all(abandoned.map((name) => rm(path.join(folder, name))));
}

async function writeDraft(draft: string, content: Uint8Array | string, file: string): Promise<void> {
  const old = await stat(file).catch(() => undefined);
  if (old) {
    if (!old.isFile()) throw new Error('it is not an ordinary file');
    // Renaming over a file needs no permission of the file's own, so it has to be asked for.
    await access(file, constants.W_OK).catch((error: unknown) => {
      throw new Error(causeOf(error, 'the file is read-only'));
    });
  }
  const handle = await open(draft, 'wx', old?.mode);
  try {
    await handle.writeFile(content);
    if (old) {
      // Not every user may give a file away, and not every disk has modes.
      await handle.chown(old.uid, old.gid).catch(() => {});
      await handle.chmod(old.mode).catch(() => {});
    }
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** On Windows a rename fails for as long as a virus scanner or an indexer has either file open. */
const HELD_OPEN = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_DELAYS_MS = [10, 20, 50, 100, 200, 400, 800];

async function renameIfWanted(draft: string, file: string, stillWanted: () => Promise<boolean>): Promise<boolean> {
  for (let attempt = 0; await stillWanted(); attempt++) {
    try {
      await rename(draft, file);
      return true;
    } catch (error) {
      if (platform() !== 'win32' || !HELD_OPEN.includes(codeOf(error))) throw error;
      if (attempt === RETRY_DELAYS_MS.length) throw new Error('another program is using it', { cause: error });
    }
    await setTimeout(RETRY_DELAYS_MS[attempt]);
  }
  return false;
}

let drafts = 0;

/**
 * Leaves the file with all of its old content or all of the new, and with its mode. `stillWanted` is asked at the last
 * moment, and its answer is returned. An error's message is a clause that gives the cause. Give a link's real path.
 *
 * write-file-atomic will not do: it takes a short write, which is what a disk gives as it fills, for a whole one.
 */
export async function replaceFile(
  file: string,
  content: Uint8Array | string,
  stillWanted = async () => true,
): Promise<boolean> {
  const folder = path.dirname(file);
  const draft = path.join(folder, `${draftPrefix(file)}${process.pid}-${drafts++}${draftSuffix}`);
  try {
    await mkdir(folder, { recursive: true });
    await removeOldDrafts(file).catch(() => {});
    await writeDraft(draft, content, file);
    return await renameIfWanted(draft, file, stillWanted);
  } catch (error) {
    throw new Error(causeOf(error, `you may not write in the folder ${folder}`), { cause: error });
  } finally {
    await rm(draft, { force: true }).catch(() => {});
  }
}
