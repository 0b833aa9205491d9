import { ByteReader } from './byte-reader';
import { FirmwareError } from './firmware';

/**
 * Files and their addresses as one run of bytes, so that whatever carries or compares firmware need not know how many
 * files it came from. A bundle is never saved.
 */

export interface FirmwareFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** For a raw image. */
  readonly address?: number;
}

export const MOST_FILES = 16;
const MAGIC = new TextEncoder().encode('\x7fTailchain files');
/** The lengths of the name and of the content, whether there is an address, and the address. */
const HEADER_SIZE = 16;

/** One file that has no address stands for itself. */
export function bundle(files: readonly FirmwareFile[]): Uint8Array {
  if (files.length === 1 && files[0].address === undefined) return files[0].bytes;
  const chunks = files.flatMap(({ name, bytes, address }) => {
    const label = new TextEncoder().encode(name);
    const header = new DataView(new ArrayBuffer(HEADER_SIZE));
    const words = [label.length, bytes.length, Number(address !== undefined), address ?? 0];
    words.forEach((word, index) => header.setUint32(4 * index, word, true));
    return [new Uint8Array(header.buffer), label, bytes];
  });
  const whole = new Uint8Array(chunks.reduce((total, { length }) => total + length, MAGIC.length));
  let offset = 0;
  for (const chunk of [MAGIC, ...chunks]) whole.set(chunk, (offset += chunk.length) - chunk.length);
  return whole;
}

/** Undefined for an ordinary file. */
export function unbundle(bytes: Uint8Array): FirmwareFile[] | undefined {
  if (!MAGIC.every((byte, index) => bytes[index] === byte)) return undefined;
  const whole = new ByteReader(bytes, false);
  let offset = MAGIC.length;
  const take = (length: number) => whole.window((offset += length) - length, length, 'one of its files');
  const files: FirmwareFile[] = [];
  do {
    if (files.length === MOST_FILES) throw new FirmwareError(`Firmware may be made of ${MOST_FILES} files at most`);
    const header = take(HEADER_SIZE);
    const name = new TextDecoder().decode(take(header.u32(0)).bytes);
    files.push({ name, bytes: take(header.u32(4)).bytes, address: header.u32(8) ? header.u32(12) : undefined });
  } while (offset < bytes.length);
  return files;
}
