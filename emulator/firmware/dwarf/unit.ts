import type { ByteReader } from '../byte-reader';
import { lastAtOrBelow } from '../search';
import type { Abbreviation, Abbreviations } from './abbreviations';
import { At } from './constants';
import { Cursor, damaged } from './cursor';
import { Entry } from './entry';
import { type Attribute, type Encoding, skipAttribute } from './forms';

export type DebugSections = ReadonlyMap<string, ByteReader>;

/** What a unit needs from the rest of the file. */
export interface UnitContext {
  readonly sections: DebugSections;
  section(name: string): ByteReader;
  abbreviationsAt(offset: number): Abbreviations;
  /** By its offset in `.debug_info`. */
  entryAt(offset: number): Entry | undefined;
  typeSigned(signature: bigint): Entry | undefined;
  /** What `read` gives. Damage gives undefined, and becomes the file's warning. */
  guard<T>(read: () => T): T | undefined;
}

const UnitKind = { compile: 1, type: 2, skeleton: 4, splitCompile: 5, splitType: 6 };
const WIDE_FORMAT = 0xffff_ffff;

/** Reads the length that begins a unit of any section. */
export function readUnitLength(cursor: Cursor): { length: number; offsetSize: 4 | 8 } {
  const length = cursor.u32();
  return length === WIDE_FORMAT ? { length: cursor.unsigned(8), offsetSize: 8 } : { length, offsetSize: 4 };
}

/** One compilation unit or type unit. Offsets count from its start. */
export class Unit implements Encoding {
  readonly version: number;
  readonly offsetSize: 4 | 8;
  readonly root: Entry;
  /** For a type unit: its signature, and where its type is. */
  readonly signed: { signature: bigint; offset: number } | undefined;
  private readonly abbreviations: Abbreviations;

  constructor(
    readonly context: UnitContext,
    /** Where it begins in its section. */
    readonly address: number,
    readonly bytes: ByteReader,
    inTypeSection: boolean,
  ) {
    const cursor = new Cursor(bytes);
    const offsetSize = (this.offsetSize = readUnitLength(cursor).offsetSize);
    const version = (this.version = cursor.u16());
    if (version < 2 || version > 5) throw damaged(`a unit has the unknown version ${version}`);
    let kind = inTypeSection ? UnitKind.type : UnitKind.compile;
    let addressSize, abbreviations;
    if (version === 5) [kind, addressSize, abbreviations] = [cursor.u8(), cursor.u8(), cursor.unsigned(offsetSize)];
    else [abbreviations, addressSize] = [cursor.unsigned(offsetSize), cursor.u8()];
    if (addressSize !== 4) throw damaged(`a unit has addresses of ${addressSize} bytes`);
    if (kind === UnitKind.skeleton || kind === UnitKind.splitCompile) cursor.skip(8);
    if (kind === UnitKind.type || kind === UnitKind.splitType) {
      this.signed = { signature: cursor.wide(8), offset: cursor.unsigned(offsetSize) };
    }
    this.abbreviations = context.abbreviationsAt(abbreviations);
    this.root = new Entry(this, cursor.position, this.abbreviations.get(cursor.uleb()), undefined);
  }

  cursorIn(section: string, offset: number): Cursor {
    return new Cursor(this.context.section(section), offset);
  }

  /** Reads the children of an entry, and passes over theirs. Those before any damage are kept. */
  readChildren(parent: Entry): Entry[] {
    const children: Entry[] = [];
    this.context.guard(() => {
      const cursor = new Cursor(this.bytes, parent.address);
      this.skipEntry(cursor);
      for (let depth = 1; depth > 0 && !cursor.done;) {
        const offset = cursor.position;
        const abbreviation = this.skipEntry(cursor);
        if (abbreviation && depth === 1) children.push(new Entry(this, offset, abbreviation, parent));
        depth += abbreviation ? Number(abbreviation.hasChildren) : -1;
      }
    });
    return children;
  }

  /** Reads only the entries on the way down to it. */
  entryAt(offset: number): Entry | undefined {
    let entry: Entry | undefined = this.root;
    while (entry && entry.address !== offset) entry = entry.children[lastAtOrBelow(entry.children, offset)];
    return entry;
  }

  indexedAddress(index: number): number {
    return this.cursorIn('.debug_addr', (this.root.number(At.addressBase) ?? 0) + 4 * index).u32();
  }

  /** An entry of the table of offsets that the attribute `base` of the unit points to. */
  indexedOffset(section: string, base: number, index: number): number {
    const table = this.root.number(base) ?? 0;
    return this.cursorIn(section, table + this.offsetSize * index).unsigned(this.offsetSize);
  }

  stringOf({ kind, value }: Attribute): string | undefined {
    if (kind === 'string') return value;
    if (kind === 'lineStringOffset') return this.cursorIn('.debug_line_str', value).string();
    if (kind !== 'stringOffset' && kind !== 'stringIndex') return undefined;
    const offset =
      kind === 'stringIndex' ? this.indexedOffset('.debug_str_offsets', At.stringOffsetsBase, value) : value;
    return this.cursorIn('.debug_str', offset).string();
  }

  /** Undefined for the null entry that ends a list of children. */
  private skipEntry(cursor: Cursor): Abbreviation | undefined {
    const code = cursor.uleb();
    if (code === 0) return undefined;
    const abbreviation = this.abbreviations.get(code);
    for (const { form } of abbreviation.attributes) skipAttribute(cursor, form, this);
    return abbreviation;
  }
}
