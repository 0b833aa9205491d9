import type { Core } from '../core/core';
import { bits, RegisterBlock, type RegisterLayout } from '../memory/registers';
import { componentIds } from './component-ids';

/** The blocks on the private peripheral bus, in the order of the ROM table. */
export const Base = {
  SCS: 0xe000_e000,
  DWT: 0xe000_1000,
  FPB: 0xe000_2000,
  ITM: 0xe000_0000,
  TPIU: 0xe004_0000,
  ETM: 0xe004_1000,
} as const;

export const ROM_TABLE = 0xe00f_f000;

const [PRESENT, WIDE_FORMAT] = [1, 2];
const fields = { VALUE: bits(31, 0, 'ro') };

/** Each entry is a block's distance from the table, and whether it is there (TRM 8.1.4). */
export function romTable({ options, state }: Core): RegisterBlock {
  const absent: string[] = { none: ['ITM', 'TPIU', 'ETM'], itm: ['ETM'], etm: [] }[options.trace];
  const entries: RegisterLayout = Object.fromEntries(
    Object.entries(Base).map(([name, base], index) => {
      const reset = ((base - ROM_TABLE) | WIDE_FORMAT | (absent.includes(name) ? 0 : PRESENT)) >>> 0;
      return [name, { at: 4 * index, reset, fields }];
    }),
  );
  return new RegisterBlock(
    'rom',
    { ...entries, MEMTYPE: { at: 0xfcc, reset: 1, fields }, ...componentIds('ROM') },
    state,
  );
}
