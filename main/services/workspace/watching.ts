import { type Stats, unwatchFile, watchFile } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from 'chokidar';
import { BUILD_FOLDER } from '../../project/layout';
import { isClutter } from '../../project/walk';
import { type FirmwarePlace, type ImageFile, parseFirmwareFile, partsOf, readFirmwareFiles } from '../firmware-files';
import type { UserFile } from '../user-files';
import { isSameFile } from './bench';

const POLL_MS = 100;
/** A file that is damaged and stays the same for so long is not being written. */
const PATIENCE_MS = 1000;
/** Each takes one of the system's watches, of which there may be as few as 8192. */
const MOST_WATCHED = 3000;

/**
 * Calls back once files have changed and then been left alone. Polling a few costs little, and unlike a notification
 * it outlasts their folder's being deleted and made again.
 */
export class FileWatch {
  private files: string[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onSettled: () => void) {}

  /** A file that is new to the watch counts as changed, since it may have been after it was read. */
  follow(files: readonly string[]): void {
    const wanted = [...new Set(files)];
    const added = wanted.filter((file) => !this.files.includes(file));
    for (const file of this.files) if (!wanted.includes(file)) unwatchFile(file, this.changed);
    for (const file of added) watchFile(file, { interval: POLL_MS, persistent: false }, this.changed);
    this.files = wanted;
    if (added.length > 0) this.changed();
    if (wanted.length === 0) clearTimeout(this.timer);
  }

  private readonly changed = () => {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onSettled, 2.5 * POLL_MS).unref();
  };
}

/** Calls back soon after anything in a folder changes, but in the depths of its build. Gives a function that stops it. */
export function watchFolder(folder: string, onChange: () => void): () => Promise<void> {
  const watched = new Set([folder]);
  const ignored = (file: string, facts?: Stats) => {
    const parts = path.relative(folder, file).split(path.sep);
    if (parts.some(isClutter) || (parts[0] === BUILD_FOLDER && parts.length > 2)) return true;
    if (facts && watched.size < MOST_WATCHED) watched.add(path.normalize(file));
    return facts !== undefined && !watched.has(path.normalize(file));
  };
  let timer: NodeJS.Timeout | undefined;
  const changed = () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      onChange();
    }, POLL_MS);
  };
  const watcher = watch(folder, { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true })
    .on('all', (event, file) => {
      if (event.startsWith('unlink')) watched.delete(file);
      changed();
    })
    // A folder's own watch also hears of the entries that were one too many.
    .on('raw', () => watched.size >= MOST_WATCHED && changed())
    .on('ready', changed)
    // With no watches left, the window still reads the folder each time that it gets the focus.
    .on('error', () => {});
  return async () => {
    await watcher.close();
    clearTimeout(timer);
  };
}

function isSound(file: ImageFile): boolean {
  try {
    return parseFirmwareFile(file).warnings.length === 0;
  } catch {
    return false;
  }
}

/** Firmware that another program has written. Undefined if it is gone, is `known`, or is still being written. */
export async function readRebuilt(
  places: readonly FirmwarePlace[],
  known: UserFile | undefined,
): Promise<ImageFile | undefined> {
  const read = () => readFirmwareFiles(places).catch(() => undefined);
  const first = await read();
  if (!first || partsOf(first).some(({ bytes }) => bytes.length === 0) || isSameFile(first, known)) return undefined;
  if (isSound(first)) return first;
  await sleep(PATIENCE_MS, undefined, { ref: false });
  return isSameFile(first, await read()) ? first : undefined;
}
