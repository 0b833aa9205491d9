import { Unzlib } from 'fflate/browser';
import { decompress } from 'fzstd';
import { ByteReader } from './byte-reader';

/** Each of these fills `output` exactly, or throws. Neither goes on far past its end, whatever the input claims. */

/** Deflate makes at most a thousand times as much of it. */
const STEP_BYTES = 4096;

export function inflateZlib(input: Uint8Array, output: Uint8Array): void {
  let length = 0;
  const stream = new Unzlib((chunk) => {
    output.set(chunk, length);
    length += chunk.length;
  });
  for (let at = 0; at < input.length; at += STEP_BYTES) {
    stream.push(input.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= input.length);
    // What follows the end of the stream would pile up unread.
    if (length === output.length) return;
  }
  throw new RangeError('too short');
}

/** A linker that compresses on several threads writes a frame for each. */
export function inflateZstd(input: Uint8Array, output: Uint8Array): void {
  for (let [read, written] = [0, 0]; written < output.length;) {
    const { length, size = output.length - written } = measureFrame(input.subarray(read));
    if (written + size > output.length) throw new RangeError('too long');
    decompress(input.subarray(read, read + length), fenced(output.subarray(written, written + size)));
    read += length;
    written += size;
  }
}

/** The decoder takes a view of its output for each block, and would not notice that it has run past the end. */
function fenced(output: Uint8Array): Uint8Array {
  const subarray = (start: number, end?: number) => {
    if (start > output.length) throw new RangeError('too long');
    return output.subarray(start, end);
  };
  return Object.assign(output.subarray(), { subarray });
}

const ZSTD_MAGIC = 0xfd2f_b528;
const REPEATED_BYTE_BLOCK = 1;

/** How long the first frame is and, if it says, how much it holds. See RFC 8878, section 3.1.1. */
function measureFrame(bytes: Uint8Array): { length: number; size?: number } {
  const frame = new ByteReader(bytes, false);
  if (frame.u32(0) !== ZSTD_MAGIC) throw new RangeError('not a frame');
  const flags = frame.u8(4);
  const isSingleSegment = (flags >> 5) & 1;
  const sizeAt = 6 - isSingleSegment + [0, 1, 2, 4][flags & 3];
  const sizeBytes = [isSingleSegment, 2, 4, 8][flags >> 6];
  let length = sizeAt + sizeBytes;
  const size = bytes.subarray(sizeAt, length).reduceRight((value, byte) => value * 256 + byte, 0);
  for (let isLast = 0; !isLast;) {
    const header = frame.u16(length) | (frame.u8(length + 2) << 16);
    isLast = header & 1;
    length += 3 + (((header >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : header >> 3);
  }
  return { length: length + (flags & 4), size: sizeBytes === 0 ? undefined : size + (sizeBytes === 2 ? 256 : 0) };
}
