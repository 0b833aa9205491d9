import * as z from 'zod';
import { parseAddress } from '../../boards/loader/quantities';
import { expecting, keys, oneOf, spelled } from '../../boards/loader/schema-words';
import { isFields } from '../../boards/loader/source-file';
import { TOOLCHAIN_NAMES } from './toolchains';

const text = (wanted: string) => z.string(expecting(wanted)).trim().min(1);

/** One value stands for a list of one, and an empty key for none. */
const listOf = <Item extends z.ZodType>(item: Item, spread: (value: unknown) => unknown[] = (value) => [value]) =>
  z
    .preprocess((value) => (Array.isArray(value) ? value : value === null ? [] : spread(value)), z.array(item))
    .optional();

/** `{ FAST: true, SIZE: 4, TRACE: }` becomes `FAST=1`, `SIZE=4` and `TRACE`. */
function spreadDefines(defines: unknown): unknown[] {
  if (!isFields(defines)) return [defines];
  return Object.entries(defines).map(([name, value]) => {
    if (typeof value === 'object') return value ?? name;
    return `${name}=${String(typeof value === 'boolean' ? Number(value) : value)}`;
  });
}

/** The keys of `tailchain.yaml`. */
export const projectSchema = keys({
  format: z.literal(1, expecting('1')),
  board: text('a built-in board or a board file'),
  toolchain: oneOf(TOOLCHAIN_NAMES, TOOLCHAIN_NAMES.join(' or ')).default('bundled'),
  sources: listOf(text('files or folders')),
  defines: listOf(z.string(expecting('macros such as NAME or NAME=1')).regex(/^[A-Za-z_]\w*(=.*)?$/), spreadDefines),
  includes: listOf(text('folders')),
  optimisation: spelled('0, 1, 2, 3, s or g', (value) => /^(?:-?O)?([0-3sg])$/.exec(String(value))?.[1]).optional(),
  linkerScript: text('a file').optional(),
  build: text('a command').optional(),
  firmware: listOf(
    z.preprocess(
      (value) => (isFields(value) ? value : { file: value }),
      keys({
        file: text('a firmware file, such as app.elf or app.bin@0x08004000'),
        address: spelled('at a 32-bit address such as 0x08004000', parseAddress).optional(),
      }),
    ),
  ),
});
export type Settings = z.output<typeof projectSchema>;
