import { At, Tag } from '../../firmware/dwarf/constants';
import type { Entry } from '../../firmware/dwarf/entry';
import { readPieces } from '../../firmware/dwarf/expression';
// prettier-ignore
import {
  arrayOf, type BitField, functionOf, integer, isSigned, type Member, pointerTo, qualified, type Type, UNSIGNED, VOID,
} from './types';

/** DW_ATE values. */
const Encoding = { boolean: 2, complex: 3, float: 4, signed: 5, signedChar: 6 };
export const TYPE_KEYWORDS: Record<number, string | undefined> = {
  [Tag.structure]: 'struct',
  [Tag.class]: 'class',
  [Tag.union]: 'union',
  [Tag.enumeration]: 'enum',
};
/** DW_LANG values: C89, C, C99, C11, C17 and C23. */
const C_LANGUAGES = [0x01, 0x02, 0x0c, 0x1d, 0x2c, 0x3e];
const DEEPEST = 64;
const MOST_MEMBERS = 4096;
const MOST_DIMENSIONS = 16;
const UNKNOWN: Type = { ...VOID, name: '?' };

function baseType(entry: Entry): Type {
  const [name, size, encoding] = [entry.name ?? '?', entry.number(At.byteSize) ?? 0, entry.number(At.encoding)];
  if (encoding === Encoding.float) return { kind: 'float', name, size };
  if (encoding === Encoding.complex) {
    const part: Type = { kind: 'float', name: size === 8 ? 'float' : 'double', size: size === 8 ? 4 : 8 };
    return { ...arrayOf(part, 2), name, tail: '' };
  }
  const type = integer(name, size, encoding === Encoding.signed || encoding === Encoding.signedChar);
  if (encoding === Encoding.boolean) return { ...type, shownAs: 'boolean' };
  return name === 'char' && size === 1 ? { ...type, shownAs: 'character' } : type;
}

function taggedName(entry: Entry): string {
  const [keyword, name] = [TYPE_KEYWORDS[entry.tag], entry.qualifiedName];
  if (name === undefined) return `${keyword} {…}`;
  return C_LANGUAGES.includes(entry.unit.root.number(At.language) ?? 0) ? `${keyword} ${name}` : name;
}

/** Before DWARF 4 it is an expression that adds a constant. That of a virtual base is not known. */
function offsetOf(member: Entry): number | undefined {
  const attribute = member.attribute(At.memberLocation);
  if (attribute?.kind !== 'block') return member.number(At.memberLocation) ?? 0;
  const steps = readPieces(attribute.value, member.unit).at(0)?.steps ?? [];
  return steps.length === 1 && steps[0].op === 'add' ? Number(steps[0].addend) : undefined;
}

function constantCount(subrange: Entry): number | undefined {
  const upper = subrange.number(At.upperBound);
  // An array of no elements may have an upper bound of −1, as an unsigned word.
  const count = upper === undefined ? subrange.number(At.count) : upper + 1 - (subrange.number(At.lowerBound) ?? 0);
  return count !== undefined && count >= 0 && count < 2 ** 32 ? count : undefined;
}

/** Makes types of DWARF's entries. Members are read when they are asked for, so a type may refer to itself. */
export class TypeReader {
  private readonly known = new Map<Entry, Type>();
  private depth = 0;

  constructor(
    private readonly bigEndian: boolean,
    /** Finds a structure that a unit only declares. */
    private readonly definitionOf: (declaration: Entry) => Entry | undefined,
  ) {}

  read(entry: Entry | undefined): Type {
    if (entry === undefined) return VOID;
    const known = this.known.get(entry);
    if (known || this.depth >= DEEPEST) return known ?? UNKNOWN;
    // Only damage makes a type that is met again before it is complete.
    this.known.set(entry, UNKNOWN);
    const type = this.deeper(() => this.make(entry));
    this.known.set(entry, type);
    return type;
  }

  private deeper<T>(read: () => T): T {
    this.depth++;
    const result = read();
    this.depth--;
    return result;
  }

  private make(entry: Entry): Type {
    const signed = entry.reference(At.signature);
    if (signed) return this.read(signed);
    const inner = () => this.read(entry.type);
    switch (entry.tag) {
      case Tag.base:
        return baseType(entry);
      case Tag.typedef:
        return { ...inner(), name: entry.qualifiedName ?? '?', tail: '' };
      case Tag.const:
        return qualified(inner(), 'const');
      case Tag.volatile:
        return qualified(inner(), 'volatile');
      case Tag.pointer:
        return pointerTo(inner());
      case Tag.reference:
      case Tag.rvalueReference:
        return pointerTo(inner(), 'reference');
      case Tag.unspecified:
        return entry.name?.includes('nullptr') ? pointerTo(VOID) : VOID;
      case Tag.memberPointer:
        return { ...(inner().kind === 'function' ? arrayOf(UNSIGNED, 2) : UNSIGNED), name: 'member pointer', tail: '' };
      case Tag.array:
        return this.array(entry, inner());
      case Tag.enumeration:
        return this.enumeration(entry);
      case Tag.structure:
      case Tag.class:
      case Tag.union:
        return this.structure(entry);
      case Tag.subprogram:
      case Tag.subroutineType: {
        const parameters = entry.children.filter(({ tag }) => tag === Tag.parameter).map(({ type }) => this.read(type));
        return functionOf(inner(), parameters);
      }
      default:
        // restrict, _Atomic and the like.
        return inner();
    }
  }

