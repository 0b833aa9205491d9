import { decodeText } from '../../emulator/text-encoding';
import { type Board, BoardError } from '../board';
import { fitSvd } from '../svd/placement';
import { readSvd } from '../svd/read-svd';
import type { Svd } from '../svd/svd';
import type { XmlLibrary } from '../svd/xml';
import { BUILT_IN_FILES, notFound } from './built-in-files';
import { addressProblems } from './check-addresses';
import { wiringProblems } from './check-wiring';
import { layOut } from './layout';
import { MergedFiles } from './merged-files';
import type { Problem } from './problem';
import { type BoardFile, boardSchema } from './schema';
import { type Path, SourceFile } from './source-file';

const DEEPEST_CHAIN = 16;
const MOST_PROBLEMS = 10;

/** How the loader reaches files, since this layer has no Node. */
export interface BoardFiles {
  /** The file's content, or undefined if there is no such file. */
  read(path: string): Uint8Array | undefined;
  /** The path that `reference` means when it is written in the file `from`. */
  resolve(from: string, reference: string): string;
  /** Called only for a board that names an SVD file. */
  loadXmlLibrary(): XmlLibrary;
}

class BuiltInFile extends SourceFile {}

let schema: ReturnType<typeof boardSchema> | undefined;

/** A built-in board by name, or a board file by path. Throws a `BoardError`. */
export function loadBoard(nameOrPath: string, files?: BoardFiles): Board {
  const chain = readChain(nameOrPath, files);
  const merged = new MergedFiles(chain);
  const isBuiltIn = (path: Path) => chain[merged.locate(path).generation] instanceof BuiltInFile;
  schema ??= boardSchema();
  // Compiling the schema would cost more than the one or two files that it will see.
  const parsed = schema.safeParse(merged.fields, { jitless: true });
  if (!parsed.success) {
    const { issues } = parsed.error;
    // A misspelled key comes first, since it is also why the right one is missing.
    const unknownKeys = issues.flatMap((issue) =>
      issue.code === 'unrecognized_keys' ? [{ paths: [[...issue.path, issue.keys[0]]], cause: issue.message }] : [],
    );
    const wrongValues = issues
      .filter(({ code }) => code !== 'unrecognized_keys')
      .map(({ path, message }) => ({ paths: [path], cause: `${merged.describe(path)} ${message}` }));
    throw refusal(merged, [...unknownKeys, ...wrongValues]);
  }
  const board = toBoard(parsed.data);
  const problems = [...addressProblems(board, isBuiltIn), ...wiringProblems(board)];
  if (problems.length > 0) throw refusal(merged, problems);
  const { svd } = parsed.data;
  if (svd === undefined) return board;
  return { ...board, svd: fitSvd(openSvd(svd, chain[merged.locate(['svd']).generation], files), board) };
}

function openSvd(reference: string, from: SourceFile, files: BoardFiles | undefined): Svd {
  const path = files?.resolve(from.name, reference) ?? reference;
  const bytes = files?.read(path);
  if (files === undefined || bytes === undefined) throw from.error(['svd'], `there is no SVD file ${path}`);
  return readSvd(path, decodeText(bytes).text, files.loadXmlLibrary());
}

function open(name: string, path: string, files: BoardFiles | undefined): SourceFile | undefined {
  // Vendors print their boards' names in capitals.
  const builtIn = BUILT_IN_FILES.get(name.toLowerCase());
  if (builtIn !== undefined) return new BuiltInFile(`${name.toLowerCase()} (built in)`, builtIn);
  const bytes = files?.read(path);
  return bytes && new SourceFile(path, bytes);
}

/** The file, then what it extends, and so on. */
function readChain(nameOrPath: string, files: BoardFiles | undefined): SourceFile[] {
  const first = open(nameOrPath, nameOrPath, files);
  if (first === undefined) throw new BoardError(notFound(nameOrPath, nameOrPath));
  const chain = [first];
  for (let file = first; ; chain.push(file)) {
    const { format, extends: reference } = file.fields;
    if (format === undefined) throw file.error([], 'format is missing; a board file starts with "format: 1"');
    if (format !== 1)
      throw file.error(
        ['format'],
        `format should be 1, the only one that this version reads${typeof format === 'string' ? ', with no quotes' : ''}`,
      );
    if (reference === undefined) return chain;
    const refuse = (cause: string) => file.error(['extends'], cause);
    if (typeof reference !== 'string') throw refuse('extends should be the name of a built-in board, or a path');
    const path = files?.resolve(file.name, reference) ?? reference;
    const base = open(reference, path, files);
    if (base === undefined) throw refuse(notFound(reference, path));
    const names = chain.map(({ name }) => name);
    if (names.includes(base.name)) throw refuse(`extends makes a cycle: ${[...names, base.name].join(' -> ')}`);
    if (chain.length === DEEPEST_CHAIN) throw refuse(`extends may go ${DEEPEST_CHAIN} files deep at most`);
    file = base;
  }
}

function toBoard(file: BoardFile): Board {
  const { name, description, memory, peripherals, unmodelled, console, wires } = file;
  const { clock, sysTickReference, ...options } = file.core;
  const core = { clockHz: clock, sysTickReferenceHz: sysTickReference, ...options };
  return { name, description, core, memory, peripherals, unmodelled, console, wires, ...layOut(file) };
}

function refusal(merged: MergedFiles, problems: readonly Problem[]): BoardError {
  const lines = problems.slice(0, MOST_PROBLEMS).map(({ paths, cause }) => {
    const places = paths.map((path) => merged.locate(path));
    return `${places.reduce((best, each) => (each.generation < best.generation ? each : best)).place}: ${cause}`;
  });
  if (problems.length > MOST_PROBLEMS) lines.push(`and ${problems.length - MOST_PROBLEMS} more`);
  return new BoardError(lines.join('\n'));
}
