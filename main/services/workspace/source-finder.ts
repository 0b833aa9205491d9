import { realpath } from 'node:fs/promises';
import { z } from 'zod';
import { type Firmware, LineTable } from '../../../emulator/firmware';
import type { ServiceContext } from '../context';
import { isWithin } from '../file-access';
import type { Image } from './bench';
import { SOURCE_NAME, SourceMatching, type Surroundings } from './source-matching';

const MOST_SOURCES = 10_000;
const MOST_REMEMBERED = 200;

/** By target: the folders that the user has pointed to. An empty list means "do not ask". */
const places = z.array(z.tuple([z.string(), z.array(z.string())]));

export interface Search extends Surroundings {
  /** The target's. */
  key: string;
  /** A project's folder. */
  within?: string;
}

/** Finds on this disk the files that firmware was built from, and lets the window open them. */
export class SourceFinder {
  constructor(
    private readonly context: ServiceContext,
    private readonly sdkFolder: string,
  ) {}

  async find(firmware: Firmware, search: Search): Promise<Pick<Image, 'sources' | 'sourcesMoved'>> {
    const lines = new LineTable(firmware);
    const names = [...new Set(lines.spans.map(({ file }) => file))].slice(0, MOST_SOURCES).sort();
    const pointedTo = (await this.remembered()).get(search.key);
    const roots = [...(search.within === undefined ? [] : [search.within]), ...(pointedTo ?? [])];
    const wanted = names.filter((name) => SOURCE_NAME.test(name));
    const found = await new SourceMatching(wanted, roots, this.sdkFolder).run(search);
    for (const file of found.values()) {
      const isReachable = [this.sdkFolder, search.within].some((folder) => folder && isWithin(folder, file));
      if (!isReachable) await this.context.access.grant(file);
    }

    const main = firmware.symbols.named('main');
    const mainSource = main && lines.at(main.address & ~1)?.file;
    const areMissing = mainSource === undefined ? wanted.length > 0 && found.size === 0 : !found.has(mainSource);
    return { sources: names.map((name) => ({ name, path: found.get(name) })), sourcesMoved: areMissing && !pointedTo };
  }

  /** With no folder, it only notes that the user has been asked. */
  async remember(key: string, folder?: string): Promise<void> {
    const all = await this.remembered();
    const folders = [...(folder === undefined ? [] : [await realpath(folder)]), ...(all.get(key) ?? [])];
    all.delete(key);
    all.set(key, [...new Set(folders)].slice(0, 8));
    await this.context.store.write('source-folders', [...all].slice(-MOST_REMEMBERED));
  }

  private async remembered(): Promise<Map<string, string[]>> {
    return new Map(await this.context.store.read('source-folders', places));
  }
}
