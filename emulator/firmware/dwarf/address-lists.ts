import { At } from './constants';
import { type Cursor, damaged } from './cursor';
import type { Entry } from './entry';
import type { Attribute } from './forms';
import type { Unit } from './unit';

/** From `address` up to, but not including, `end`. */
export interface AddressRange {
  readonly address: number;
  readonly end: number;
}

interface ListEntry extends AddressRange {
  readonly expression?: Cursor;
}

/** Range lists and location lists differ in their sections, and in the numbers of their kinds of entry. */
const RANGES = {
  old: '.debug_ranges',
  section: '.debug_rnglists',
  base: At.rangeListsBase,
  kinds: ['end', 'baseIndex', 'indexes', 'indexLength', 'offsets', 'base', 'addresses', 'length'],
} as const;
const LOCATIONS = {
  old: '.debug_loc',
  section: '.debug_loclists',
  base: At.locationListsBase,
  kinds: ['end', 'baseIndex', 'indexes', 'indexLength', 'offsets', 'default', 'base', 'addresses', 'length', 'views'],
} as const;
type ListKind = typeof RANGES | typeof LOCATIONS;

const BASE_SELECTION = 0xffff_ffff;
const LONGEST_LIST = 50_000;

function* oldList(cursor: Cursor, base: number, kind: ListKind): Generator<ListEntry> {
  for (let left = LONGEST_LIST; left > 0; left--) {
    const [first, second] = [cursor.u32(), cursor.u32()];
    if (first === 0 && second === 0) return;
    if (first === BASE_SELECTION) base = second;
    else {
      const expression = kind === LOCATIONS ? cursor.take(cursor.u16()) : undefined;
      yield { address: base + first, end: base + second, expression };
    }
  }
}

function* newList(cursor: Cursor, base: number, kind: ListKind, unit: Unit): Generator<ListEntry> {
  const indexed = () => unit.indexedAddress(cursor.uleb());
  const entry = (address: number, end: number): ListEntry => {
    return { address, end, expression: kind === LOCATIONS ? cursor.take(cursor.uleb()) : undefined };
  };
  const sized = (address: number) => entry(address, address + cursor.uleb());
  let fallback: ListEntry | undefined;
  for (let left = LONGEST_LIST; left > 0; left--) {
    const code = kind.kinds.at(cursor.u8());
    if (code === 'end') break;
    if (code === 'baseIndex') base = indexed();
    else if (code === 'base') base = cursor.u32();
    else if (code === 'indexes') yield entry(indexed(), indexed());
    else if (code === 'indexLength') yield sized(indexed());
    else if (code === 'offsets') yield entry(base + cursor.uleb(), base + cursor.uleb());
    else if (code === 'addresses') yield entry(cursor.u32(), cursor.u32());
    else if (code === 'length') yield sized(cursor.u32());
    else if (code === 'default') fallback = entry(0, 2 ** 32);
    else if (code === 'views') for (let view = 0; view < 2; view++) cursor.uleb();
    else throw damaged('a list of addresses has an entry of an unknown kind');
  }
  if (fallback) yield fallback;
}

function listOf(unit: Unit, attribute: Attribute, kind: ListKind): Iterable<ListEntry> {
  const base = unit.root.pointer(At.lowPc) ?? 0;
  let offset;
  if (attribute.kind === 'listIndex') {
    offset = (unit.root.number(kind.base) ?? 0) + unit.indexedOffset(kind.section, kind.base, attribute.value);
  } else if (attribute.kind === 'offset' || attribute.kind === 'constant') offset = Number(attribute.value);
  else return [];
  if (unit.version < 5) return oldList(unit.cursorIn(kind.old, offset), base, kind);
  return newList(unit.cursorIn(kind.section, offset), base, kind, unit);
}

export function covers({ address, end }: AddressRange, pc: number): boolean {
  return pc >= address && pc < end;
}

/** The code of a unit, a function or a block. An assembler may leave the Thumb bit in its addresses. */
export function rangesOf(entry: Entry): AddressRange[] {
  const { unit } = entry;
  const [list, low] = [entry.attribute(At.ranges), entry.pointer(At.lowPc)];
  let ranges: AddressRange[] = [];
  if (list) ranges = unit.context.guard(() => [...listOf(unit, list, RANGES)]) ?? [];
  else if (low !== undefined) {
    ranges = [{ address: low, end: entry.pointer(At.highPc) ?? low + (entry.number(At.highPc) ?? 0) }];
  }
  return ranges
    .map(({ address, end }) => ({ address: address - (address % 2), end: end - (end % 2) }))
    .filter(({ address, end }) => end > address);
}

/** The expression that an attribute gives at `pc`, if any. Without a `pc`, only one that holds everywhere. */
export function expressionAt(entry: Entry, name: number, pc: number | undefined): Cursor | undefined {
  const attribute = entry.attribute(name);
  if (attribute?.kind === 'block') return attribute.value;
  if (attribute === undefined || pc === undefined) return undefined;
  return entry.unit.context.guard(() => {
    for (const each of listOf(entry.unit, attribute, LOCATIONS)) if (covers(each, pc)) return each.expression;
  });
}
