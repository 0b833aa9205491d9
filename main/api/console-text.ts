/** In characters. */
const KEPT = 2 ** 22;
/** How far back a match may begin, in output that has been searched already. */
const OVERLAP = 4096;
const MOST_SHOWN = 200;

const withoutReturns = (text: string) => text.replaceAll('\r', '');

export interface Found {
  /** The match, then its groups. */
  texts: string[];
  /** More output could make it longer, as with a number whose first digit has just come. */
  mayGrow: boolean;
  /** Makes the next search start after this match. */
  consume(): void;
}

/** What the firmware has printed, and how much of it has been matched. */
export class ConsoleText {
  all = '';
  /** Where in `all` the previous match ended. */
  private matchedTo = 0;
  /** The search under way looks only here, so that it does not slow down as `all` grows. */
  private window: string | undefined;
  private readonly decoder = new TextDecoder();

  append(bytes: Uint8Array): void {
    const text = withoutReturns(this.decoder.decode(bytes, { stream: true }));
    this.all += text;
    if (this.window !== undefined) this.window += text;
    if (this.all.length <= 2 * KEPT) return;
    this.matchedTo = Math.max(0, this.matchedTo - (this.all.length - KEPT));
    this.all = this.all.slice(-KEPT);
  }

  /** For a message: the end of what has come since the previous match. */
  get unmatched(): string {
    const text = this.all.slice(this.matchedTo);
    if (text === '') return 'no new output';
    return `${text.length > MOST_SHOWN ? '...' : ''}${JSON.stringify(text.slice(-MOST_SHOWN))}`;
  }

  /** Lends `use` a function that looks for `wanted` in the output so far. */
  searching<T>(wanted: string | RegExp, use: (look: () => Found | undefined) => T): T {
    const pattern =
      typeof wanted === 'string'
        ? new RegExp(withoutReturns(wanted).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
        : new RegExp(wanted.source, wanted.flags.replace(/[gy]/g, ''));
    this.window = this.all.slice(this.matchedTo);
    try {
      return use(() => this.look(pattern));
    } finally {
      this.window = undefined;
    }
  }

  private look(pattern: RegExp): Found | undefined {
    const text = this.window ?? '';
    const match = pattern.exec(text);
    if (match === null) {
      this.window = text.slice(-OVERLAP - pattern.source.length);
      return undefined;
    }
    const following = text.length - match.index - match[0].length;
    const couldTake = (next: string) => pattern.exec(text + next)?.[0] !== match[0];
    return {
      texts: [...match],
      mayGrow: following === 0 && match[0].length < OVERLAP && [text.slice(-1), '0', 'a'].some(couldTake),
      consume: () => (this.matchedTo = Math.max(0, this.all.length - following)),
    };
  }
}
