import { FirmwareError } from './firmware';

/** What Intel HEX and S-records have in common: a record a line, in pairs of hexadecimal digits. */

const COMMENT = /^(;|#|\/\/)/;
/** A NUL or a Ctrl-Z may pad the end of a file that came over a serial line or from DOS. */
// eslint-disable-next-line no-control-regex
const LINE = /([^\r\n\0\x1a]*)(?:\r*\n|\r|[\0\x1a]+|$)/g;
/** Both formats hold 255 bytes and their framing. */
const LONGEST_RECORD = 1024;

export class RecordLine {
  constructor(
    readonly text: string,
    readonly number: number,
    private readonly isLast: boolean,
  ) {}

  error(cause: string): FirmwareError {
    return new FirmwareError(`The file is damaged: line ${this.number} ${cause}`);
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
    if (digits.length < wanted && this.isLast) {
      throw new FirmwareError(`The file is truncated: it ends in the middle of line ${this.number}`);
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
  const content = whole.trimEnd();
  let number = 0;
  for (const match of content.matchAll(LINE)) {
    number++;
    const text = match[1].trim();
    if (text === '' || COMMENT.test(text)) continue;
    yield new RecordLine(text, number, match.index + match[0].length === content.length);
  }
}
