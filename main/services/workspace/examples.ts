import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { builtInBoards } from '../../../boards';
import type { BuiltExample } from '../../project/examples';
import { BUILD_FOLDER, PROJECT_FILE } from '../../project/layout';
import { projectFiles } from '../../project/new-project';
import { isClutter } from '../../project/walk';
import { readIfThere } from '../../project/work-files';
import type { ExampleEntry } from '../../protocol/target';
import { replaceFile } from '../documents/replace-file';
import { realPathOf } from '../file-access';

interface Folders {
  /** The package's `resources`. */
  resources: string;
  /** Where the build has put each example's ELF. */
  prebuilt: string;
  copies: string;
}

function digestOf(files: Iterable<[name: string, content: Buffer | undefined]>): string {
  const listing = [...files].map(([name, content]) => `${name}\0${content?.toString('base64')}`);
  return createHash('sha256').update(listing.sort().join('\0')).digest('hex');
}

/** The examples, each of which the user edits in a working copy of their own. */
export class Examples {
  /** The first is the welcome demo. */
  all: ExampleEntry[] = [];

  constructor(readonly folders: Folders) {}

  async load(): Promise<void> {
    const index = await readFile(path.join(this.folders.prebuilt, 'index.json'), 'utf8').catch(() => {
      throw new Error('The examples have not been built. Run "npm run build".');
    });
    this.all = (JSON.parse(index) as BuiltExample[]).map(({ name, title, description, board, anyBoard, ports }) => {
      const others = anyBoard ? builtInBoards().map((each) => each.name) : Object.keys(ports ?? {});
      return { name, title, description, boards: [...new Set([board, ...others])] };
    });
  }

  named(name: string): ExampleEntry {
    const example = this.all.find((each) => each.name === name);
    if (!example) throw new Error(`There is no example named "${name}".`);
    return example;
  }

  prebuiltFirmware({ name }: ExampleEntry): string {
    return path.join(this.folders.prebuilt, `${name}.elf`);
  }

  /** The real path of its working copy, which is made if it is not there, and renewed if it is an older version's. */
  async copyOf(example: ExampleEntry): Promise<string> {
    const folder = this.folderOf(example);
    if (!existsSync(folder) || (await this.namesIn(folder)).length === 0) await this.reset(example);
    else await this.renew(example);
    return realPathOf(folder);
  }

  /** Makes the working copy what `tailchain new` would. Files are replaced in place, so that their tabs stay open. */
  async reset(example: ExampleEntry, board = example.boards[0]): Promise<void> {
    const folder = this.folderOf(example);
    const files = await this.originals(example, board);
    await mkdir(folder, { recursive: true });
    const unwanted = [...(await this.namesIn(folder)).filter((name) => !files.has(name)), BUILD_FOLDER];
    for (const name of unwanted) await rm(path.join(folder, name), { recursive: true, force: true, maxRetries: 3 });
    // The project file is last, so that whoever sees it change finds the rest ready.
    const inOrder = [...files].sort(([a], [b]) => Number(a === PROJECT_FILE) - Number(b === PROJECT_FILE));
    for (const [name, content] of inOrder) await replaceFile(path.join(folder, name), content);
    await replaceFile(this.receiptOf(example), Buffer.from(`${digestOf(files)} ${board}`));
  }

  /** The board for which the working copy is just as it came, if there is one. */
  async untouchedFor(example: ExampleEntry): Promise<string | undefined> {
    const digest = await this.digestOfCopy(example);
    for (const board of example.boards) {
      if (digestOf(await this.originals(example, board)) === digest) return board;
    }
    return undefined;
  }

  /** A copy that still matches its receipt holds nothing of the user's. */
  private async renew(example: ExampleEntry): Promise<void> {
    const [digest, board] = (await readIfThere(this.receiptOf(example)))?.toString().split(' ') ?? [];
    if (digest !== (await this.digestOfCopy(example)) || (await this.untouchedFor(example)) !== undefined) return;
    await this.reset(example, example.boards.includes(board) ? board : undefined);
  }

  private async digestOfCopy(example: ExampleEntry): Promise<string> {
    const folder = this.folderOf(example);
    const files = new Map<string, Buffer | undefined>();
    for (const name of await this.namesIn(folder)) files.set(name, await readIfThere(path.join(folder, name)));
    return digestOf(files);
  }

  /** It says what the copy was made as: its digest, and the board. */
  private receiptOf(example: ExampleEntry): string {
    return `${this.folderOf(example)}.receipt`;
  }

  private folderOf({ name }: ExampleEntry): string {
    return path.join(this.folders.copies, name);
  }

  private originals(example: ExampleEntry, board: string): Promise<Map<string, Buffer>> {
    const { resources } = this.folders;
    return projectFiles({ folder: this.folderOf(example), resources, example: example.name, board });
  }

  private async namesIn(folder: string): Promise<string[]> {
    return (await readdir(folder)).filter((name) => name !== BUILD_FOLDER && !isClutter(name));
  }
}
