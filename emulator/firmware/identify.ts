import { decodeText } from '../text-encoding';
import { isElf } from './elf';
import { isUf2 } from './uf2';

export type FileFormat = 'elf' | 'hex' | 'srec' | 'uf2' | 'raw';

/** Enough to get past any comments before the first record. */
const HEAD_BYTES = 16 * 1024;
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1f]/;

/** What people open by mistake, by its first bytes. None of these is a stack pointer. */
const MISTAKES: [start: string, what: string][] = [
  ['!<arch>', 'a library of object files that have not been linked'],
  ['BC\xc0\xde', 'an object file of LLVM bitcode that has not been linked'],
  ['MZ', 'a program for Windows, not for 32-bit Arm'],
  ['\xcf\xfa\xed\xfe', 'a program for macOS, not for 32-bit Arm'],
  ['\xca\xfe\xba\xbe', 'a program for macOS or Java, not for 32-bit Arm'],
  ['PK\x03\x04', 'a ZIP archive. Unpack it first'],
  ['\x1f\x8b', 'compressed with gzip. Unpack it first'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it first'],
  ['DfuSe', 'a DfuSe package. Use the HEX or ELF file that it was made from'],
  ['version https://git-lfs', 'a Git LFS pointer. Fetch its content with "git lfs pull"'],
];

const headOf = (bytes: Uint8Array) => decodeText(bytes.subarray(0, Math.min(HEAD_BYTES, bytes.length & ~1))).text;

/** From the content alone. Whatever is nothing else is `raw`. */
export function formatOf(bytes: Uint8Array): FileFormat {
  if (isElf(bytes)) return 'elf';
  if (isUf2(bytes)) return 'uf2';
  const [text] = headOf(bytes).split(CONTROL, 1);
  const mark = /^[^\S\r\n]*(:|s\d)[\da-f]{6}/im.exec(text)?.[1];
  if (mark === undefined) return 'raw';
  return mark === ':' ? 'hex' : 'srec';
}

/** UTF-16 that has been cut off in the middle of a character is still UTF-16. */
export function textOf(bytes: Uint8Array): string {
  const isWide = decodeText(bytes.subarray(0, 2)).encoding.startsWith('UTF-16');
  return decodeText(isWide ? bytes.subarray(0, bytes.length & ~1) : bytes).text;
}

/** What a `raw` file is, if it is plainly no image of memory; to follow "The file is". */
export function mistakeIn(bytes: Uint8Array): string | undefined {
  const first = String.fromCharCode(...bytes.subarray(0, 32));
  const known = MISTAKES.find(([start]) => first.startsWith(start))?.[1];
  if (known !== undefined) return known;
  const head = headOf(bytes);
  if (bytes.length < HEAD_BYTES && head.trim() === '') return 'empty, but for white space';
  const isText = !CONTROL.test(head) && head.replace(/[^\s -~]/g, '').length > 0.8 * head.length;
  return isText ? 'not an ELF file, Intel HEX, S-records, UF2 or a raw image, but other text' : undefined;
}
