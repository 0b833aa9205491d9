import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { decodeText, encodeText, firstUnencodable } from '../../../emulator/text-encoding';
import type { DiskText, OnDisk, SaveOutcome, TextFormat, UnsavedEdits } from '../../protocol/document';
import { messageOf } from '../../protocol/result';
import { realPathOf } from '../file-access';
import { causeOf, codeOf } from './file-errors';
import { lineEndsOf, withLineEnds, withNewlines } from './line-ends';
import { replaceFile } from './replace-file';

export const maxTextBytes = 16 * 2 ** 20;

export const plainFormat: TextFormat = { encoding: 'UTF-8', byteOrderMark: false, lineEnd: '\n' };

export const digestOf = (content: Uint8Array | string) => createHash('sha256').update(content).digest('hex');

/** `original` is the text with the line ends that it has on disk. */
function describe(bytes: Uint8Array): { disk: DiskText; original: string } {
  const { text, ...coding } = decodeText(bytes);
  const [lineEnd = '\n', otherEnd] = lineEndsOf(text);
  const facts = { format: { ...coding, lineEnd }, mixedLineEnds: otherEnd !== undefined };
  return { disk: { kind: 'text', version: digestOf(bytes), text: withNewlines(text), ...facts }, original: text };
}

async function read(file: string): Promise<{ disk: OnDisk; original?: string }> {
  const name = path.basename(file);
  const refused = (version: string, cause: string) => ({ disk: { kind: 'refused' as const, version, cause } });
  try {
    const facts = await stat(file);
    const stamp = `${facts.size} ${facts.mtimeMs}`;
    if (!facts.isFile())
      return refused(stamp, `${name} is ${facts.isDirectory() ? 'a folder' : 'not an ordinary file'}.`);
    if (facts.size > maxTextBytes) {
      return refused(stamp, `${name} is over ${maxTextBytes / 2 ** 20} MB, which is too large for the editor.`);
    }
    const found = describe(await readFile(file));
    const isBinary = found.original.includes('\0');
    return isBinary ? refused(found.disk.version, `${name} is a binary file, and the editor shows only text.`) : found;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error))) {
      return { disk: { kind: 'missing', version: 'missing', cause: `There is no file ${file}.` } };
    }
    return refused('unreadable', `Cannot read ${name}: ${causeOf(error, 'permission is denied')}.`);
  }
}

export const readText = async (file: string): Promise<OnDisk> => (await read(file)).disk;

function unencodable(text: string, at: number, { encoding }: TextFormat): SaveOutcome {
  const [character] = text.slice(at, at + 2);
  const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  const line = text.slice(0, at).split('\n').length;
  return {
    kind: 'unencodable',
    cause: `its encoding, ${encoding}, has no "${character}" (U+${code}, on line ${line})`,
  };
}

/** In the format that the file has, or in `lastFormat` if it has gone. A failure's cause is a clause. */
export async function writeText(
  file: string,
  { text, base, asUtf8 }: UnsavedEdits & { asUtf8?: boolean },
  lastFormat: TextFormat,
): Promise<SaveOutcome> {
  const { disk, original = '' } = await read(file);
  // A save that was cut short may have got as far as the disk.
  if (disk.kind === 'text' && disk.text === text && !asUtf8) return { kind: 'saved', disk };
  if (disk.version !== base) return { kind: 'conflict', disk };
  const present = disk.kind === 'text' ? disk.format : lastFormat;
  const format = asUtf8 ? { ...plainFormat, lineEnd: present.lineEnd } : present;
  const at = firstUnencodable(text, format.encoding);
  if (at >= 0) return unencodable(text, at, format);
  const bytes = encodeText({ ...format, text: withLineEnds(text, original, format.lineEnd) });
  const replaced = await replaceFile(file, bytes, async () => (await readText(file)).version === base);
  return replaced ? { kind: 'saved', disk: describe(bytes).disk } : { kind: 'conflict', disk: await readText(file) };
}

/** Changes a file's text, in which every line ends with `\n`, and keeps its format. Throws an error for the user. */
export async function rewriteText(file: string, change: (text: string) => string): Promise<void> {
  const real = await realPathOf(file);
  const disk = await readText(real);
  if (disk.kind !== 'text') throw new Error(disk.cause);
  const outcome = await writeText(real, { text: change(disk.text), base: disk.version }, disk.format).catch(
    (error: unknown): SaveOutcome => ({ kind: 'failed', cause: messageOf(error) }),
  );
  if (outcome.kind === 'saved') return;
  const cause = 'cause' in outcome ? outcome.cause : 'another program has just written to it';
  throw new Error(`${path.basename(file)} was not changed: ${cause}.`);
}
