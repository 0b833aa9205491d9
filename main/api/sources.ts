import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isUint8Array } from 'node:util/types';
import { type Board, builtInBoard } from '../../boards';
import { BUILT_IN_FILES } from '../../boards/loader/built-in-files';
import type { Firmware } from '../../emulator/firmware';
import { sdk } from '../cli/installation';
import { buildProject } from '../project/build-project';
import { formatDiagnostic } from '../project/diagnostics';
import { loadProject } from '../project/project-file';
import { messageOf } from '../protocol/result';
import { type ImagePart, joinFiles, parseFirmwareFile, placeOf, requireFewFiles } from '../services/firmware-files';
import { parseBoardFile } from '../services/board-files';
import { readUserFile } from '../services/user-files';
import type { Source } from './types';

/** How much of what a failed build command printed goes into the error, counted from its end. */
const LOG_CHARACTERS = 4000;

const pathOf = (place: string | URL) => (typeof place === 'string' ? place : fileURLToPath(place));

export async function openBoard(source: Source): Promise<Board> {
  if (isUint8Array(source)) return parseBoardFile({ name: 'board.yaml', bytes: source, folder: process.cwd() });
  const name = pathOf(source);
  const isFile = !BUILT_IN_FILES.has(name.toLowerCase()) && existsSync(name);
  return isFile ? parseBoardFile(await readUserFile(name)) : builtInBoard(name);
}

async function readPart(source: Source): Promise<ImagePart> {
  // Bytes are copied, since symbols and debug information are read from them later.
  if (isUint8Array(source)) return { name: 'firmware', bytes: new Uint8Array(source) };
  const { path, address } = placeOf(pathOf(source));
  return { ...(await readUserFile(path)), address };
}

export async function openFirmware(sources: readonly Source[]): Promise<Firmware> {
  if (sources.length === 0) throw new Error('firmware names no file');
  requireFewFiles(sources.length);
  return parseFirmwareFile(joinFiles(await Promise.all(sources.map(readPart))));
}

export async function openProject(folder: string | URL, otherBoard: Board | undefined) {
  const project = await loadProject(pathOf(folder));
  const board = otherBoard ?? project.board;
  const decoder = new TextDecoder();
  let log = '';
  const onOutput = (bytes: Uint8Array) =>
    (log = (log + decoder.decode(bytes, { stream: true })).slice(-LOG_CHARACTERS));
  const built = await buildProject({ ...project, board }, { sdk, isTrusted: true, onOutput }).catch(
    (error: unknown) => {
      throw new Error(`${messageOf(error)}\n${log}`.trimEnd());
    },
  );
  const firmware = parseFirmwareFile(built.imageFile);
  return { board, firmware, warnings: built.warnings.map((warning) => formatDiagnostic(warning)) };
}
