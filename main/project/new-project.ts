import { existsSync, lstatSync, statSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { stringify } from 'yaml';
import { builtInBoard } from '../../boards';
import { BUILT_IN_FILES } from '../../boards/loader/built-in-files';
import { hint } from '../../boards/loader/nearest';
import { parseBoardFile } from '../services/board-files';
import { readUserFile } from '../services/user-files';
import { referenceTo } from './edit-project-file';
import { EXAMPLE_BOARD_FILE, exampleFiles, readCatalogue } from './examples';
import { PROJECT_FILE } from './layout';

export interface NewProject {
  folder: string;
  /** The package's `resources`. */
  resources: string;
  /** Default: the plain template. */
  example?: string;
  /** A built-in board or a board file. Default: the example's, or `sandbox`. */
  board?: string;
}

/** What a project starts from. */
interface Seed {
  /** As the project file gives it. */
  board: string;
  /** The file to copy, by its name in the project. */
  files: Record<string, string>;
}

/** The content of each file of a new project, by name. */
export async function projectFiles({ folder, resources, example, board }: NewProject): Promise<Map<string, Buffer>> {
  const reference = board === undefined ? undefined : await boardReference(board, folder);
  const seed =
    example === undefined
      ? { board: reference ?? 'sandbox', files: { 'main.c': path.join(resources, 'template', 'main.c') } }
      : await fromExample(path.join(resources, 'examples'), example, reference);
  const contents = new Map<string, Buffer>();
  contents.set(PROJECT_FILE, Buffer.from(stringify({ format: 1, board: seed.board, toolchain: 'bundled' })));
  for (const [name, from] of Object.entries(seed.files)) contents.set(name, await readFile(from));
  return contents;
}

/** Writes nothing if any of its files is already there. Returns their names. */
export async function createProject(project: NewProject): Promise<string[]> {
  const { folder } = project;
  const contents = await projectFiles(project);
  if (existsSync(folder) && !statSync(folder).isDirectory()) throw new Error(`${folder} already exists, as a file`);
  await mkdir(folder, { recursive: true }).catch((error: Error) => {
    throw new Error(`cannot make the folder ${folder}: ${error.message}`);
  });
  const names = [...contents.keys()];
  const taken = names.filter((name) => lstatSync(path.join(folder, name), { throwIfNoEntry: false }));
  if (taken.length > 0) throw new Error(`${folder} already has ${taken.join(' and ')}, so nothing was written`);
  for (const [name, content] of contents) await writeFile(path.join(folder, name), content, { flag: 'wx' });
  return names;
}

/** Checks the board. A file is named from the project's folder. */
async function boardReference(board: string, folder: string): Promise<string> {
  if (BUILT_IN_FILES.has(board) || !existsSync(board)) {
    builtInBoard(board);
    return board;
  }
  parseBoardFile(await readUserFile(board));
  return referenceTo(board, folder);
}

async function fromExample(examples: string, name: string, wanted: string | undefined): Promise<Seed> {
  const catalogue = await readCatalogue(examples);
  const example = catalogue.find((each) => each.name === name);
  if (example === undefined) {
    const names = catalogue.map((each) => each.name);
    throw new Error(`there is no example "${name}"; ${hint(name, names)}`);
  }
  const folder = path.join(examples, name);
  const files = Object.fromEntries((await exampleFiles(folder)).map((file) => [file, path.join(folder, file)]));
  const { board: home, anyBoard, ports = {} } = example;
  const board = wanted ?? home;
  const boardFile = path.join(folder, EXAMPLE_BOARD_FILE);
  if (board === home && existsSync(boardFile)) {
    return { board: EXAMPLE_BOARD_FILE, files: { ...files, [EXAMPLE_BOARD_FILE]: boardFile } };
  }
  if (board === home || anyBoard) return { board, files };
  if (Object.hasOwn(ports, board)) return { board, files: { ...files, 'main.c': path.join(folder, ports[board]) } };
  throw new Error(`the example ${name} is written for ${[home, ...Object.keys(ports)].join(', ')}, not ${board}`);
}
