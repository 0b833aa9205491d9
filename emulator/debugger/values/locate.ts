import type { Entry } from '../../firmware/dwarf/entry';
import type { Operation, Piece } from '../../firmware/dwarf/expression';
import { COMPARISONS, convert, fromBits, isTrue, operate, toBits } from './arithmetic';
import { INT, integer, isScalar, type Type, UNSIGNED } from './types';
import { attempt, type Bytes, NOWHERE, optimisedOut, type Place, type Scalar, shifted } from './value';
import type { ValueMemory } from './value-memory';

/** What a location may depend on. Each throws a `ValueError` if it is not known. */
export interface Surroundings {
  readonly memory: ValueMemory;
  typeOf(entry: Entry): Type;
  /** `size` bytes of a register, and of those after it if it is too small. */
  register(register: number, size: number): bigint;
  frameBase(): bigint;
  cfa(): bigint;
  /** What the caller passed in a register, or for a parameter that the compiler removed. */
  passed(as: number | Entry): bigint;
  placeOf(variable: Entry): Place;
}

interface Operand {
  readonly scalar: Scalar;
  readonly type: Type;
}

type Location =
  { kind: 'register'; register: number } | { kind: 'value'; bits: bigint } | Exclude<Place, { kind: 'computed' }>;

const GENERIC: Type = { ...UNSIGNED };
const MOST_STEPS = 2000;
/** Of a value that is not in memory. */
const MOST_BYTES = 1024;

const generic = (scalar: Scalar): Operand => ({ scalar, type: GENERIC });

function binary(operator: string, left: Operand, right: Operand): Operand {
  const type = left.type === GENERIC ? right.type : left.type;
  const compares = operator in COMPARISONS;
  let working = type === GENERIC && (compares || operator === '/') ? INT : type;
  if (operator.startsWith('>>')) working = integer('', type.size, operator === '>>');
  const result = operate(operator === '>>>' ? '>>' : operator, left.scalar, right.scalar, working);
  return compares ? generic(result) : { scalar: convert(result, type), type };
}

/** DWARF's stack machine, for one piece of a location. */
class Machine {
  private readonly stack: Operand[] = [];

  constructor(private readonly around: Surroundings) {}

  /** What is left on the stack is an address, unless the expression only `computes`. */
  run(steps: Piece['steps'], computes = false): Location {
    for (let index = 0, left = MOST_STEPS; index >= 0 && index < steps.length; left--) {
      if (left === 0) throw optimisedOut();
      const step = steps[index++];
      if (step.op === 'register') return { kind: 'register', register: step.register };
      if (step.op === 'implicitValue') return { kind: 'held', bytes: [...step.bytes] };
      if (step.op === 'stackValue') return { kind: 'value', bits: this.popBits() };
      if (step.op === 'implicitPointer') {
        const { target, offset } = step;
        return { kind: 'implicit', pointee: () => (target ? shifted(this.around.placeOf(target), offset) : NOWHERE) };
      }
      if (step.op !== 'skip' && step.op !== 'branch') this.execute(step);
      else if (step.op === 'skip' || isTrue(this.pop().scalar)) index = steps.findIndex(({ at }) => at === step.to);
    }
    return computes ? { kind: 'value', bits: this.popBits() } : this.popAddress();
  }

  private execute(step: Operation): void {
    const { stack } = this;
    switch (step.op) {
      case 'nop':
        return;
      case 'drop':
        return void this.pop();
      case 'swap':
        return void stack.push(this.pop(), this.pop());
      case 'rot': {
        const [top, second, third] = [this.pop(), this.pop(), this.pop()];
        return void stack.push(top, third, second);
      }
      default:
        stack.push(this.compute(step));
    }
  }

