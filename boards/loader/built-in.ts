import type { Board } from '../board';
import { BUILT_IN_BOARD_NAMES, BUILT_IN_FILES } from './built-in-files';
import { loadBoard } from './load-board';
import { PREBUILT_BOARDS } from './prebuilt';

const loaded = new Map<string, Board>();

/** Throws a `BoardError` for an unknown name. The result is shared, so do not change it. */
export function builtInBoard(spelling: string): Board {
  const name = BUILT_IN_FILES.has(spelling.toLowerCase()) ? spelling.toLowerCase() : spelling;
  const board =
    loaded.get(name) ??
    (Object.hasOwn(PREBUILT_BOARDS, name) ? (JSON.parse(PREBUILT_BOARDS[name]) as Board) : loadBoard(name));
  loaded.set(name, board);
  return board;
}

export function builtInBoards(): Board[] {
  return BUILT_IN_BOARD_NAMES.map(builtInBoard);
}
