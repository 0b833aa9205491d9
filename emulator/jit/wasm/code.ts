/** WebAssembly instructions, a byte to a character. Joining strings is the cheapest way that JavaScript has to build them. */
export type Code = string;

/** Where an i32 is expected, a plain number is a constant. */
export type Value = Code | number;

export const ValueType = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b } as const;
export type ValueType = (typeof ValueType)[keyof typeof ValueType];

/** Not bytes: each comes just before a branch, and becomes its hint. */
export const [UNLIKELY, LIKELY] = ['\u0100', '\u0101'];
/** Added to an i32 comparison's opcode, so that `negated` can tell it from an operand. Only the low byte is written. */
const TEST = 0x200;
const EQZ = TEST + 0x45;
/** From EQ on: NE, LT, GT, LE and GE, the last four signed and unsigned. */
const OPPOSITES = [0x47, 0x46, 0x4e, 0x4f, 0x4c, 0x4d, 0x4a, 0x4b, 0x48, 0x49];

export const bytes = String.fromCharCode;

export function unsignedLeb(value: number): Code {
  const rest = value >>> 7;
  return rest === 0 ? bytes(value) : bytes((value & 0x7f) | 0x80) + unsignedLeb(rest);
}

function signedLeb(value: number): Code {
  return value >= -64 && value < 64 ? bytes(value & 0x7f) : bytes((value & 0x7f) | 0x80) + signedLeb(value >> 7);
}

/** For any integer that a double holds exactly. */
function signedLeb64(value: number): Code {
  const rest = Math.floor(value / 128);
  const low = value - 128 * rest;
  return value >= -64 && value < 64 ? bytes(low) : bytes(low | 0x80) + signedLeb64(rest);
}

export function code(value: Value): Code {
  return typeof value === 'number' ? '\x41' + signedLeb(value | 0) : value;
}

function unary(...opcode: number[]) {
  const operation = bytes(...opcode);
  return (a: Value): Code => code(a) + operation;
}
const binary =
  (opcode: number) =>
  (a: Value, b: Value): Code =>
    code(a) + code(b) + bytes(opcode);
const test = (opcode: number) => binary(TEST + opcode);
/** An operation that leaves its first operand alone when the second is the constant 0. */
const withIdentity =
  (opcode: number) =>
  (a: Value, b: Value): Code =>
    b === 0 ? code(a) : code(a) + code(b) + bytes(opcode);
const load =
  (opcode: number) =>
  (address: Value, offset: number): Code =>
    code(address) + (bytes(opcode, 0) + unsignedLeb(offset));
const store =
  (opcode: number) =>
  (address: Value, offset: number, value: Value): Code =>
    code(address) + code(value) + (bytes(opcode, 0) + unsignedLeb(offset));

// prettier-ignore
export const i32 = {
  load: load(0x28), load8S: load(0x2c), load8U: load(0x2d), load16S: load(0x2e), load16U: load(0x2f),
  store: store(0x36), store8: store(0x3a), store16: store(0x3b),
  eqz: unary(EQZ), eq: test(0x46), ne: test(0x47),
  ltS: test(0x48), ltU: test(0x49), gtS: test(0x4a), gtU: test(0x4b),
  leS: test(0x4c), leU: test(0x4d), geS: test(0x4e), geU: test(0x4f),
  clz: unary(0x67), add: withIdentity(0x6a), sub: (a: Value, b: Value): Code => (typeof b === 'number' ? i32.add(a, -b) : code(a) + b + '\x6b'),
  mul: binary(0x6c),
  divS: binary(0x6d), divU: binary(0x6e), and: binary(0x71), or: withIdentity(0x72), xor: withIdentity(0x73),
  shl: withIdentity(0x74), shrS: withIdentity(0x75), shrU: withIdentity(0x76), 
  /** V8's quick compiler calls a C function to rotate, and its optimiser knows two shifts for a rotation. */
  rotr: (a: Value, by: Value): Code =>
    by === 0 ? code(a) : i32.or(i32.shrU(a, by), i32.shl(a, typeof by === 'number' ? 32 - by : i32.sub(32, by))),
  extend8: unary(0xc0), extend16: unary(0xc1), wrap: unary(0xa7), bitsOf: unary(0xbc),
  fromF64S: unary(0xfc, 2), fromF64U: unary(0xfc, 3),
  not: (a: Value): Value => (typeof a === 'number' ? ~a : i32.xor(a, -1)),
};

