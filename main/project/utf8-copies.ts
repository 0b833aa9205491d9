import { mkdir, open, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { decodeText } from '../../emulator/text-encoding';
import { isAssembly, onEveryCore } from './toolchain';

/** What a build reads. Every path is absolute. */
export interface BuildInputs {
  sources: readonly string[];
  headers: readonly string[];
  /** Searched for `#include "..."` only. */
  quoteFolders: readonly string[];
  includes: readonly string[];
  linkerScript?: string;
}

/** Compilers refuse UTF-16. The preprocessor skips UTF-8's byte order mark, but assemblers and linkers do not. */
async function isUnreadable(file: string): Promise<boolean> {
  const handle = await open(file).catch(() => undefined);
  if (handle === undefined) return false;
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(4), 0, 4, 0).finally(() => handle.close());
  const head = buffer.subarray(0, bytesRead);
  if (decodeText(head).encoding.startsWith('UTF-16')) return true;
  return decodeText(head.subarray(0, 3)).byteOrderMark && !/\.(c|cc|cpp|cxx|h|hh|hpp|hxx)$/.test(file);
}

/**
 * The same inputs, unless the tools cannot read one of them. Then it is copies of them all in `folder`, since a file
 * looks for its headers beside itself first. A line marker in each keeps messages and debug information on the original.
 */
export async function readableInputs(inputs: BuildInputs, folder: string): Promise<BuildInputs> {
  const { sources, headers, quoteFolders, includes, linkerScript } = inputs;
  const code = [...new Set([...sources, ...headers])];
  const scripts = linkerScript === undefined ? [] : [linkerScript];
  const placeOf = (file: string) => path.join(folder, file.replace(':', ''));
  await rm(folder, { recursive: true, force: true });

  const copy = async (file: string, lead: string) => {
    const bytes = await readFile(file);
    const { text, encoding } = decodeText(bytes);
    await mkdir(path.dirname(placeOf(file)), { recursive: true });
    // Bytes in a code page reach the firmware as they are, as they would without the copy.
    const content = encoding === 'Windows-1252' ? bytes : Buffer.from(text);
    await writeFile(placeOf(file), Buffer.concat([Buffer.from(lead), content]));
    return placeOf(file);
  };
  const [script] = await onEveryCore(scripts, async (file) => ((await isUnreadable(file)) ? copy(file, '') : file));
  if (!(await onEveryCore(code, isUnreadable)).includes(true)) return { ...inputs, linkerScript: script };

  await onEveryCore(code, (file) => copy(file, `# 1 ${JSON.stringify(file)}\n`));
  // What has no copy, such as a table or the data of an .incbin, is found among the originals.
  const foldersOf = (files: readonly string[]) => [...new Set(files.map((file) => path.dirname(file)))];
  const besideAssembly = foldersOf(sources.filter(isAssembly));
  return {
    sources: sources.map(placeOf),
    headers: headers.map(placeOf),
    quoteFolders: [...quoteFolders, ...includes].map(placeOf).concat(quoteFolders, foldersOf(sources)),
    includes: [...includes.map(placeOf), ...includes, ...besideAssembly],
    linkerScript: script,
  };
}
