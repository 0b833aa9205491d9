import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { builtInBoard } from '../../../boards';
import { sdk } from '../../cli/installation';
import { deviceHeader } from '../../project/device-header';
import type { DeviceSymbols } from '../../protocol/document';
import { parseBoardFile, readUserFile } from '../user-files';
import { headerSymbols } from './header-symbols';

/** Those that `device.h` brings in. */
const sdkHeaders = ['cortex_m4.h', 'intrinsics.h', 'simd.h'];

/** A board that cannot be loaded still has the processor's names. What is wrong with it is told elsewhere. */
async function boardHeader(name: string, file: string | undefined): Promise<string> {
  try {
    return deviceHeader(file === undefined ? builtInBoard(name) : parseBoardFile(await readUserFile(file)));
  } catch {
    return '';
  }
}

/** Read from the headers themselves, so that what is offered is what compiles. */
export async function deviceSymbols(board: string, boardFile: string | undefined): Promise<DeviceSymbols> {
  const included = sdkHeaders.map((name) => readFile(path.join(sdk.sources, 'include', name), 'utf8'));
  return headerSymbols((await Promise.all([boardHeader(board, boardFile), ...included])).join('\n\n'));
}
