import type { ByteReader } from '../byte-reader';
import { FirmwareError } from '../firmware';

export function damaged(what: string): FirmwareError {
  return new FirmwareError(`The debug information is damaged: ${what}`);
}

/** What `read` gives, or undefined if it meets damage, of which `notice` is told. */
export function unlessDamaged<T>(read: () => T, notice?: (error: FirmwareError) => void): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FirmwareError)) throw error;
    notice?.(error);
    return undefined;
  }
}

const decoder = new TextDecoder();
/** Bounds what many references to one damaged string can cost. */
const LONGEST_STRING = 4096;

/** Reads DWARF's values one after another. Going past the end is a `FirmwareError`. */
export class Cursor {
  constructor(
    private readonly reader: ByteReader,
    public position = 0,
  ) {}

  get done(): boolean {
    return this.position >= this.reader.bytes.length;
  }

  u8(): number {
    return this.reader.u8(this.skip(1));
  }

  u16(): number {
    return this.reader.u16(this.skip(2));
  }

  u32(): number {
    return this.reader.u32(this.skip(4));
  }

  /** Of up to eight bytes, and exact below 2 ** 53. */
  unsigned(size: number): number {
    return size === 4 ? this.u32() : Number(this.wide(size));
  }

  wide(size: number): bigint {
    const bytes = [...this.bytes(size)];
    if (!this.reader.bigEndian) bytes.reverse();
    return bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
  }

  bytes(length: number): Uint8Array {
    return this.reader.bytes.subarray(this.skip(length), this.position);
  }

  /** What is left, without moving on. */
  rest(): Uint8Array {
    return this.reader.bytes.subarray(this.position);
  }

  /** A LEB128 number that may need all of 64 bits. */
  wideLeb(signed: boolean): bigint {
    const start = this.position;
    this.leb(signed);
    const bytes = this.reader.bytes.subarray(start, this.position);
    const value = bytes.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
    return signed ? BigInt.asIntN(7 * bytes.length, value) : value;
  }

  uleb(): number {
    return this.leb(false);
  }

  sleb(): number {
    return this.leb(true);
  }

  string(): string {
    const { bytes } = this.reader;
    const end = bytes.indexOf(0, this.position);
    if (end < 0) throw damaged('a string has no end');
    const start = this.skip(end + 1 - this.position);
    return decoder.decode(bytes.subarray(start, Math.min(end, start + LONGEST_STRING)));
  }

  /** The next `length` bytes, as a cursor of their own. */
  take(length: number): Cursor {
    return new Cursor(this.reader.window(this.skip(length), length, 'a record'));
  }

  /** A cursor at the same place, which moves on its own. */
  fork(): Cursor {
    return new Cursor(this.reader, this.position);
  }

  /** Gives the position from before. */
  skip(length: number): number {
    const start = this.position;
    if (!(start >= 0 && length >= 0 && start + length <= this.reader.bytes.length)) {
      throw damaged('a record runs past its end');
    }
    this.position += length;
    return start;
  }

  private leb(signed: boolean): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return signed && byte & 0x40 ? value - 128 * scale : value;
    }
    throw damaged('a number has no end');
  }
}
