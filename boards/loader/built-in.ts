import { type Board, BoardError } from '../board';
import { BUILT_IN_BOARD_NAMES, BUILT_IN_FILES, notFound } from './built-in-files';
import { readBuiltIn } from './prebuilt';

const loaded = new Map<string, Board>();

/** Throws a `BoardError` for an unknown name. The result is shared, so do not change it. */
export function builtInBoard(spelling: string): Board {
  const name = spelling.toLowerCase();
  if (!BUILT_IN_FILES.has(name)) throw new BoardError(notFound(spelling, spelling));
  const board = loaded.get(name) ?? readBuiltIn(name);
  loaded.set(name, board);
  return board;
}

export function builtInBoards(): Board[] {
  return BUILT_IN_BOARD_NAMES.map(builtInBoard);
}