  private array(entry: Entry, element: Type): Type {
    const dimensions = entry.children.filter(({ tag }) => tag === Tag.subrange).slice(0, MOST_DIMENSIONS);
    if (dimensions.length === 0) return arrayOf(element, undefined);
    return dimensions.reduceRight((inner, subrange) => {
      const count = constantCount(subrange);
      return arrayOf(inner, count, count === undefined ? subrange : undefined);
    }, element);
  }

  private enumeration(entry: Entry): Type {
    const underlying = entry.type && this.read(entry.type);
    const size = Math.min(entry.number(At.byteSize) ?? underlying?.size ?? 4, 16);
    const given = entry.children.flatMap((child) => {
      const [name, constant] = [child.name, child.attribute(At.constValue)];
      return name && constant?.kind === 'constant' ? [{ name, value: constant.value }] : [];
    });
    const signed = underlying ? isSigned(underlying) : given.some(({ value }) => value < 0n);
    const wrap = signed ? BigInt.asIntN : BigInt.asUintN;
    const enumerators = given.map(({ name, value }) => ({ name, value: wrap(8 * Math.max(size, 0), value) }));
    return { kind: 'enum', name: taggedName(entry), size, signed, enumerators };
  }

  private structure(entry: Entry): Type {
    const definition = entry.has(At.declaration) ? this.definitionOf(entry) : undefined;
    if (definition) return this.read(definition);
    let known: Member[] | undefined;
    const members = () => {
      if (known || this.depth >= DEEPEST) return known ?? [];
      known = [];
      return (known = this.deeper(() => this.membersOf(entry)));
    };
    return { kind: 'struct', name: taggedName(entry), size: entry.number(At.byteSize) ?? 0, members };
  }

  private membersOf(entry: Entry): Member[] {
    const found: (Member & { base?: string })[] = [];
    for (const child of entry.children) {
      if (found.length >= MOST_MEMBERS) break;
      if (child.tag === Tag.variantPart) found.push(...this.variantsOf(child));
      if (child.tag !== Tag.member && child.tag !== Tag.inheritance) continue;
      const offset = offsetOf(child);
      if (offset === undefined || child.has(At.declaration)) continue;
      const [name, type] = [child.name, this.read(child.type)];
      if (name !== undefined) found.push({ name, type, offset, ...this.bitField(child, type, offset) });
      else if (type.kind === 'struct') {
        const base = child.tag === Tag.inheritance ? child.type?.name : undefined;
        found.push(...type.members().map((member) => ({ ...member, offset: offset + member.offset, base })));
      }
    }
    const uses = new Map<string, number>();
    for (const { name } of found) uses.set(name, (uses.get(name) ?? 0) + 1);
    return found.slice(0, MOST_MEMBERS).map(({ base, ...member }) => {
      return base && uses.get(member.name) !== 1 ? { ...member, name: `${base}::${member.name}` } : member;
    });
  }

  private variantsOf(part: Entry): Member[] {
    const holder = part.children.find((child) => child.tag === Tag.member);
    const tag = holder && { name: '', type: this.read(holder.type), offset: offsetOf(holder) ?? 0 };
    const variants = part.children.filter((child) => child.tag === Tag.variant).slice(0, MOST_MEMBERS);
    return variants.flatMap((variant) => {
      const given = variant.attribute(At.discriminantValue);
      const value = given?.kind === 'constant' ? given.value : undefined;
      return this.membersOf(variant)
        .slice(0, 1)
        .map((member) => ({ ...member, variant: tag && { tag, value } }));
    });
  }

  private bitField(member: Entry, type: Type, offset: number): { offset: number; field: BitField } | undefined {
    const width = member.number(At.bitSize);
    if (width === undefined || width < 1 || width > 128) return undefined;
    // Before DWARF 4, bits count from the most significant one of a unit of storage, and Clang writes −1 in 64 bits.
    const old = member.attribute(At.bitOffset);
    let first = member.number(At.dataBitOffset) ?? 8 * offset;
    if (old?.kind === 'constant') {
      const fromTop = Number(BigInt.asIntN(32, old.value));
      first += this.bigEndian ? fromTop : 8 * (member.number(At.byteSize) ?? type.size) - fromTop - width;
    }
    const skipped = first & 7;
    const size = Math.ceil((skipped + width) / 8);
    const low = this.bigEndian ? 8 * size - skipped - width : skipped;
    return { offset: Math.floor(first / 8), field: { size, low, width } };
  }
}
