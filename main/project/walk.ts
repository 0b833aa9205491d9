import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { BUILD_FOLDER } from './layout';

/** A walk looks at no more entries than this, however large the folder. */
const MOST_ENTRIES = 30_000;

const CLUTTER = new Set(['.git', '.hg', '.svn', '.cache', '.DS_Store', 'Thumbs.db', 'node_modules', '__pycache__']);

/** Whether a name is one that tools keep for themselves. */
export const isClutter = (name: string) => CLUTTER.has(name);

/** The files under `root`, the shallowest first. Links are listed, but not followed. */
export async function walk(root: string, { withBuild = false } = {}): Promise<{ files: string[]; complete: boolean }> {
  const files: string[] = [];
  const folders = [root];
  const skipped = withBuild ? undefined : path.join(root, BUILD_FOLDER);
  for (const folder of folders) {
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (files.length + folders.length >= MOST_ENTRIES) return { files, complete: false };
      const child = path.join(folder, entry.name);
      if (!isClutter(entry.name) && child !== skipped) (entry.isDirectory() ? folders : files).push(child);
    }
  }
  return { files, complete: true };
}
