import { type Token, tokenise } from './tokens';
import { arrayOf, isTypeKeyword, pointerTo, type Type } from './types';
import { type Value, ValueError } from './value';

export type Expression =
  | { kind: 'literal'; value: Value }
  | { kind: 'name'; name: string; file?: string }
  | { kind: 'register'; name: string }
  | { kind: 'member'; of: Expression; name: string }
  | { kind: 'index'; of: Expression; index: Expression }
  | { kind: 'unary'; operator: string; of: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'choice'; condition: Expression; then: Expression; otherwise: Expression }
  | { kind: 'cast'; type: Type; of: Expression }
  | { kind: 'size'; of: Expression }
  | { kind: 'typeSize'; type: Type };

/** Gives the type of this name, such as `struct point` or `unsigned char`, if there is one. */
export type TypeFinder = (name: string) => Type | undefined;

/** Loosest first. `@` is GDB's: `*p@8` is an array of the eight values from `*p` on. */
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '@', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((operator) => [operator, index])));
const UNARY = ['-', '+', '!', '~', '*', '&'];
const TAGS = ['struct', 'union', 'enum', 'class'];
const QUALIFIERS = ['const', 'volatile'];
/** Also bounds how deeply an expression nests. */
const MOST_TOKENS = 400;
const HINTS: Record<string, string | undefined> = {
  '=': 'An expression cannot assign. To compare, write ==.',
  '(': 'An expression cannot call a function, or use a macro.',
  '"': "An expression cannot hold a string. Compare one character, as in name[0] == 'a'.",
};

class Parser {
  private position = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly findType: TypeFinder,
  ) {}

  whole(): Expression {
    const expression = this.choice();
    if (this.next) throw this.unexpected('an operator');
    return expression;
  }

  private get next(): Token | undefined {
    return this.tokens.at(this.position);
  }

  private accept(...texts: string[]): string | undefined {
    const { next } = this;
    return next && next.kind !== 'file' && texts.includes(next.text) ? this.tokens[this.position++].text : undefined;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(text);
  }

  private unexpected(wanted: string): ValueError {
    const { next } = this;
    if (!next) return new ValueError(`The expression ends where ${wanted} should follow.`);
    return new ValueError(
      (next.kind === 'symbol' && HINTS[next.text]) || `Expected ${wanted}, but found ${next.text}.`,
    );
  }

  private choice(): Expression {
    const condition = this.binary(0);
    if (!this.accept('?')) return condition;
    const then = this.choice();
    this.expect(':');
    return { kind: 'choice', condition, then, otherwise: this.choice() };
  }

  private binary(loosest: number): Expression {
    for (let left = this.unary(); ;) {
      const operator = this.next?.text ?? '';
      const level = PRECEDENCE.get(operator) ?? -1;
      if (level < loosest) return left;
      this.position++;
      left = { kind: 'binary', operator, left, right: this.binary(level + 1) };
    }
  }

  private unary(): Expression {
    const operator = this.accept(...UNARY);
    if (operator) return { kind: 'unary', operator, of: this.unary() };
    const sized = this.accept('sizeof');
    const type = this.bracketedType();
    if (sized) return type ? { kind: 'typeSize', type } : { kind: 'size', of: this.unary() };
    return type ? { kind: 'cast', type, of: this.unary() } : this.postfix(this.primary());
  }

  private postfix(of: Expression): Expression {
    if (this.accept('.', '->')) return this.postfix({ kind: 'member', of, name: this.name() });
    if (!this.accept('[')) return of;
    const index = this.choice();
    this.expect(']');
    return this.postfix({ kind: 'index', of, index });
  }

  private primary(): Expression {
    const { next } = this;
    if (this.accept('(')) {
      const inner = this.choice();
      this.expect(')');
      return inner;
    }
    if (this.accept('::')) return { kind: 'name', name: this.name(), file: '' };
    if (next === undefined || next.kind === 'symbol') throw this.unexpected('a value');
    if (next.kind === 'name') return { kind: 'name', name: this.name() };
    this.position++;
    if (next.kind === 'literal') return { kind: 'literal', value: next.value };
    if (next.kind === 'register') return { kind: 'register', name: next.text.slice(1).toLowerCase() };
    this.expect('::');
    return { kind: 'name', name: this.name(), file: next.text };
  }

  private name(): string {
    const { next } = this;
    if (next?.kind !== 'name') throw this.unexpected('a name');
    this.position++;
    return this.accept('::') ? `${next.text}::${this.name()}` : next.text;
  }

  /** Takes `(type)` if that is what comes next. */
  private bracketedType(): Type | undefined {
    const start = this.position;
    const base = this.accept('(') ? this.baseType() : undefined;
    if (base === undefined) return void (this.position = start);
    let type = base;
    for (let sign; (sign = this.accept('*', ...QUALIFIERS));) if (sign === '*') type = pointerTo(type);
    const pointsToArray = this.accept('(');
    if (pointsToArray) for (const sign of '*)') this.expect(sign);
    type = this.dimensions(type);
    this.expect(')');
    return pointsToArray ? pointerTo(type) : type;
  }

  private dimensions(element: Type): Type {
    if (!this.accept('[')) return element;
    const count = Number(this.next?.text);
    if (!Number.isInteger(count)) throw this.unexpected('a length');
    this.position++;
    this.expect(']');
    return arrayOf(this.dimensions(element), count);
  }

  private baseType(): Type | undefined {
    while (this.accept(...QUALIFIERS));
    const words = [];
    while (this.next && isTypeKeyword(this.next.text)) words.push(this.tokens[this.position++].text);
    if (words.length > 0) return this.findType(words.join(' '));
    const tag = this.accept(...TAGS);
    if (!tag && this.next?.kind !== 'name') return undefined;
    const name = tag ? `${tag} ${this.name()}` : this.name();
    const [first, second] = this.tokens.slice(this.position).map(({ text }) => text);
    const mustBeType = tag || (first === '*' && second === ')');
    // Looking for a type reads every unit, which `(a + b)` should not cause.
    const type = mustBeType || ['*', ')', '(', '[', ...QUALIFIERS].includes(first) ? this.findType(name) : undefined;
    if (mustBeType && !type) throw new ValueError(`The firmware has no type named ${name}.`);
    return type;
  }
}

/** Parses a C expression that has no side effects. */
export function parseExpression(source: string, findType: TypeFinder): Expression {
  const tokens = tokenise(source);
  if (tokens.length === 0) throw new ValueError('The expression is empty.');
  if (tokens.length > MOST_TOKENS) throw new ValueError(`The expression has more than ${MOST_TOKENS} parts.`);
  return new Parser(tokens, findType).whole();
}
