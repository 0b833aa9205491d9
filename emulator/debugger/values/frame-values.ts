import type { Core } from '../../core/core';
import type { SymbolTable } from '../../firmware';
import { assignment, type Change, isAssignable } from './assignment';
import { Evaluator } from './evaluator';
import { Formatter } from './format';
import { FrameNames, type PeripheralFinder } from './frame-names';
import { type Expression, parseExpression } from './parser';
import type { FramePlace } from './source-frames';
import { isScalar } from './types';
import { attempt, type Value, ValueError } from './value';
import type { ValueMemory } from './value-memory';

export interface Evaluation {
  readonly type: string;
  /** One line. What cannot be read is given as its reason in angle brackets, such as `<optimised out>`. */
  readonly text: string;
  /** Where it is, if it is in memory. For a bit field, these are the bytes that hold it. */
  readonly address?: number;
  readonly size?: number;
  /** A scalar that could be read. An integer beyond 2 ** 53 is rounded. */
  readonly number?: number;
}

/** The values that one frame can see. It is good until the machine moves, unless it has only the globals. */
export class FrameValues {
  readonly names: FrameNames;
  readonly evaluator: Evaluator;
  readonly memory: ValueMemory;
  private readonly symbols: SymbolTable;

  constructor(
    private readonly core: Core,
    { activation, inlinedDepth }: FramePlace,
    findPeripheral: PeripheralFinder,
    private readonly registersAreLive: boolean,
  ) {
    this.memory = activation.memory;
    this.symbols = activation.debuggee.program.info.firmware.symbols;
    this.names = new FrameNames(core, activation, inlinedDepth, findPeripheral);
    this.evaluator = new Evaluator(activation.memory, this.names);
  }

  parse(expression: string): Expression {
    return parseExpression(expression, (name) => this.names.type(name));
  }

  valueOf(expression: string): Value {
    return this.evaluator.evaluate(this.parse(expression));
  }

  describe(given: Value, inHex = false): Evaluation {
    const { memory, symbols } = this;
    const value = attempt(
      () => memory.referent(given),
      () => given,
    );
    const { type, place, field } = value;
    const number = isScalar(type)
      ? attempt(
          () => Number(memory.scalarOf(value)),
          () => undefined,
        )
      : undefined;
    return {
      type: given.field ? `${given.type.name} : ${given.field.width}` : given.type.name,
      text: new Formatter(memory, symbols, inHex).text(value),
      ...(place.kind === 'memory' && { address: place.address, size: field?.size ?? type.size }),
      ...(number !== undefined && { number }),
    };
  }

  canAssign(value: Value): boolean {
    return isAssignable(value, this.core, this.registersAreLive);
  }

  /** The changes that would make the first expression equal the second. */
  assignment(to: string, from: string): Change[] {
    const { evaluator } = this;
    const target = evaluator.operand(this.parse(to));
    if (!isScalar(target.type)) throw new ValueError(`Only a number or a pointer can be edited, and ${to} is neither.`);
    if (target.place.kind !== 'memory' && !this.canAssign(target)) {
      throw new ValueError(`${to} is not in memory, or in a register of the innermost frame.`);
    }
    return assignment(this.core, this.memory, target, evaluator.scalar(evaluator.operand(this.parse(from))));
  }
}
