import { lstat, mkdir, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { isClutter, walk } from '../../project/walk';
import type { Handlers } from '../../protocol/bridge';
import { failure, messageOf, type Result } from '../../protocol/result';
import type { FolderListing, ListedFile } from '../../protocol/workspace-files';
import { faultInName } from '../../protocol/workspace-projects';
import type { treeRequests } from '../../protocol/workspace-requests';
import { isWithin, realPathOf } from '../file-access';
import type { WorkspaceContext } from './context';
import { TextSearch } from './text-search';
import type { Workspace } from './workspace';

const MOST_LISTED = 1000;

const causes: Record<string, string> = {
  EEXIST: 'that name is taken',
  ENOENT: 'it is no longer there',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program is using it',
};

const byName = new Intl.Collator('en', { numeric: true }).compare;

async function explained<Value>(what: string, action: () => Promise<Value>): Promise<Result<Value>> {
  try {
    return { ok: true, value: await action() };
  } catch (error) {
    const cause = causes[(error as NodeJS.ErrnoException).code ?? ''];
    return failure(cause ? `Cannot ${what}: ${cause}.` : messageOf(error));
  }
}

function childOf(folder: string, name: string): string {
  const fault = faultInName(name) ?? (isClutter(name) ? `${name} is left to other tools.` : undefined);
  if (fault) throw new Error(fault);
  return path.join(folder, name);
}

async function list(folder: string): Promise<FolderListing> {
  const all = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !isClutter(name));
  all.sort((a, b) => Number(b.isDirectory()) - Number(a.isDirectory()) || byName(a.name, b.name));
  const entries = all.slice(0, MOST_LISTED).map(async (entry) => {
    const file = path.join(folder, entry.name);
    const facts = entry.isSymbolicLink() ? await stat(file).catch(() => entry) : entry;
    return { name: entry.name, path: file, isFolder: facts.isDirectory() };
  });
  return { entries: await Promise.all(entries), omitted: all.length - entries.length };
}

/** A change of case alone is no clash, where the disk ignores case. */
async function requireFree(from: string, to: string): Promise<void> {
  const [old, other] = await Promise.all([lstat(from), lstat(to).catch(() => undefined)]);
  const isItself = from.toLowerCase() === to.toLowerCase() && old.ino === other?.ino;
  if (other && !isItself) throw Object.assign(new Error(), { code: 'EEXIST' });
}

/** Answers the requests about the open project's files. */
export function treeHandlers(
  { access, bench, store }: WorkspaceContext,
  workspace: Workspace,
): Handlers<typeof treeRequests> {
  const search = new TextSearch(access);

  async function requireFolder(folder: string): Promise<string> {
    if (isWithin(workspace.requireProject().folder, await access.require(folder, 'write'))) return folder;
    throw new Error(`${folder} is outside the project.`);
  }

  /** By way of its folder, so that a link is itself renamed or deleted, and the project's folder never is. */
  async function requireEntry(entry: string): Promise<string> {
    const file = path.resolve(entry);
    const real = path.join(await realPathOf(await requireFolder(path.dirname(file))), path.basename(file));
    if (isWithin(real, await realPathOf(store.folder))) throw new Error(`${file} holds Tailchain’s own settings.`);
    return file;
  }

  async function allFiles(): Promise<{ files: ListedFile[]; complete: boolean }> {
    const folder = workspace.project?.folder;
    if (folder === undefined) {
      const paths = new Set(bench.loaded?.sources.flatMap((source) => source.path ?? []));
      return {
        files: [...paths].map((file) => ({ path: file, label: labelOf(file.split(path.sep).slice(-2)) })),
        complete: true,
      };
    }
    const { files, complete } = await walk(folder);
    return {
      files: files.map((file) => ({ path: file, label: labelOf(path.relative(folder, file).split(path.sep)) })),
      complete,
    };
  }

  return {
    'tree.list': ({ folder }) =>
      requireFolder(folder)
        .then(list)
        .catch(() => ({ entries: [], omitted: 0 })),
    'tree.create': ({ folder, name, isFolder }) =>
      explained(`make ${name}`, async () => {
        const file = childOf(await requireFolder(folder), name);
        await (isFolder ? mkdir(file) : writeFile(file, '', { flag: 'wx' }));
        return file;
      }),
    'tree.rename': (entry) =>
      explained(`rename ${path.basename(entry.path)} to ${entry.name}`, async () => {
        const from = await requireEntry(entry.path);
        const to = childOf(path.dirname(from), entry.name);
        await requireFree(from, to);
        await rename(from, to);
        return to;
      }),
    'tree.delete': (entry) =>
      explained(`delete ${path.basename(entry.path)}`, async () => {
        await rm(await requireEntry(entry.path), { recursive: true });
        return undefined;
      }),
    'tree.files': async () => (await allFiles()).files,
    'tree.search': (query) => search.run(query, allFiles()),
  };
}

const labelOf = (parts: string[]) => parts.join('/');
