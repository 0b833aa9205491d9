import type { Firmware, FirmwareSymbol } from '../../firmware';
import { DebugInfo } from '../../firmware/dwarf/debug-info';
import { SourceLines, startOf } from './source-lines';

/** What a compiler adds to the name of a copy that it has specialised. A `.part` or a `.cold` is not entered by a call. */
const COPY_SUFFIXES = /(\.(constprop|isra|lto_priv|llvm|specialized)\.\d+)+$/;

/** `Ring<float, 4>::push` gives `Ring::push`, and Rust's `read::<u32>` gives `read`. */
function withoutArguments(name: string): string {
  if (!name.includes('<')) return name;
  let depth = 0;
  return name.replace(/(?:::)?<|[^<]/gs, (piece) => {
    if (piece.endsWith('<')) depth++;
    const kept = depth === 0 ? piece : '';
    if (piece === '>' && depth > 0) depth--;
    return kept;
  });
}

/** Namespaces, classes and a template's arguments may be left out. A leading `::` says that no namespace has been. */
function goesBy(name: string, wanted: string): boolean {
  const ending = wanted.startsWith('::') ? undefined : `::${wanted}`;
  return [name, withoutArguments(name)].some(
    (each) => each === wanted.replace(/^::/, '') || (ending !== undefined && each.endsWith(ending)),
  );
}

/** Where the body of each function of this name begins: every overload, static namesake and inlined copy. */
export function functionEntries(firmware: Firmware, wanted: string): number[] {
  const lines = SourceLines.of(firmware);
  const isWanted = ({ kind, name, mangled }: FirmwareSymbol) =>
    kind !== 'object' && (mangled === wanted || name === wanted || goesBy(name.replace(COPY_SUFFIXES, ''), wanted));
  const called = firmware.symbols.all.filter(isWanted).map(({ address }) => lines.pastPrologue(address));
  const inlined = DebugInfo.of(firmware)
    .inlinedCalls.filter(({ name }) => goesBy(name, wanted))
    .map(startOf);
  return [...new Set([...called, ...inlined])];
}
