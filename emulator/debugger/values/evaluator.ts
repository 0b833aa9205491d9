import { commonType, COMPARISONS, convert, isTrue, operate, promoted } from './arithmetic';
import type { Expression } from './parser';
import { arrayOf, INT, isScalar, pointerTo, type Type, UNSIGNED } from './types';
import { computed, elementOf, memberOf, type Scalar, type Value, ValueError } from './value';
import type { ValueMemory } from './value-memory';

/** What the names in an expression mean. Each throws a `ValueError` for one that it does not know. */
export interface Names {
  value(name: string, file?: string): Value;
  register(name: string): Value;
}

const truth = (holds: boolean) => computed(INT, holds ? 1n : 0n);
/** As in GNU C, a pointer to void moves by bytes. */
const strideOf = (target: Type) => BigInt(target.size || 1);

/** Evaluates by C's rules. Memory is read only when a number is needed, so `&p->x` and `sizeof *p` never touch it. */
export class Evaluator {
  constructor(
    private readonly memory: ValueMemory,
    private readonly names: Names,
  ) {}

  evaluate(expression: Expression): Value {
    switch (expression.kind) {
      case 'literal':
        return expression.value;
      case 'name':
        return this.names.value(expression.name, expression.file);
      case 'register':
        return this.names.register(expression.name);
      case 'member':
        return this.member(this.operand(expression.of), expression.name);
      case 'index':
        return this.index(this.operand(expression.of), this.operand(expression.index));
      case 'unary':
        return this.unary(expression.operator, this.operand(expression.of));
      case 'binary': {
        const { operator, left, right } = expression;
        if (operator === '&&') return truth(this.holds(left) && this.holds(right));
        if (operator === '||') return truth(this.holds(left) || this.holds(right));
        return this.binary(operator, this.operand(left), this.operand(right));
      }
      case 'choice':
        return this.evaluate(this.holds(expression.condition) ? expression.then : expression.otherwise);
      case 'cast':
        return this.cast(this.operand(expression.of), expression.type);
      case 'size':
        return computed(UNSIGNED, BigInt(this.operand(expression.of).type.size));
      case 'typeSize':
        return computed(UNSIGNED, BigInt(expression.type.size));
    }
  }

  holds(expression: Expression): boolean {
    return isTrue(this.scalar(this.operand(expression)));
  }

  /** An array or a function stands for its address. */
  scalar(value: Value): Scalar {
    return this.memory.scalarOf(this.decayed(value));
  }

  operand(expression: Expression): Value {
    return this.memory.referent(this.evaluate(expression));
  }

  private decayed(value: Value): Value {
    const { type } = value;
    if (type.kind === 'array') return this.addressOf({ ...value, type: type.element });
    return type.kind === 'function' ? this.addressOf(value) : value;
  }

  private addressOf({ type, place, field }: Value): Value {
    if (field) throw new ValueError('A bit field has no address.');
    if (place.kind !== 'memory') throw new ValueError('The value is not in memory, so it has no address.');
    // A pointer to a function has the Thumb bit, and should equal one that the firmware holds.
    return computed(pointerTo(type), BigInt(type.kind === 'function' ? (place.address | 1) >>> 0 : place.address));
  }

  private dereference(value: Value): Value {
    const { type } = value;
    if (type.kind === 'array') return elementOf(value, type.element, 0);
    if (type.kind === 'pointer' && type.target.kind !== 'void') return this.memory.pointee(value, type.target);
    // As in GDB, a plain number may be read as the address of a word.
    if (type.kind === 'integer') return this.memory.pointee(this.cast(value, UNSIGNED), UNSIGNED);
    throw new ValueError(`A value of type ${type.name} cannot be dereferenced. Cast it, as in *(uint32_t *)p.`);
  }

  /** `.` and `->` are both taken for whichever is meant. */
  private member(of: Value, name: string): Value {
    const owner = of.type.kind === 'pointer' || of.type.kind === 'array' ? this.dereference(of) : of;
    const { type } = owner;
    const member = type.kind === 'struct' ? type.members().find((each) => each.name === name) : undefined;
    if (member === undefined) throw new ValueError(`${type.name} has no member named ${name}.`);
    return memberOf(owner, member);
  }

  private index(of: Value, index: Value): Value {
    if (of.type.kind !== 'array' && of.type.kind !== 'pointer') {
      throw new ValueError(`A value of type ${of.type.name} cannot be indexed.`);
    }
    const first = this.dereference(of);
    return elementOf(first, first.type, Number(this.whole(index)));
  }

  private whole(value: Value): bigint {
    const scalar = this.scalar(value);
    if (typeof scalar === 'bigint' && value.type.kind !== 'pointer') return scalar;
    throw new ValueError(`An integer is needed, not a value of type ${value.type.name}.`);
  }

  private cast(value: Value, type: Type): Value {
    if (isScalar(type)) return computed(type, convert(this.scalar(value), type));
    if (value.place.kind === 'computed' || value.field || type.kind === 'void') {
      throw new ValueError(`A value of type ${value.type.name} cannot be cast to ${type.name}.`);
    }
    return { type, place: value.place };
  }

  private unary(operator: string, of: Value): Value {
    if (operator === '*') return this.dereference(of);
    if (operator === '&') return this.addressOf(of);
    if (operator === '!') return truth(!isTrue(this.scalar(of)));
    const type = promoted(of.type, of.field?.width);
    if (operator === '~') return computed(type, convert(~this.whole(of), type));
    return computed(type, convert(operator === '-' ? -this.scalar(of) : this.scalar(of), type));
  }

  private binary(operator: string, first: Value, second: Value): Value {
    if (operator === '@') {
      const count = this.whole(second);
      if (count < 1n || count >= 2n ** 32n) throw new ValueError('The length after @ must be from 1 to 4294967295.');
      return this.cast(first, arrayOf(first.type, Number(count)));
    }
    const [left, right] = [this.decayed(first), this.decayed(second)];
    if (operator === '+' && right.type.kind === 'pointer') return this.move(right, right.type.target, this.whole(left));
    if (left.type.kind === 'pointer' && (operator === '+' || operator === '-')) {
      const { target } = left.type;
      if (right.type.kind !== 'pointer') return this.move(left, target, this.whole(right) * BigInt(`${operator}1`));
      const bytes = BigInt.asIntN(32, this.memory.bitsOf(left) - this.memory.bitsOf(right));
      return computed(INT, bytes / strideOf(target));
    }
    const [a, b] = [left, right].map(({ type, field }) => promoted(type, field?.width));
    const shifts = operator === '<<' || operator === '>>';
    const type = shifts ? a : commonType(a, b);
    const result = operate(operator, this.scalar(left), shifts ? this.whole(right) : this.scalar(right), type);
    return computed(operator in COMPARISONS ? INT : type, result);
  }

  private move(pointer: Value, target: Type, count: bigint): Value {
    return computed(pointer.type, BigInt.asUintN(32, this.memory.bitsOf(pointer) + count * strideOf(target)));
  }
}
