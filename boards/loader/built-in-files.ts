import mps2An386 from '../descriptions/mps2-an386.yaml?raw';
import nucleoDrawing from '../descriptions/nucleo-64-drawing.yaml?raw';
import nucleoF401re from '../descriptions/nucleo-f401re.yaml?raw';
import nucleoF411re from '../descriptions/nucleo-f411re.yaml?raw';
import sandbox from '../descriptions/sandbox.yaml?raw';
import stm32f4Discovery from '../descriptions/stm32f4-discovery.yaml?raw';
import stm32f4 from '../descriptions/chips/stm32f4.yaml?raw';
import stm32f401re from '../descriptions/chips/stm32f401re.yaml?raw';
import stm32f407vg from '../descriptions/chips/stm32f407vg.yaml?raw';
import stm32f411re from '../descriptions/chips/stm32f411re.yaml?raw';
import { hint } from './nearest';

const BOARDS = new Map([
  ['sandbox', sandbox],
  ['mps2-an386', mps2An386],
  ['nucleo-f401re', nucleoF401re + nucleoDrawing.replaceAll('F4xxRE', 'F401RE')],
  ['nucleo-f411re', nucleoF411re + nucleoDrawing.replaceAll('F4xxRE', 'F411RE')],
  ['stm32f4-discovery', stm32f4Discovery],
]);

/** The rest of the built-in descriptions are chips, which are there to be extended. */
export const BUILT_IN_BOARD_NAMES: readonly string[] = [...BOARDS.keys()];

/** The text of each built-in description, by name. */
export const BUILT_IN_FILES: ReadonlyMap<string, string> = new Map([
  ...BOARDS,
  ['stm32f4', stm32f4],
  ['stm32f401re', stm32f401re],
  ['stm32f411re', stm32f411re],
  ['stm32f407vg', stm32f407vg],
]);

/** For a board that is neither built in nor a file at `path`. */
export function notFound(name: string, path: string): string {
  if (/[./\\]/.test(name)) return `there is no board file ${path}`;
  return `there is no built-in board or board file "${name}"; ${hint(name, [...BUILT_IN_FILES.keys()])}`;
}
