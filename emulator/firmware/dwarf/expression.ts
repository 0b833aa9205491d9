import { type Cursor, damaged } from './cursor';
import type { Entry } from './entry';
import type { Unit } from './unit';

// prettier-ignore
const PLAIN = {
  0x12: 'dup', 0x13: 'drop', 0x16: 'swap', 0x17: 'rot', 0x19: 'abs', 0x1f: 'neg', 0x20: 'not', 0x96: 'nop', 0x9c: 'cfa',
  0x9f: 'stackValue', 0xf0: 'nop',
} as const;
/** As in C, but that `>>>` is the shift that ignores the sign. */
// prettier-ignore
const BINARY = {
  0x1a: '&', 0x1b: '/', 0x1c: '-', 0x1d: '%', 0x1e: '*', 0x21: '|', 0x22: '+', 0x24: '<<', 0x25: '>>>', 0x26: '>>',
  0x27: '^', 0x29: '==', 0x2a: '>=', 0x2b: '>', 0x2c: '<=', 0x2d: '<', 0x2e: '!=',
} as const;

/** A DWARF operation, with its many encodings reduced to one. With no `type`, a value is of the generic type. */
export type Operation =
  | { op: (typeof PLAIN)[keyof typeof PLAIN] | 'unsupported' }
  | { op: 'binary'; operator: (typeof BINARY)[keyof typeof BINARY] }
  | { op: 'constant'; bits: bigint; type?: Entry }
  | { op: 'address'; address: number }
  | { op: 'add' | 'frameBase'; addend: bigint }
  | { op: 'pick'; depth: number }
  | { op: 'register'; register: number }
  | { op: 'registerValue'; register: number; addend: bigint; type?: Entry }
  | { op: 'load'; size: number; type?: Entry }
  | { op: 'convert' | 'reinterpret'; type?: Entry }
  | { op: 'branch' | 'skip'; to: number }
  | { op: 'implicitValue'; bytes: Uint8Array }
  | { op: 'implicitPointer'; target: Entry | undefined; offset: number }
  | { op: 'entryValue'; of: Operation }
  | { op: 'parameter'; parameter: Entry | undefined };

/** Where one part of a value is. With no `bits`, it is the whole. With no steps, that part is nowhere. */
export interface Piece {
  /** `at` is where a step begins in the expression, which is what a branch names. */
  readonly steps: readonly (Operation & { at: number })[];
  readonly bits?: number;
  readonly bitOffset?: number;
}

const [LITERAL, REGISTER, BASE_REGISTER, PIECE, BIT_PIECE] = [0x30, 0x50, 0x70, 0x93, 0x9d];
/** GCC's operations from before DWARF 5, and the standard ones that they became. */
// prettier-ignore
const STANDARD: Record<number, number | undefined> = {
  0xf2: 0xa0, 0xf3: 0xa3, 0xf4: 0xa4, 0xf5: 0xa5, 0xf6: 0xa6, 0xf7: 0xa8, 0xf9: 0xa9, 0xfb: 0xa1, 0xfc: 0xa2,
};
const ENTRY_VALUE = 0xa3;
const LONGEST_EXPRESSION = 4096;

function readOperation(given: number, cursor: Cursor, unit: Unit): Operation {
  const code = STANDARD[given] ?? given;
  const type = () => unit.entryAt(cursor.uleb());
  if (code in PLAIN) return { op: PLAIN[code as keyof typeof PLAIN] };
  if (code in BINARY) return { op: 'binary', operator: BINARY[code as keyof typeof BINARY] };
  if (code >= LITERAL && code < REGISTER) return { op: 'constant', bits: BigInt(code - LITERAL) };
  if (code >= REGISTER && code < BASE_REGISTER) return { op: 'register', register: code - REGISTER };
  if (code >= BASE_REGISTER && code < BASE_REGISTER + 32) {
    return { op: 'registerValue', register: code - BASE_REGISTER, addend: cursor.wideLeb(true) };
  }
  if (code >= 0x08 && code <= 0x0f) {
    const size = 2 ** ((code - 0x08) >> 1);
    return { op: 'constant', bits: code & 1 ? BigInt.asIntN(8 * size, cursor.wide(size)) : cursor.wide(size) };
  }
  switch (code) {
    case 0x03:
      return { op: 'address', address: cursor.u32() };
    case 0x06:
      return { op: 'load', size: 4 };
    case 0x10:
    case 0x11:
      return { op: 'constant', bits: cursor.wideLeb(code === 0x11) };
    case 0x14:
      return { op: 'pick', depth: 1 };
    case 0x15:
      return { op: 'pick', depth: cursor.u8() };
    case 0x23:
      return { op: 'add', addend: cursor.wideLeb(false) };
    case 0x28:
    case 0x2f:
      return { op: code === 0x28 ? 'branch' : 'skip', to: ((cursor.u16() << 16) >> 16) + cursor.position };
    case 0x90:
      return { op: 'register', register: cursor.uleb() };
    case 0x91:
      return { op: 'frameBase', addend: cursor.wideLeb(true) };
    case 0x92:
      return { op: 'registerValue', register: cursor.uleb(), addend: cursor.wideLeb(true) };
    case 0x94:
      return { op: 'load', size: cursor.u8() };
    case 0x9e:
      return { op: 'implicitValue', bytes: cursor.bytes(cursor.uleb()) };
    case 0xa0: {
      const target = unit.context.entryAt(cursor.unsigned(unit.version === 2 ? 4 : unit.offsetSize));
      return { op: 'implicitPointer', target, offset: cursor.sleb() };
    }
    case 0xa1:
    case 0xa2:
      return { op: 'address', address: unit.indexedAddress(cursor.uleb()) };
    case ENTRY_VALUE: {
      const inner = cursor.take(cursor.uleb());
      const first = inner.u8();
      if ((STANDARD[first] ?? first) === ENTRY_VALUE) throw damaged('an entry value holds another');
      const of = readOperation(first, inner, unit);
      return inner.done ? { op: 'entryValue', of } : { op: 'unsupported' };
    }
    case 0xa4:
      return { op: 'constant', type: type(), bits: cursor.wide(cursor.u8()) };
    case 0xa5:
      return { op: 'registerValue', register: cursor.uleb(), addend: 0n, type: type() };
    case 0xa6:
      return { op: 'load', size: cursor.u8(), type: type() };
    case 0xa8:
    case 0xa9:
      return { op: code === 0xa8 ? 'convert' : 'reinterpret', type: type() };
    case 0xfa:
      return { op: 'parameter', parameter: unit.entryAt(cursor.u32()) };
    default:
      // Its operands are of unknown length, so nothing after it can be read.
      cursor.position = Infinity;
      return { op: 'unsupported' };
  }
}

/** Decodes a location description (DWARF 5, 2.5 and 2.6). A damaged one has no pieces. */
export function readPieces(expression: Cursor, unit: Unit): Piece[] {
  const read = () => {
    const pieces: Piece[] = [];
    let steps = [];
    for (const cursor = expression.fork(); !cursor.done;) {
      const at = cursor.position;
      if (at > LONGEST_EXPRESSION) throw damaged('a location has no end');
      const code = cursor.u8();
      if (code === PIECE) pieces.push({ steps, bits: 8 * cursor.uleb() });
      else if (code === BIT_PIECE) pieces.push({ steps, bits: cursor.uleb(), bitOffset: cursor.uleb() });
      else steps.push({ ...readOperation(code, cursor, unit), at });
      if (code === PIECE || code === BIT_PIECE) steps = [];
    }
    return pieces.length > 0 ? pieces : [{ steps }];
  };
  return unit.context.guard(read) ?? [];
}
