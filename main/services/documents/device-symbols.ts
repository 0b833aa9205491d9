import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { builtInBoard } from '../../../boards';
import { sdk } from '../../cli/installation';
import { deviceHeader } from '../../project/device-header';
import type { DeviceSymbols } from '../../protocol/document';
import type { FileAccess } from '../file-access';
import { parseBoardFile } from '../board-files';
import { readUserFile } from '../user-files';
import { headerSymbols } from './header-symbols';

/** Those that `device.h` brings in. */
const sdkHeaders = ['cortex_m4.h', 'intrinsics.h', 'simd.h'];

/** Throws if the file names one beyond the window's reach, whose registers would give its content away. */
async function boardHeader(name: string, file: string | undefined, access: FileAccess): Promise<string> {
  if (file === undefined) return deviceHeader(builtInBoard(name));
  const named: string[] = [];
  const board = parseBoardFile(await readUserFile(file), (other) => named.push(other));
  await Promise.all(named.map((other) => access.require(other)));
  return deviceHeader(board);
}

/** Read from the headers themselves, so that what is offered is what compiles. */
export async function deviceSymbols(
  board: string,
  boardFile: string | undefined,
  access: FileAccess,
): Promise<DeviceSymbols> {
  const included = sdkHeaders.map((name) => readFile(path.join(sdk.sources, 'include', name), 'utf8'));
  // A board that cannot be loaded still has the processor's names. What is wrong with it is told elsewhere.
  const device = boardHeader(board, boardFile, access).catch(() => '');
  return headerSymbols((await Promise.all([device, ...included])).join('\n\n'));
}
