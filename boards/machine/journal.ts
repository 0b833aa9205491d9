/** What an entry takes in V8, apart from any bytes or text that it carries. */
const ENTRY_BYTES = 320;

/** A place in a journal: just after an entry, or at the beginning. */
export interface Bookmark<Entry> {
  readonly entry: Entry | undefined;
  /** Of all the entries up to here. */
  readonly bytes: number;
  previous: Bookmark<Entry> | undefined;
  next: Bookmark<Entry> | undefined;
}

/** What has come to a machine from outside, in order, and how far the machine has come through it. */
export class Journal<Entry> {
  here: Bookmark<Entry> = { entry: undefined, bytes: 0, previous: undefined, next: undefined };
  private forgottenBytes = 0;
  private totalBytes = 0;

  get bytes(): number {
    return this.totalBytes - this.forgottenBytes;
  }

  /** What has been applied so far, and is not forgotten. */
  get past(): Entry[] {
    const entries: Entry[] = [];
    for (let at = this.here; at.previous; at = at.previous) entries.push(at.entry!);
    return entries.reverse();
  }

  /** The next entry to replay, if the machine has been taken back. */
  get next(): Entry | undefined {
    return this.here.next?.entry;
  }

  advance(): void {
    this.here = this.here.next ?? this.here;
  }

  /** A new entry starts another future, so whatever was still to be replayed is dropped. */
  append(entry: Entry, payloadBytes: number): void {
    this.totalBytes = this.here.bytes + ENTRY_BYTES + payloadBytes;
    this.here = this.here.next = { entry, bytes: this.totalBytes, previous: this.here, next: undefined };
  }

  dropFuture(): void {
    this.here.next = undefined;
    this.totalBytes = this.here.bytes;
  }

  forgetBefore(bookmark: Bookmark<Entry>): void {
    bookmark.previous = undefined;
    this.forgottenBytes = bookmark.bytes;
  }
}
