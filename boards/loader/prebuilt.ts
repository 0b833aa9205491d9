import type { Board } from '../board';
import { loadBoard } from './load-board';

/**
 * The build replaces this with each built-in description as JSON, already merged and checked
 * (scripts/build/prebuilt-boards.js), since loading the YAML reader and its schemas would slow every start.
 */
export const readBuiltIn = (name: string): Board => loadBoard(name);