  private compute(step: Operation): Operand {
    const { around } = this;
    const type = 'type' in step ? this.typeOf(step.type) : GENERIC;
    const typed = (bits: bigint, as = type) => ({ scalar: fromBits(bits, as), type: as });
    switch (step.op) {
      case 'constant':
        // Clang gives the whole of a 64-bit constant, though the generic type is narrower.
        return type === GENERIC ? generic(step.bits) : typed(step.bits);
      case 'address':
        return generic(BigInt(step.address));
      case 'frameBase':
        return typed(around.frameBase() + step.addend);
      case 'registerValue':
        return typed(around.register(step.register, type.size) + step.addend);
      case 'load':
        return typed(around.memory.bitsAt(this.popAddress(), step.size));
      case 'cfa':
        return generic(around.cfa());
      case 'dup':
      case 'pick':
        return this.pick('depth' in step ? step.depth : 0);
      case 'add':
        return binary('+', this.pop(), generic(step.addend));
      case 'binary': {
        const right = this.pop();
        return binary(step.operator, this.pop(), right);
      }
      case 'not':
        return binary('^', this.pop(), generic(-1n));
      case 'neg':
      case 'abs': {
        const operand = this.pop();
        const negates = step.op === 'neg' || isTrue(binary('<', operand, generic(0n)).scalar);
        return negates ? { ...operand, scalar: convert(-operand.scalar, operand.type) } : operand;
      }
      case 'convert':
        return { scalar: convert(this.pop().scalar, type), type };
      case 'reinterpret':
        return typed(this.popBits());
      case 'entryValue':
        if (step.of.op === 'register') return typed(around.passed(step.of.register));
        if (step.of.op !== 'registerValue' || step.of.type === undefined) break;
        return typed(around.passed(step.of.register), this.typeOf(step.of.type));
      case 'parameter':
        if (step.parameter) return typed(around.passed(step.parameter));
    }
    throw optimisedOut();
  }

  private typeOf(entry: Entry | undefined): Type {
    const type = entry ? this.around.typeOf(entry) : GENERIC;
    if (!isScalar(type)) throw optimisedOut();
    return type;
  }

  private pick(depth: number): Operand {
    const operand = this.stack.at(-1 - depth);
    if (operand === undefined) throw optimisedOut();
    return operand;
  }

  private pop(): Operand {
    const operand = this.pick(0);
    this.stack.pop();
    return operand;
  }

  private popAddress(): Place & { kind: 'memory' } {
    return { kind: 'memory', address: Number(BigInt.asUintN(32, this.popBits())) };
  }

  private popBits(): bigint {
    const { scalar, type } = this.pop();
    return toBits(scalar, type);
  }
}

function bytesOf(location: Location, size: number, bitOffset: number, around: Surroundings): Bytes {
  const { memory } = around;
  if (location.kind !== 'register' && location.kind !== 'value') {
    return bitOffset % 8 ? [] : memory.bytesAt(shifted(location, bitOffset / 8), size);
  }
  const bits = location.kind === 'value' ? location.bits : around.register(location.register, size + bitOffset / 8);
  return memory.encode(bits >> BigInt(bitOffset), size);
}

/** A byte is known only if all its bits are. */
function assemble(pieces: readonly Piece[], around: Surroundings): Bytes {
  const all: (number | undefined)[] = [];
  for (const { steps, bits = 0, bitOffset = 0 } of pieces) {
    if (all.length + bits + bitOffset > 8 * MOST_BYTES) break;
    const read = () => bytesOf(new Machine(around).run(steps), Math.ceil(bits / 8), bitOffset, around);
    const bytes = attempt(read, (): Bytes => []);
    for (let bit = 0; bit < bits; bit++) {
      const byte = bytes[bit >> 3];
      all.push(byte && (byte >> (bit & 7)) & 1);
    }
  }
  return Array.from({ length: all.length >> 3 }, (_, index) => {
    const bits = all.slice(8 * index, 8 * index + 8);
    return bits.includes(undefined) ? undefined : parseInt(bits.reverse().join(''), 2);
  });
}

/** Where a value of `size` bytes is. One that is nowhere, or whose description is damaged, has no bytes. */
export function locate(pieces: readonly Piece[], size: number, around: Surroundings): Place {
  const whole = pieces.length === 1 && (pieces[0].bits ?? Infinity) >= 8 * size && !pieces[0].bitOffset;
  if (!whole) return { kind: 'held', bytes: assemble(pieces, around) };
  const read = (): Place => {
    const location = new Machine(around).run(pieces[0].steps);
    if (location.kind !== 'register' && location.kind !== 'value') return location;
    const bytes = bytesOf(location, Math.min(size, MOST_BYTES), 0, around);
    return { kind: 'held', bytes, register: location.kind === 'register' ? location.register : undefined };
  };
  return attempt(read, () => NOWHERE);
}

/** The value of an expression that computes one, such as a frame base or an array's bound. */
export function computeBits(pieces: readonly Piece[], around: Surroundings): bigint {
  const location = new Machine(around).run(pieces.at(0)?.steps ?? [], true);
  if (location.kind === 'register') return around.register(location.register, 4);
  if (location.kind !== 'value') throw optimisedOut();
  return location.bits;
}
