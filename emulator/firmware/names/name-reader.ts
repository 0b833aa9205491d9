/** A name that is damaged, too large, or in a part of its scheme that is not read. Made once: a stack trace is costly. */
export const UNREADABLE = new Error('The name cannot be demangled');

const DEEPEST = 64;
/** A name may repeat its earlier parts, so a short one could spell out more than memory holds. */
const LONGEST = 2048;

export function unreadable(): never {
  throw UNREADABLE;
}

export const bounded = (text: string) => (text.length > LONGEST ? unreadable() : text);

/** A place in a mangled name. */
export class NameReader {
  position = 0;
  private depth = 0;

  constructor(readonly text: string) {}

  /** Passes over `prefix`, if it comes next. */
  take(prefix: string): boolean {
    if (!this.text.startsWith(prefix, this.position)) return false;
    this.position += prefix.length;
    return true;
  }

  /** Likewise for a sticky pattern. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text) ?? undefined;
    this.position += found?.[0].length ?? 0;
    return found;
  }

  expect(pattern: RegExp): RegExpExecArray {
    return this.match(pattern) ?? unreadable();
  }

  peek(): string {
    return this.text.charAt(this.position);
  }

  next(length = 1): string {
    if (this.position + length > this.text.length) unreadable();
    return this.text.slice(this.position, (this.position += length));
  }

  /** Both schemes end their lists with an `E`. */
  list<Item>(item: () => Item): Item[] {
    const items = [];
    while (!this.take('E')) items.push(item());
    return items;
  }

  nested<Result>(read: () => Result): Result {
    if (++this.depth > DEEPEST) unreadable();
    const result = read();
    this.depth--;
    return result;
  }
}
