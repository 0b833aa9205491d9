import path from 'node:path';
import { isScalar, parseDocument, stringify } from 'yaml';
import { BUILT_IN_FILES } from '../../boards/loader/built-in-files';
import { rewriteText } from '../services/documents/text-file';
import { PROJECT_FILE } from './layout';

/** How a file in `folder` names a board file, so that it is not taken for a built-in board. */
export function referenceTo(boardFile: string, folder: string): string {
  const relative = path.relative(folder, boardFile).replaceAll(path.sep, '/');
  return BUILT_IN_FILES.has(relative.toLowerCase()) ? `./${relative}` : relative;
}

/** Replaces the one value, so that comments, spacing and line ends stay as they are. */
export function setProjectBoard(folder: string, board: string): Promise<void> {
  return rewriteText(path.join(folder, PROJECT_FILE), (text) => {
    const node = parseDocument(text).get('board', true);
    if (!isScalar(node) || !node.range || !node.value)
      throw new Error(`${PROJECT_FILE} names no board. Correct it first.`);
    const value = /^[\w./-]+$/.test(board) ? stringify(board).trim() : JSON.stringify(board);
    return text.slice(0, node.range[0]) + value + text.slice(node.range[1]);
  });
}
