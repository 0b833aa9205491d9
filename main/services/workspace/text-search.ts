import { readFile, stat } from 'node:fs/promises';
import { decodeText } from '../../../emulator/text-encoding';
import type { Args } from '../../protocol/requests';
import type { ListedFile, SearchMatch, SearchResults } from '../../protocol/workspace-files';
import type { FileAccess } from '../file-access';

const MOST_MATCHES = 1000;
/** A vendor's device header is some 2 MB. */
const LARGEST_FILE = 4 * 1024 * 1024;
const MOST_BYTES = 512 * 1024 * 1024;
const FILES_AT_ONCE = 8;

function patternOf({ text, matchCase, wholeWord }: Args<'tree.search'>): RegExp {
  const literal = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(wholeWord ? `(?<!\\w)${literal}(?!\\w)` : literal, matchCase ? 'g' : 'gi');
}

function* matchesIn(text: string, pattern: RegExp): Generator<SearchMatch> {
  if (text.search(pattern) < 0) return;
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    for (const { 0: found, index: at } of line.matchAll(pattern)) {
      const start = Math.max(0, at - 12);
      const before = (line.slice(0, start).trim() === '' ? '' : '…') + line.slice(start, at).trimStart();
      const after = line.slice(at + found.length, at + found.length + 120);
      yield { line: index + 1, column: at + 1, before, text: found, after };
    }
  }
}

/** Finds plain text in the files that the window may reach. A search gives up when the next begins. */
export class TextSearch {
  private latest = 0;

  constructor(private readonly access: FileAccess) {}

  async run(query: Args<'tree.search'>, listing: Promise<{ files: ListedFile[]; complete: boolean }>) {
    const turn = ++this.latest;
    const pattern = patternOf(query);
    const { files, complete } = await listing;
    const results: SearchResults = { files: [], complete: false };
    let [count, size] = [0, 0];
    for (let first = 0; first < files.length; first += FILES_AT_ONCE) {
      if (turn !== this.latest || size > MOST_BYTES) return results;
      const batch = files.slice(first, first + FILES_AT_ONCE);
      const texts = await Promise.all(batch.map(({ path }) => this.textOf(path).catch(() => '')));
      for (const [index, text] of texts.entries()) {
        const matches: SearchMatch[] = [];
        size += text.length;
        for (const match of matchesIn(text, pattern)) {
          if (count++ === MOST_MATCHES) return results;
          if (matches.push(match) === 1) results.files.push({ ...batch[index], matches });
        }
      }
    }
    return { ...results, complete };
  }

  /** Empty for a file that is not text. */
  private async textOf(file: string): Promise<string> {
    const real = await this.access.require(file);
    const facts = await stat(real);
    if (!facts.isFile() || facts.size > LARGEST_FILE) return '';
    const { text } = decodeText(await readFile(real));
    return text.includes('\0') ? '' : text;
  }
}
