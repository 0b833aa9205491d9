/** In words. */
const PAGE = 1024;
export const PAGE_BYTES = 4 * PAGE;

/** A large array in a snapshot. Snapshots share the pages that they have in common, and undefined is a blank one. */
export type Pages = readonly (Int32Array | undefined)[];

/** Most of a large memory is blank, so this is where a snapshot's time goes. Eight words divide every length. */
function isFilledWith(words: Int32Array, start: number, end: number, blank: number): boolean {
  let differences = 0;
  for (let at = start; at < end && differences === 0; at += 8) {
    differences =
      (words[at] ^ blank) |
      (words[at + 1] ^ blank) |
      (words[at + 2] ^ blank) |
      (words[at + 3] ^ blank) |
      (words[at + 4] ^ blank) |
      (words[at + 5] ^ blank) |
      (words[at + 6] ^ blank) |
      (words[at + 7] ^ blank);
  }
  return differences === 0;
}

function holdsAt(words: Int32Array, start: number, page: Int32Array): boolean {
  for (let index = 0; index < page.length; index++) if (words[start + index] !== page[index]) return false;
  return true;
}

/** Undefined for an array that cannot be kept in pages. */
export function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array | undefined {
  return byteOffset % 4 === 0 && byteLength % 32 === 0 ? new Int32Array(buffer, byteOffset, byteLength / 4) : undefined;
}

/** Gives `last` itself if nothing has changed. */
export function savePages(words: Int32Array, last: Pages | undefined, blank = 0): Pages {
  let pages: Pages[number][] | undefined = last ? undefined : new Array(Math.ceil(words.length / PAGE)).fill(undefined);
  for (let index = 0, start = 0; start < words.length; index++, start += PAGE) {
    const end = Math.min(start + PAGE, words.length);
    const before = last?.[index];
    if (before && holdsAt(words, start, before)) continue;
    const page = isFilledWith(words, start, end, blank) ? undefined : words.slice(start, end);
    if (page !== before) (pages ??= [...last!])[index] = page;
  }
  return pages ?? last!;
}

/** Writes only the words that differ, and reports each run of them by its offset and length in bytes. */
export function restorePages(
  words: Int32Array,
  pages: Pages,
  blank = 0,
  changed?: (offset: number, length: number) => void,
): void {
  pages.forEach((page, index) => {
    const start = index * PAGE;
    const end = Math.min(start + PAGE, words.length);
    if (page ? holdsAt(words, start, page) : isFilledWith(words, start, end, blank)) return;
    for (let at = start, run = start; at <= end; at++) {
      const word = at === end ? undefined : (page?.[at - start] ?? blank);
      if (word !== undefined && word !== words[at]) {
        words[at] = word;
        continue;
      }
      if (run < at) changed?.(4 * run, 4 * (at - run));
      run = at + 1;
    }
  });
}
