import type { SymbolTable } from '../../firmware';
import { hex } from '../../hex';
import type { Enumerator, Type } from './types';
import { attempt, type Bytes, elementOf, memberOf, type Value } from './value';
import type { ValueMemory } from './value-memory';

const LONGEST_STRING = 200;
/** About how many characters of a structure or an array are shown on its own line. */
const SUMMARY_LENGTH = 80;
/** Fewer printable bytes than this in a `uint8_t` array are more likely to be data. */
const SHORTEST_TEXT = 4;
const ESCAPES: Record<string, string | undefined> = {
  '\0': '\\0',
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '\\': '\\\\',
};

function quoted(bytes: readonly number[], quote: string): string {
  const escape = (character: string) => {
    if (character === quote) return `\\${quote}`;
    return ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  };
  const decoded = new TextDecoder().decode(Uint8Array.from(bytes));
  const isUtf8 = !/[\ufffd\p{Cf}]/u.test(decoded);
  const text = isUtf8 ? decoded : String.fromCharCode(...bytes);
  const special = new RegExp(`[\\p{Cc}\\\\${quote}${isUtf8 ? '' : '\\x80-\\xff'}]`, 'gu');
  return quote + text.replace(special, escape) + quote;
}

/** The fewest digits that give the same float back. */
function floatText(value: number, size: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf';
  if (Object.is(value, -0)) return '-0';
  for (let digits = 1; size === 4 && digits <= 9; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return String(shorter);
  }
  return String(value);
}

function enumText(value: bigint, enumerators: readonly Enumerator[]): string {
  const exact = enumerators.find((each) => each.value === value);
  if (exact) return exact.name;
  const areFlags = enumerators.every((each) => each.value >= 0n && (each.value & (each.value - 1n)) === 0n);
  const flags = areFlags ? enumerators.filter((each) => each.value & value) : [];
  const covered = flags.reduce((all, each) => all | each.value, 0n);
  return flags.length > 0 && covered === value ? flags.map(({ name }) => name).join(' | ') : String(value);
}

const isCharacter = (type: Type) => type.kind === 'integer' && type.shownAs === 'character';
const isByte = (type: Type) => type.kind === 'integer' && type.size === 1 && type.shownAs === undefined;
const isPrintable = (byte: number) => (byte >= 0x20 && byte < 0x7f) || byte === 9 || byte === 10 || byte === 13;

/** Puts a value on one line. What cannot be read is given as its reason, in angle brackets. */
export class Formatter {
  constructor(
    private readonly memory: ValueMemory,
    private readonly symbols: SymbolTable,
    /** Shows every scalar as its bits. */
    private readonly inHex: boolean,
  ) {}

  text(value: Value, room = SUMMARY_LENGTH): string {
    return attempt(
      () => this.read(value, room),
      ({ brief }) => `<${brief}>`,
    );
  }

  private read(value: Value, room: number): string {
    const { type, place } = value;
    if (place.kind === 'held' && type.size > 0 && place.bytes.slice(0, type.size).every((byte) => byte === undefined)) {
      return '<optimised out>';
    }
    switch (type.kind) {
      case 'void':
        return '<no type>';
      case 'function':
        return place.kind === 'memory' ? this.code(place.address) : '<optimised out>';
      case 'reference':
        return room < 0 ? '…' : this.read(this.memory.referent(value), room - 1);
      case 'struct': {
        const members = this.memory.membersOf(value);
        if (members.length === 0 && type.size === 0) return '<incomplete type>';
        return this.list(members.length, room, (index, left) => {
          return `${members[index].name} = ${this.text(memberOf(value, members[index]), left)}`;
        });
      }
      case 'array': {
        const { element, count } = type;
        const text = this.string({ type: element, place }, count || Infinity);
        if (text !== undefined) return text;
        if (!count) return place.kind === 'memory' ? hex(place.address) : '{}';
        return this.list(count, room, (index, left) => this.text(elementOf(value, element, index), left));
      }
      default:
        return this.scalar(value);
    }
  }

  private scalar(value: Value): string {
    const { type, place, field } = value;
    if (place.kind === 'implicit') return '<synthetic pointer>';
    if (this.inHex || (type.kind === 'integer' && type.shownAs === 'hex')) {
      const digits = field ? Math.ceil(field.width / 4) : 2 * type.size;
      return `0x${this.memory.bitsOf(value).toString(16).toUpperCase().padStart(digits, '0')}`;
    }
    const scalar = this.memory.scalarOf(value);
    if (typeof scalar === 'number') return floatText(scalar, type.size);
    if (type.kind === 'enum') return enumText(scalar, type.enumerators);
    if (type.kind === 'pointer') return this.pointer(Number(scalar), type.target);
    if (isCharacter(type)) return `${scalar} ${quoted([Number(scalar) & 255], "'")}`;
    const isBoolean = type.kind === 'integer' && type.shownAs === 'boolean' && (scalar === 0n || scalar === 1n);
    return isBoolean ? String(scalar === 1n) : String(scalar);
  }

  private pointer(address: number, target: Type): string {
    if (address === 0) return 'NULL';
    if (target.kind === 'function') return this.code(address);
    const text = this.string({ type: target, place: { kind: 'memory', address } }, Infinity);
    if (text !== undefined) return text;
    const name = this.symbols.containing(address)?.kind === 'label' ? undefined : this.symbols.describe(address);
    return name ? `${hex(address)} <${name}>` : hex(address);
  }

  private code(address: number): string {
    return this.symbols.describe((address & ~1) >>> 0) ?? hex(address);
  }

  /** The text that begins with `first`, if that is a character or the bytes read like text. */
  private string(first: Value, most: number): string | undefined {
    if (this.inHex || !(isCharacter(first.type) || isByte(first.type))) return undefined;
    const bytes: Bytes = this.memory.bytesAt(first.place, Math.min(most, LONGEST_STRING));
    const end = bytes.findIndex((byte) => !byte);
    if (end >= 0 && bytes[end] === undefined) return undefined;
    const text = (end < 0 ? bytes : bytes.slice(0, end)) as number[];
    if (isByte(first.type) && (text.length < SHORTEST_TEXT || !text.every(isPrintable))) return undefined;
    return quoted(text, '"') + (end < 0 && most > LONGEST_STRING ? '…' : '');
  }

  private list(count: number, room: number, item: (index: number, room: number) => string): string {
    let text = '';
    for (let index = 0; index < count; index++) {
      const separator = index > 0 ? ', ' : '';
      if (text.length >= room) return `{${text}${separator}…}`;
      text += separator + item(index, room - text.length - 16);
    }
    return `{${text}}`;
  }
}
