import { DOUBLE, FLOAT, INT, isSigned, LONG_LONG, type Type, UNSIGNED, UNSIGNED_LONG_LONG } from './types';
import { type Scalar, ValueError } from './value';

const scratch = new DataView(new ArrayBuffer(8));

/** As a cast converts. */
export function convert(scalar: Scalar, type: Type): Scalar {
  if (type.kind === 'float') return type.size === 4 ? Math.fround(Number(scalar)) : Number(scalar);
  if (type.kind === 'integer' && type.shownAs === 'boolean') return isTrue(scalar) ? 1n : 0n;
  if (typeof scalar === 'bigint') return fromBits(scalar, type);
  if (!Number.isFinite(scalar)) throw new ValueError(`${scalar} does not fit in ${type.name}.`);
  return fromBits(BigInt(Math.trunc(scalar)), type);
}

export function fromBits(bits: bigint, type: Type, width = 8 * type.size): Scalar {
  if (type.kind !== 'float') return isSigned(type) ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits);
  scratch.setBigUint64(0, bits, true);
  return type.size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

export function toBits(scalar: Scalar, type: Type): bigint {
  if (typeof scalar === 'bigint') return scalar;
  if (type.size === 4) scratch.setFloat32(0, scalar, true);
  else scratch.setFloat64(0, scalar, true);
  return BigInt.asUintN(8 * type.size, scratch.getBigUint64(0, true));
}

export function isTrue(scalar: Scalar): boolean {
  return scalar !== 0n && scalar !== 0;
}

/** C's integer promotions. `width` is a bit field's. */
export function promoted(type: Type, width = 8 * type.size): Type {
  if (type.kind === 'float') return type.size === 4 ? FLOAT : DOUBLE;
  if (width < 32) return INT;
  if (type.size > 4) return isSigned(type) ? LONG_LONG : UNSIGNED_LONG_LONG;
  return isSigned(type) ? INT : UNSIGNED;
}

const BY_RANK = [DOUBLE, FLOAT, UNSIGNED_LONG_LONG, LONG_LONG, UNSIGNED, INT];

/** C's usual arithmetic conversions, of two promoted types. */
export function commonType(left: Type, right: Type): Type {
  return BY_RANK.find((type) => type === left || type === right) ?? INT;
}

type Table<T, Result> = Record<string, ((left: T, right: T) => Result) | undefined>;

export const COMPARISONS: Table<Scalar, boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const FLOAT_OPERATIONS: Table<number, number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

function divisor(value: bigint): bigint {
  if (value === 0n) throw new ValueError('The expression divides by zero.', 'division by zero');
  return value;
}

/** C leaves a shift by more than the width undefined. Here, as on the processor, every bit goes. */
const distance = (bits: bigint) => (bits < 0n || bits > 128n ? 128n : bits);

const INTEGER_OPERATIONS: Table<bigint, bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / divisor(b),
  '%': (a, b) => a % divisor(b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << distance(b),
  '>>': (a, b) => a >> distance(b),
};

/** Works in `type`, to which both operands are first converted. A comparison gives 0 or 1. */
export function operate(operator: string, left: Scalar, right: Scalar, type: Type): Scalar {
  const [a, b] = [convert(left, type), convert(right, type)];
  const compare = COMPARISONS[operator];
  if (compare) return compare(a, b) ? 1n : 0n;
  const result =
    typeof a === 'bigint' ? INTEGER_OPERATIONS[operator]?.(a, BigInt(b)) : FLOAT_OPERATIONS[operator]?.(a, Number(b));
  if (result === undefined) throw new ValueError(`${operator} needs integers, and was given a ${type.name}.`);
  return convert(result, type);
}
