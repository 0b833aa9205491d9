import { FirmwareError } from './firmware';

/** What Intel HEX and S-records have in common: a record a line, in pairs of hexadecimal digits. */

const COMMENT = /^(;|#|\/\/)/;
/** A NUL or a Ctrl-Z may pad the end of a file that came over a serial line or from DOS. */
// eslint-disable-next-line no-control-regex
const CONTENT = /[^\s\0\x1a][^\r\n\0\x1a]*/g;
/** Both formats hold 255 bytes and their framing. */
const LONGEST_RECORD = 1024;

export class RecordLine {
  constructor(
    readonly text: string,
    readonly offset: number,
    private readonly whole: string,
  ) {}

  get place(): string {
    return lineAt(this.whole, this.offset);
  }

  error(cause: string): FirmwareError {
    return new FirmwareError(`The file is damaged: ${this.place} ${cause}`);
  }

  /**
   * The record's bytes, from its count to its checksum. The count leaves out `uncounted` of them, and all of them add
   * up to `sum`.
   */
  bytes(start: number, uncounted: number, sum: number): Uint8Array {
    if (this.text.length > LONGEST_RECORD) throw this.error('is longer than any record');
    const digits = this.text.slice(start);
    const stray = /[^\da-f]/iu.exec(digits);
    if (stray) throw this.error(`has ${JSON.stringify(stray[0])}, which is not a hexadecimal digit`);
    const bytes = new Uint8Array(digits.length >> 1);
    for (let at = 0; at < bytes.length; at++) bytes[at] = parseInt(digits.slice(2 * at, 2 * at + 2), 16);
    const wanted = 2 * ((bytes.at(0) ?? 0) + uncounted);
    if (digits.length < wanted && this.offset + this.text.length === this.whole.trimEnd().length) {
      throw new FirmwareError(`The file is truncated: it ends in the middle of ${this.place}`);
    }
    if (digits.length !== wanted) throw this.error(`has ${digits.length} digits, but its count calls for ${wanted}`);
    const excess = bytes.reduce((total, byte) => total + byte, -sum) & 0xff;
    if (excess === 0) return bytes;
    const given = bytes[bytes.length - 1];
    throw this.error(`has a bad checksum, ${hexByte(given)} where its bytes give ${hexByte((given - excess) & 0xff)}`);
  }
}

export const hexByte = (byte: number) => byte.toString(16).toUpperCase().padStart(2, '0');

export const bigEndianValue = (bytes: Uint8Array) => bytes.reduce((value, byte) => value * 256 + byte, 0);

/** Every line that is neither blank nor a comment, trimmed. */
export function* recordLines(whole: string): Generator<RecordLine> {
  for (const { 0: text, index } of whole.matchAll(CONTENT)) {
    if (!COMMENT.test(text)) yield new RecordLine(text.trimEnd(), index, whole);
  }
}

/** Such as `line 7`. Lines are counted only for a message. A text-mode copy on Windows ends each with CR CR LF. */
export function lineAt(whole: string, offset: number): string {
  const end = /\r{0,2}\n|\r/g;
  let number = 1;
  while (end.test(whole) && end.lastIndex <= offset) number++;
  return `line ${number}`;
}
