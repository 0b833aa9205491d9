import type { MemoryOptions } from '../options';
import { type Pages, restorePages, savePages } from '../state/pages';
import type { AccessSize } from './device';

/** The bytes of one flash or RAM. */
export class MemoryBank {
  /** Every address at which the bank begins. Only the bus changes it. */
  bases: readonly number[];
  private readonly view: DataView;
  private readonly words: Int32Array;
  private readonly blank: number;
  private lastSaved: Pages | undefined;
  /** Whether the bytes may differ from `lastSaved`. RAM always may, since the fast path writes it unannounced. */
  private mayDiffer = true;

  constructor(
    readonly options: MemoryOptions,
    readonly bytes: Uint8Array,
    /** Hears of every change but those made through the fast path, which never covers code. */
    private readonly changed: (bank: MemoryBank, offset: number, length: number) => void,
  ) {
    this.bases = [options.base, ...(options.aliases ?? [])];
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
    this.blank = options.kind === 'flash' ? -1 : 0;
    if (this.blank !== 0) this.words.fill(this.blank);
  }

  read(offset: number, size: AccessSize): number {
    if (size === 4) return this.view.getUint32(offset, true);
    return size === 2 ? this.view.getUint16(offset, true) : this.bytes[offset];
  }

  write(offset: number, size: AccessSize, value: number): void {
    if (this.read(offset, size) === value) return;
    if (size === 4) this.view.setUint32(offset, value, true);
    else if (size === 2) this.view.setUint16(offset, value, true);
    else this.bytes[offset] = value;
    this.mayDiffer = true;
    this.changed(this, offset, size);
  }

  load(offset: number, bytes: Uint8Array): void {
    this.bytes.set(bytes, offset);
    this.mayDiffer = true;
    this.changed(this, offset, bytes.length);
  }

  save(): Pages {
    return this.settle(
      this.lastSaved && !this.mayDiffer ? this.lastSaved : savePages(this.words, this.lastSaved, this.blank),
    );
  }

  restore(pages: Pages): void {
    if (this.mayDiffer || pages !== this.lastSaved)
      restorePages(this.words, pages, this.blank, (offset, length) => this.changed(this, offset, length));
    this.settle(pages);
  }

  private settle(pages: Pages): Pages {
    this.mayDiffer = this.options.kind === 'ram';
    return (this.lastSaved = pages);
  }
}
