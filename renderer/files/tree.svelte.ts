import type { FolderListing, TreeEntry } from '../../main/protocol/workspace-files';
import { editors } from '../editor/editors.svelte';
import { distinguishingFolders, fileNameOf, isWithin } from '../editor/tabs/labels';
import { ask } from '../shell/ask.svelte';
import { app } from '../state/app.svelte';
import { rememberedHere } from '../state/remembered.svelte';

export interface Row extends TreeEntry {
  parent: string;
  /** From 1, as are those in `place`. */
  level: number;
  place: { index: number; of: number };
  /** Beside the name. */
  note?: string;
}

/** A name that is being typed: for a new entry in the folder `path`, or for the entry `path` itself. */
interface Naming {
  kind: 'file' | 'folder' | 'rename';
  path: string;
}

/** The rows of the Files panel, and what can be done to them. */
class Tree {
  naming = $state.raw<Naming>();
  /** The row that the keyboard is on, or was last. */
  cursor = $state<string>();
  /** A row that is to be given the keyboard once it is shown. The view clears it. */
  toFocus = $state<string>();

  private listings = $state.raw<Record<string, FolderListing>>({});
  private readonly opened = rememberedHere<string[]>('files.openFolders', []);
  private latestRefresh = 0;

  readonly root = $derived(app.target?.project?.folder);
  readonly rows = $derived(this.root === undefined ? sourceRows() : this.rowsIn(this.root, 1));
  readonly current = $derived(
    [this.cursor, editors.activePath].map((path) => this.rows.find((row) => row.path === path)).find(Boolean) ??
      this.rows.at(0),
  );

  isOpen(folder: string): boolean {
    return this.opened.value.includes(folder);
  }

  /** Closing a folder closes those in it, so that only what is shown need be read. */
  setOpen(folder: string, open: boolean): void {
    const others = this.opened.value.filter((other) => (open ? other !== folder : !isWithin(other, folder)));
    this.opened.value = open ? [...others, folder] : others;
  }

  /** Opens the folders that lead to a file. */
  reveal(path: string): void {
    const { root } = this;
    this.cursor = path;
    if (root === undefined || !isWithin(path, root)) return;
    const ends = [...path.matchAll(/[\\/]/g)].filter(({ index }) => index > root.length);
    for (const { index } of ends) this.setOpen(path.slice(0, index), true);
  }

  omittedFrom(folder: string): number {
    return this.listings[folder]?.omitted ?? 0;
  }

  /** An effect that calls this runs again when other folders are to be shown. */
  async refresh(): Promise<void> {
    const turn = ++this.latestRefresh;
    const folders = this.root === undefined ? [] : [this.root, ...this.opened.value];
    const replies = await Promise.all(folders.map((folder) => app.request('tree.list', { folder })));
    if (turn !== this.latestRefresh) return;
    this.listings = Object.fromEntries(replies.flatMap((reply, index) => (reply ? [[folders[index], reply]] : [])));
  }

  /** In the folder of the row that was last chosen, or in `folder`. */
  beginNew(kind: 'file' | 'folder', folder?: string): void {
    const { current, root } = this;
    const path = folder ?? (current?.isFolder && current.path === this.cursor ? current.path : current?.parent) ?? root;
    if (path === undefined) return;
    if (path !== root) this.setOpen(path, true);
    this.naming = { kind, path };
  }

  /** A name that is refused stays, to be corrected. */
  async finishNaming(name: string): Promise<void> {
    if (!this.naming) return;
    const { kind, path } = this.naming;
    if (name === '' || (kind === 'rename' && name === fileNameOf(path))) return this.cancelNaming();
    const reply = await (kind === 'rename'
      ? app.request('tree.rename', { path, name })
      : app.request('tree.create', { folder: path, name, isFolder: kind === 'folder' }));
    if (!reply?.ok) return;
    if (kind === 'rename') {
      editors.renamed(path, reply.value);
      this.opened.value = this.opened.value.map((each) =>
        isWithin(each, path) ? reply.value + each.slice(path.length) : each,
      );
    }
    await this.refresh();
    [this.naming, this.cursor] = [undefined, reply.value];
    if (kind === 'file') await editors.open(reply.value);
    else this.toFocus = reply.value;
  }

  cancelNaming(): void {
    this.naming = undefined;
    this.toFocus = this.current?.path;
  }

  async remove({ name, path, isFolder }: Row): Promise<void> {
    const detail = `${isFolder ? 'The folder and everything in it' : 'The file'} will be deleted from the disk for good.`;
    if (!(await ask({ title: `Delete ${name}?`, detail, choices: ['Delete'] }))) return;
    const index = this.rows.findIndex((row) => row.path === path);
    if (!(await app.request('tree.delete', { path }))?.ok) return;
    editors.removed(path);
    this.setOpen(path, false);
    await this.refresh();
    this.toFocus = this.rows.at(Math.min(index, this.rows.length - 1))?.path;
  }

  private rowsIn(parent: string, level: number): Row[] {
    return (this.listings[parent]?.entries ?? []).flatMap((entry, index, { length }) => [
      { ...entry, parent, level, place: { index: index + 1, of: length } },
      ...(entry.isFolder && this.isOpen(entry.path) ? this.rowsIn(entry.path, level + 1) : []),
    ]);
  }
}

/** A bare ELF has no folder to show, only the files that it was built from. */
function sourceRows(): Row[] {
  const found = app.target?.firmware?.sources.flatMap(({ path }) => path ?? []) ?? [];
  const paths = found.filter((path, index) => found.indexOf(path) === index);
  paths.sort((a, b) => fileNameOf(a).localeCompare(fileNameOf(b)));
  return paths.map((path, index) => ({
    ...{ path, name: fileNameOf(path), isFolder: false, parent: '', level: 1 },
    place: { index: index + 1, of: paths.length },
    note: distinguishingFolders(path, paths.slice(Math.max(0, index - 8), index + 8)),
  }));
}

export const tree = new Tree();
