import type { FrameValues } from '../../../emulator/debugger/values/frame-values';
import { isScalar, isSigned, type Type } from '../../../emulator/debugger/values/types';
import { attempt, elementOf, memberOf, type Value } from '../../../emulator/debugger/values/value';
import { hex } from '../../../emulator/hex';
import { longestKey, type ValueRow } from '../../protocol/values';

/** A long array is shown in pages of this many elements, and a very long one in pages of pages. */
const pageLength = 100;
const mostRows = 2000;

interface Node {
  name: string;
  expression: string;
  value: Value;
  /** The elements of the array `value` that a page holds. */
  page?: { first: number; count: number };
}

/** In brackets, unless `.` and `[]` can follow it as it is. */
const operand = (expression: string) => (/^([\p{L}\w:$.'[\]]|->)+$/u.test(expression) ? expression : `(${expression})`);

function plainName(type: Type): string {
  if (type.kind === 'float') return type.size === 4 ? 'float' : 'double';
  return `${isSigned(type) ? '' : 'u'}int${8 * type.size}_t`;
}

function elementsOf({ expression, value, page }: Node, element: Type, length: number): Node[] {
  const { first, count } = page ?? { first: 0, count: length };
  let stride = 1;
  while (count > stride * pageLength) stride *= pageLength;
  return Array.from({ length: Math.ceil(count / stride) }, (_, position): Node => {
    const index = first + position * stride;
    if (stride === 1) {
      return {
        name: `[${index}]`,
        expression: `${operand(expression)}[${index}]`,
        value: elementOf(value, element, index),
      };
    }
    const part = { first: index, count: Math.min(stride, first + count - index) };
    return { name: `[${index}…${index + part.count - 1}]`, expression, value, page: part };
  });
}

/** Lays out values, and the parts of those that are open, as rows. */
export class ValueTree {
  readonly rows: ValueRow[] = [];

  constructor(
    private readonly values: FrameValues,
    /** What can be seen wherever the program is. */
    private readonly globals: FrameValues,
    private readonly isOpen: (key: string, depth: number) => boolean,
    private readonly inHex: boolean,
  ) {}

  /** `key` names the root. Unless its value is given, that comes from the expression. */
  add(key: string, expression: string, known?: Value): void {
    attempt(
      () => this.visit(key, 0, { name: expression, expression, value: known ?? this.values.valueOf(expression) }),
      ({ brief, message }) => {
        const text = brief === message ? message : `<${brief}>`;
        const inert = { expandable: false, expanded: false, editable: false };
        this.rows.push({ key, depth: 0, name: expression, type: '', text, problem: message, ...inert });
      },
    );
  }

  private visit(key: string, depth: number, given: Node): void {
    const { values } = this;
    const node = {
      ...given,
      value: attempt(
        () => values.memory.referent(given.value),
        () => given.value,
      ),
    };
    const parts = key.length < longestKey / 2 ? this.partsOf(node) : undefined;
    const expanded = parts !== undefined && this.isOpen(key, depth);
    const shape = { key, depth, name: node.name, expandable: parts !== undefined, expanded };
    if (node.page) this.rows.push({ ...shape, type: '', text: '', editable: false });
    else {
      const { type, text, address, size, number } = values.describe(given.value, this.inHex);
      const plottable = number === undefined ? undefined : this.lasting(node);
      const editable = values.canAssign(node.value);
      this.rows.push({ ...shape, type, text, address, size, expression: node.expression, plottable, editable });
    }
    for (const part of expanded ? parts() : []) {
      if (this.rows.length < mostRows) this.visit(`${key}\n${part.name}`, depth + 1, part);
    }
  }

  /** Undefined if it has none. */
  private partsOf(node: Node, access = '.'): (() => Node[]) | undefined {
    const { value, expression } = node;
    const { type, place } = value;
    if (place.kind === 'held' && place.bytes.length === 0) return undefined;
    if (type.kind === 'array') return type.count ? () => elementsOf(node, type.element, type.count ?? 0) : undefined;
    if (type.kind === 'struct' && type.members().length > 0) {
      return () =>
        this.values.memory.membersOf(value).map((member) => {
          return {
            name: member.name,
            expression: operand(expression) + access + member.name,
            value: memberOf(value, member),
          };
        });
    }
    if (type.kind !== 'pointer' || type.target.kind === 'void' || type.target.kind === 'function') return undefined;
    const target = attempt(
      () => this.values.memory.pointee(value, type.target),
      () => undefined,
    );
    if (target === undefined || (target.place.kind === 'memory' && target.place.address === 0)) return undefined;
    if (target.type.kind === 'struct') return this.partsOf({ ...node, value: target }, '->');
    return () => [{ name: `*${operand(node.name)}`, expression: `*${operand(expression)}`, value: target }];
  }

  /** An expression for the same number that needs no frame: its own, or else one that reads its address. */
  private lasting({ expression, value }: Node): string | undefined {
    const { type, place, field } = value;
    if (this.values === this.globals) return expression;
    const same = attempt(
      () => this.globals.describe(this.globals.valueOf(expression)),
      () => undefined,
    );
    const address = place.kind === 'memory' ? place.address : undefined;
    if (same?.number !== undefined && same.address === address) return expression;
    if (address === undefined || field || !isScalar(type)) return undefined;
    return `*(${plainName(type)} *)${hex(address)}`;
  }
}
