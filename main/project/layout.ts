import { existsSync, statSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';

export const PROJECT_FILE = 'tailchain.yaml';
export const BUILD_FOLDER = 'build';

/** Whether a path that the user gave means a project rather than firmware. */
export function isProject(target: string): boolean {
  return path.basename(target) === PROJECT_FILE || (existsSync(target) && statSync(target).isDirectory());
}

/**
 * The files at or under `roots`, once each and in a fixed order. The search leaves out hidden names, the build folder
 * of the project in `folder`, and other projects.
 */
export async function filesUnder(folder: string, roots: readonly string[]): Promise<string[]> {
  const seen = new Set<string>();
  const files: string[] = [];
  const visit = async (entry: string, isRoot: boolean): Promise<void> => {
    const real = await realpath(entry).catch(() => undefined); // a link may lead to nothing
    const facts = real !== undefined && !seen.has(real) && (await stat(real).catch(() => undefined));
    if (!facts || (!isRoot && facts.isDirectory() && existsSync(path.join(entry, PROJECT_FILE)))) return;
    seen.add(real);
    if (!facts.isDirectory()) return void files.push(entry);
    const children = (await readdir(entry))
      .filter((name) => !name.startsWith('.'))
      .map((name) => path.join(entry, name));
    for (const child of children.sort()) if (child !== path.join(folder, BUILD_FOLDER)) await visit(child, false);
  };
  for (const root of roots) await visit(root, true);
  return files;
}
