import type { FirmwareSymbol } from '../../emulator/firmware';
import { noSuch } from './condition';
import { problemWith } from './condition';

/** The one of `symbols` that a step's `function` or `variable` means. `hint` is for a name that none of them has. */
export function symbolNamed(
  key: 'function' | 'variable',
  name: string,
  symbols: readonly FirmwareSymbol[],
  hint = '',
): FirmwareSymbol {
  const found = symbols.filter((each) => each.name === name || each.mangled === name);
  const names = symbols.map((each) => each.name);
  if (found.length === 0) throw problemWith(key, noSuch(key, name, names) + hint);
  const globals = found.filter(({ binding }) => binding !== 'local');
  const likely = globals.length > 0 ? globals : found;
  const overloads = new Set(likely.map(({ mangled }) => mangled));
  if (likely.every(({ address }) => address === likely[0].address)) return likely[0];
  if (overloads.size > 1) throw problemWith(key, `"${name}" is ambiguous: give one of ${[...overloads].join(', ')}`);
  if (globals.length === 0) throw problemWith(key, `${found.length} static ${key}s are named "${name}"`);
  return globals[0];
}
