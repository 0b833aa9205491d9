import { CHAR, DOUBLE, FLOAT, INT, isSigned, LONG_LONG, UNSIGNED, UNSIGNED_LONG_LONG } from './types';
import { computed, type Value, ValueError } from './value';

export type Token =
  | { kind: 'name' | 'register' | 'symbol'; text: string }
  /** `'main.c'`, before `::`. */
  | { kind: 'file'; text: string }
  | { kind: 'literal'; text: string; value: Value };

const TOKEN =
  /\s*(?:(?<number>\.?\d(?:[eE][+-]|[\w.])*)|(?<name>[\p{L}_][\p{L}\d_$]*)|(?<register>\$\w+)|'(?<file>[^']+)'(?=\s*::)|(?<character>'(?:\\.|[^'\\])+')|(?<symbol>->|::|<<|>>|[<>=!]=|&&|\|\||\S))/uy;
const ESCAPES: Record<string, number | undefined> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

const PLAIN_NAME = /^[\p{L}_][\p{L}\d_$]*$/u;

/** As an expression must spell it: in quotes, as in GDB, if it has more than words and `::`, such as `Ring<4>::count`. */
export const spelt = (name: string) => (name.split('::').every((part) => PLAIN_NAME.test(part)) ? name : `'${name}'`);

const isQuotedName = (text: string) => /::|<./.test(text.slice(1, -1));

function integerLiteral(digits: string, suffix: string): Value | undefined {
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const [unsigned, decimal] = [suffix.includes('u'), !digits.startsWith('0')];
  const type = [INT, UNSIGNED, LONG_LONG, UNSIGNED_LONG_LONG].find((each) => {
    if (isSigned(each) ? unsigned : decimal && !unsigned && each === UNSIGNED) return false;
    return (each.size === 8 || !suffix.includes('ll')) && value < 2n ** BigInt(8 * each.size - Number(each.signed));
  });
  return type && computed(type, value);
}

function numberLiteral(text: string): Value {
  const lower = text.toLowerCase().replaceAll('_', '');
  const whole = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/.exec(lower);
  const real = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)([fl]?)$/.exec(lower);
  if (real) return real[2] === 'f' ? computed(FLOAT, Math.fround(Number(real[1]))) : computed(DOUBLE, Number(real[1]));
  const value = whole && integerLiteral(whole[1], whole[2]);
  if (!value) throw new ValueError(`${text} is ${whole ? 'too large for 64 bits' : 'not a number'}.`);
  return value;
}

function characterLiteral(text: string): Value {
  const match = /^'(?:\\x([\da-f]{1,2})|\\([0-3]?[0-7]{1,2})|\\(.)|([ -~]))'$/i.exec(text);
  if (!match) throw new ValueError(`${text} is not one character.`);
  const [, hex, octal, escaped, plain] = match;
  const code = hex ? parseInt(hex, 16) : octal ? parseInt(octal, 8) : ESCAPES[escaped];
  return computed(CHAR, BigInt(code ?? (escaped ?? plain).charCodeAt(0)));
}

export function tokenise(source: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(source); match?.groups; match = TOKEN.exec(source)) {
    const [kind, text] = Object.entries(match.groups).find(([, text]) => text !== undefined)!;
    if (kind === 'number') tokens.push({ kind: 'literal', text, value: numberLiteral(text) });
    else if (kind === 'character' && isQuotedName(text)) tokens.push({ kind: 'name', text: text.slice(1, -1) });
    else if (kind === 'character') tokens.push({ kind: 'literal', text, value: characterLiteral(text) });
    else tokens.push({ kind, text } as Token);
  }
  return tokens;
}
