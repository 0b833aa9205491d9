import type { BoardView } from '../../main/protocol/board';
import type { DeviceSymbols } from '../../main/protocol/document';
import { app } from '../state/app.svelte';

let latest: { board: BoardView; symbols: Promise<DeviceSymbols | undefined> } | undefined;

/** What `device.h` declares for the board in use. It is fetched when it is first wanted. */
export async function boardSymbols(): Promise<DeviceSymbols | undefined> {
  if (!app.target) return undefined;
  const { board, project } = app.target;
  if (latest?.board !== board) {
    latest = { board, symbols: app.request('document.symbols', { board: board.name, boardFile: project?.boardFile }) };
  }
  return latest.symbols;
}
