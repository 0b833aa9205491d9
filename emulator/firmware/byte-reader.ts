import { FirmwareError } from './firmware';

/** A window on a file. Each window is checked when it is made, so a damaged offset ends in a `FirmwareError`. */
export class ByteReader {
  private openView: DataView | undefined;

  /** A function is called for the bytes when they are first needed. */
  constructor(
    private source: Uint8Array | (() => Uint8Array),
    readonly bigEndian: boolean,
  ) {}

  get bytes(): Uint8Array {
    return typeof this.source === 'function' ? (this.source = this.source()) : this.source;
  }

  private get view(): DataView {
    return (this.openView ??= new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length));
  }

  /** `what` names the range in the error. */
  window(offset: number, length: number, what: string): ByteReader {
    const end = offset + length;
    if (end > this.bytes.length) {
      throw new FirmwareError(
        `The file is truncated: ${what} should end at byte ${end}, but there are only ${this.bytes.length}`,
      );
    }
    return new ByteReader(this.bytes.subarray(offset, end), this.bigEndian);
  }

  /** `count` records of `size` bytes each. */
  table(offset: number, count: number, size: number, what: string): ByteReader[] {
    if (count === 0) return [];
    const table = this.window(offset, count * size, what);
    return Array.from({ length: count }, (_, index) => table.window(index * size, size, what));
  }

  u8(offset: number): number {
    return this.view.getUint8(offset);
  }

  u16(offset: number): number {
    return this.view.getUint16(offset, !this.bigEndian);
  }

  u32(offset: number): number {
    return this.view.getUint32(offset, !this.bigEndian);
  }
}
