import type { Entry } from '../../firmware/dwarf/entry';

/** Counted from the least significant bit of the `size` bytes that hold the field. */
export interface BitField {
  readonly size: number;
  readonly low: number;
  readonly width: number;
}

export interface Member {
  /** One of a base class that another hides is `Base::name`. */
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
  readonly field?: BitField;
  /** For a variant of a Rust enum: the member that tells which is there, and its value. The default has none. */
  readonly variant?: { readonly tag: Member; readonly value: bigint | undefined };
}

export interface Enumerator {
  readonly name: string;
  readonly value: bigint;
}

/** A typedef or a qualifier changes only the name. */
export type Type = {
  readonly name: string;
  /** The end of the name, that would come after a variable's: `[4]` in `int [4]`. */
  readonly tail?: string;
  readonly size: number;
} & (
  | { readonly kind: 'void' | 'function' | 'float' }
  | { readonly kind: 'integer'; readonly signed: boolean; readonly shownAs?: 'character' | 'boolean' | 'hex' }
  | { readonly kind: 'enum'; readonly signed: boolean; readonly enumerators: readonly Enumerator[] }
  | { readonly kind: 'pointer' | 'reference'; readonly target: Type }
  /** `count` is undefined if it is not known. That of a variable-length array comes from `bounds`. */
  | { readonly kind: 'array'; readonly element: Type; readonly count?: number; readonly bounds?: Entry }
  /** Or a union or a class. The members of bases and of anonymous members are among its own. */
  | { readonly kind: 'struct'; readonly members: () => readonly Member[] }
);

const LONGEST_NAME = 256;

export function integer(name: string, size: number, signed: boolean): Type & { kind: 'integer' } {
  return { kind: 'integer', name, size, signed };
}

export const VOID: Type = { kind: 'void', name: 'void', size: 0 };
export const BOOL: Type = { ...integer('bool', 1, false), shownAs: 'boolean' };
/** Unsigned, as the Arm procedure call standard has it. */
export const CHAR: Type = { ...integer('char', 1, false), shownAs: 'character' };
export const INT = integer('int', 4, true);
export const UNSIGNED = integer('unsigned int', 4, false);
export const LONG_LONG = integer('long long', 8, true);
export const UNSIGNED_LONG_LONG = integer('unsigned long long', 8, false);
export const FLOAT: Type = { kind: 'float', name: 'float', size: 4 };
export const DOUBLE: Type = { kind: 'float', name: 'double', size: 8 };
export const REGISTER: Type = { ...integer('uint32_t', 4, false), shownAs: 'hex' };

export function isScalar({ kind, size }: Type): boolean {
  if (kind === 'float') return size === 4 || size === 8;
  return (kind === 'integer' || kind === 'enum' || kind === 'pointer') && size > 0 && size <= 16;
}

export function isSigned(type: Type): boolean {
  return 'signed' in type && type.signed;
}

/** Names a type made from `inner`, with `before` and `after` on either side of where a variable's name would be. */
function declarator({ name, tail = '' }: Type, before: string, after: string) {
  const head = name.slice(0, name.length - tail.length).trimEnd();
  const gap = /[*&]$/.test(head) ? '' : ' ';
  const whole = head + gap + before + after + tail;
  return whole.length > LONGEST_NAME ? { name: '…', tail: '' } : { name: whole, tail: after + tail };
}

export function pointerTo(target: Type, kind: 'pointer' | 'reference' = 'pointer'): Type {
  const sign = kind === 'pointer' ? '*' : '&';
  const names = /^[[(]/.test(target.tail ?? '') ? declarator(target, `(${sign}`, ')') : declarator(target, sign, '');
  return { kind, ...names, size: 4, target };
}

export function arrayOf(element: Type, count: number | undefined, bounds?: Entry): Type {
  const size = element.size * (count ?? 0);
  return { kind: 'array', ...declarator(element, '', `[${count ?? ''}]`), size, element, count, bounds };
}

export function functionOf(result: Type, parameters: Type[]): Type {
  const list = parameters.map(({ name }) => name).join(', ') || 'void';
  return { kind: 'function', ...declarator(result, '', `(${list})`), size: 1 };
}

export function qualified(type: Type, qualifier: string): Type {
  if (type.kind === 'pointer' && type.name.includes('*')) return { ...type, ...declarator(type, qualifier, '') };
  // GCC qualifies both an array and its elements.
  return type.name.split(' ', 2).includes(qualifier) ? type : { ...type, name: `${qualifier} ${type.name}` };
}

const KEYWORD = /^(void|_Bool|bool|char|short|int|long|float|double|signed|unsigned)$/;
export const isTypeKeyword = (word: string) => KEYWORD.test(word);

/** C's own types and those of stdint.h, which a cast may name though the firmware never does. */
export function builtInType(name: string): Type | undefined {
  const fixed = /^(u?)int(8|16|32|64|ptr)_t$/.exec(name);
  if (fixed) return integer(name, Number(fixed[2]) / 8 || 4, fixed[1] === '');
  if (name === 'size_t') return integer(name, 4, false);
  const words = name.split(' ');
  if (!words.every(isTypeKeyword)) return undefined;
  const plain = [VOID, BOOL, CHAR, FLOAT, DOUBLE].find((type) => type.name === name.replace('_B', 'b'));
  if (plain || words.includes('double')) return plain ?? DOUBLE;
  const size = words.includes('char') ? 1 : words.includes('short') ? 2 : name.includes('long long') ? 8 : 4;
  return integer(name, size, !words.includes('unsigned'));
}