// prettier-ignore
export const i64 = {
  const: (value: number): Code => '\x42' + signedLeb64(value),
  load: load(0x29), store: store(0x37),
  ne: binary(0x52), ltS: binary(0x53), add: binary(0x7c), sub: binary(0x7d), mul: binary(0x7e),
  ctz: unary(0x7a), or: binary(0x84), xor: binary(0x85), shl: binary(0x86), shrS: binary(0x87), shrU: binary(0x88),
  fromS: unary(0xac), fromU: unary(0xad), bitsOf: unary(0xbd),
};

// prettier-ignore
export const f32 = {
  const: (value: number): Code => bytes(0x43, ...new Uint8Array(Float32Array.of(value).buffer)),
  load: load(0x2a), store: store(0x38),
  eq: binary(0x5b), ne: binary(0x5c), lt: binary(0x5d), gt: binary(0x5e), le: binary(0x5f), ge: binary(0x60),
  abs: unary(0x8b), neg: unary(0x8c), sqrt: unary(0x91),
  add: binary(0x92), sub: binary(0x93), mul: binary(0x94), div: binary(0x95),
  fromS: unary(0xb2), fromU: unary(0xb3), demote: unary(0xb6), fromBits: unary(0xbe),
};

// prettier-ignore
export const f64 = {
  const: (value: number): Code => bytes(0x44, ...new Uint8Array(Float64Array.of(value).buffer)),
  ne: binary(0x62), lt: binary(0x63), abs: unary(0x99), le: binary(0x65), trunc: unary(0x9d), nearest: unary(0x9e),
  add: binary(0xa0), sub: binary(0xa1), mul: binary(0xa2),
  fromS: unary(0xb7), fromU: unary(0xb8), promote: unary(0xbb),
};

export const simd = (opcode: number, ...operands: Code[]): Code => operands.join('') + '\xfd' + unsignedLeb(opcode);

export const i32x4 = {
  splat: (a: Value): Code => simd(0x11, code(a)),
  firstLane: (a: Code): Code => a + bytes(0xfd, 0x1b, 0),
};

export const local = {
  get: (index: number): Code => '\x20' + unsignedLeb(index),
  set: (index: number, value: Value): Code => code(value) + ('\x21' + unsignedLeb(index)),
  tee: (index: number, value: Value): Code => code(value) + ('\x22' + unsignedLeb(index)),
};

/** Not 0 just where the condition is 0. V8's quick compiler branches straight on a comparison only if nothing follows it. */
export function negated(condition: Code): Code {
  const last = condition.charCodeAt(condition.length - 1);
  if (last < TEST) return i32.eqz(condition);
  return condition.slice(0, -1) + (last === EQZ ? '' : bytes(TEST + OPPOSITES[last - EQZ - 1]));
}

/** Evaluates all three operands. */
export function select(condition: Value, ifTrue: Value, ifFalse: Value): Code {
  return code(ifTrue) + code(ifFalse) + code(condition) + '\x1b';
}

const all = (values: Value[]) => values.reduce<Code>((before, value) => before + code(value), '');
const direct =
  (opcode: number) =>
  (index: number, ...args: Value[]): Code =>
    all(args) + bytes(opcode) + unsignedLeb(index);
const indirect =
  (opcode: number) =>
  (type: number, slot: Value, ...args: Value[]): Code =>
    all(args) + code(slot) + bytes(opcode, type, 0);

export const call = direct(0x10);
export const callIndirect = indirect(0x11);
export const tailCall = direct(0x12);
export const tailCallIndirect = indirect(0x13);
export const returns = (value: Value): Code => code(value) + '\x0f';
export const UNREACHABLE: Code = '\x00';
