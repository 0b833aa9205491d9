import { existsSync } from 'node:fs';
import { type Board, boardFor, builtInBoard, objectionTo, placedOn } from '../../../boards';
import { BUILT_IN_FILES } from '../../../boards/loader/built-in-files';
import type { Firmware } from '../../../emulator/firmware';
import { formatOf } from '../../../emulator/firmware/identify';
import { isProject } from '../../project/layout';
import { type ImagePart, joinFiles, parseFirmwareFile, placeOf, requireFewFiles } from '../../services/firmware-files';
import { blaming, readUserFile } from '../../services/user-files';
import { tell } from '../messages';

export interface TargetOptions {
  board?: string;
  address?: number;
}

interface Target {
  /** For messages. */
  file: string;
  firmware: Firmware;
  board: Board;
}

/** Firmware files, or a project, which is built. The firmware is placed on its board, and could start there. */
export async function openTarget(targets: readonly string[], options: TargetOptions): Promise<Target> {
  const { file, firmware, board: named } = await (targets.some(isProject) ? openProject : openFiles)(targets, options);
  const board = named ?? blaming(file, () => boardFor(firmware));
  const objection = objectionTo(board, firmware);
  if (objection !== undefined) throw new Error(`${file}: ${objection}`);
  if (named === undefined) tell(`running on ${board.name}; choose another board with --board`);
  return { file, board, firmware: placedOn(board, firmware) };
}

async function openProject(targets: readonly string[], { board, address }: TargetOptions) {
  if (targets.length > 1 || address !== undefined) {
    const name = targets.find(isProject);
    throw new Error(`${name} is a project, so its firmware files and their addresses belong in its tailchain.yaml`);
  }
  return (await import('../build-command')).buildAndTell(targets[0], await namedBoard(board));
}

async function openFiles(targets: readonly string[], options: TargetOptions) {
  requireFewFiles(targets.length);
  const parts: ImagePart[] = [];
  for (const { path, address } of targets.map((target) => placeOf(target))) {
    parts.push({ ...(await readUserFile(path)), name: path, address });
  }
  if (options.address !== undefined) {
    const raw = parts.findLast(({ bytes, address }) => address === undefined && formatOf(bytes) === 'raw');
    if (raw === undefined) throw new Error('--address is for a raw image, and every file here has its address already');
    raw.address = options.address;
  }
  const image = joinFiles(parts);
  return { file: image.name, firmware: parseFirmwareFile(image), board: await namedBoard(options.board) };
}

async function namedBoard(nameOrFile: string | undefined): Promise<Board | undefined> {
  if (nameOrFile === undefined) return undefined;
  const isFile = !BUILT_IN_FILES.has(nameOrFile.toLowerCase()) && existsSync(nameOrFile);
  if (!isFile) return builtInBoard(nameOrFile);
  return (await import('../../services/board-files')).parseBoardFile(await readUserFile(nameOrFile));
}
