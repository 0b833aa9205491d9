import { bounded, NameReader, unreadable } from './name-reader';

// prettier-ignore
const ESCAPES: Partial<Record<string, string>> = { SP: '@', BP: '*', RF: '&', LT: '<', GT: '>', LP: '(', RP: ')', C: ',' };
// prettier-ignore
const BASIC_TYPES: Partial<Record<string, string>> = {
  a: 'i8', b: 'bool', c: 'char', d: 'f64', e: 'str', f: 'f32', h: 'u8', i: 'isize', j: 'usize', l: 'i32', m: 'u32',
  n: 'i128', o: 'u128', p: '_', s: 'i16', t: 'u16', u: '()', v: '...', x: 'i64', y: 'u64', z: '!',
};
const SPECIAL_SCOPES: Partial<Record<string, string>> = { C: 'closure', S: 'shim' };
const BASE_62 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** The older scheme borrows C++'s nested names, and is told from them by the hash at its end. */
export function demangleLegacyRust(name: string): string | undefined {
  const path = /^_ZN(.+?)17h[0-9a-f]{16}E(?:$|\.)/.exec(name)?.[1];
  if (path === undefined) return undefined;
  const reader = new NameReader(`${path}E`);
  const unescape = (all: string, code = '') =>
    code.startsWith('u') ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? all);
  return reader
    .list(() => reader.next(Number(reader.expect(/\d+/y)[0])).replace(/^_\$/, '$'))
    .join('::')
    .replaceAll('..', '::')
    .replace(/\$([A-Z]+|u[0-9a-f]{1,5})\$/g, unescape);
}

/** The rustc book, "v0 Symbol Format". Lifetimes are left out. */
export const demangleRust = (name: string): string => new RustReader(name.slice(2)).path('::');

class RustReader extends NameReader {
  /** Following a back reference afresh each time could take exponentially long. */
  private readonly referred = new Map<string, string>();

  /** `beforeArguments` is `::` in an expression, and nothing in a type. */
  path(beforeArguments = ''): string {
    return bounded(this.nested(() => this.pathOfKind(this.next(), beforeArguments)));
  }

  private pathOfKind(kind: string, beforeArguments: string): string {
    // Where an `impl` block is says less than what it is for.
    if (kind === 'M' || kind === 'X') {
      this.optionalNumber('s');
      this.path();
    }
    switch (kind) {
      case 'C':
        this.optionalNumber('s');
        return this.identifier();
      case 'M':
        return `<${this.type()}>`;
      case 'X':
      case 'Y':
        return `<${this.type()} as ${this.path()}>`;
      case 'N': {
        const [space, parent] = [this.next(), this.path(beforeArguments)];
        const [index, name] = [this.optionalNumber('s'), this.identifier()];
        if (space >= 'a') return name ? `${parent}::${name}` : parent;
        return `${parent}::{${SPECIAL_SCOPES[space] ?? space}${name && `:${name}`}#${index}}`;
      }
      case 'I': {
        const generic = this.path(beforeArguments);
        const given = this.list(() => this.argument()).filter(Boolean);
        return given.length > 0 ? `${generic}${beforeArguments}<${given.join(', ')}>` : generic;
      }
      case 'B':
        return this.backReference(`path${beforeArguments}`, () => this.path(beforeArguments));
      default:
        return unreadable();
    }
  }

  private argument(): string {
    if (this.optionalNumber('L') > 0) return '';
    return this.take('K') ? this.constant() : this.type();
  }

  private type(): string {
    return bounded(this.nested(() => this.typeOfKind(this.next())));
  }

  private typeOfKind(kind: string): string {
    switch (kind) {
      case 'R':
      case 'Q':
        this.optionalNumber('L');
        return `&${kind === 'Q' ? 'mut ' : ''}${this.type()}`;
      case 'P':
      case 'O':
        return `*${kind === 'O' ? 'mut' : 'const'} ${this.type()}`;
      case 'A':
        return `[${this.type()}; ${this.constant()}]`;
      case 'S':
        return `[${this.type()}]`;
      case 'T': {
        const members = this.list(() => this.type());
        return `(${members.join(', ')}${members.length === 1 ? ',' : ''})`;
      }
      case 'F':
        return this.functionType();
      case 'D': {
        this.optionalNumber('G');
        const traits = this.list(() => this.traitWithBindings());
        this.optionalNumber('L');
        return `dyn ${traits.join(' + ')}`;
      }
      case 'B':
        return this.backReference('type', () => this.type());
      default:
        return BASIC_TYPES[kind] ?? this.pathOfKind(kind, '');
    }
  }

  private functionType(): string {
    this.optionalNumber('G');
    const unsafe = this.take('U') ? 'unsafe ' : '';
    const abi = this.take('K') ? `extern "${this.take('C') ? 'C' : this.identifier().replaceAll('_', '-')}" ` : '';
    const [parameters, result] = [this.list(() => this.type()), this.type()];
    return `${unsafe}${abi}fn(${parameters.join(', ')})${result === '()' ? '' : ` -> ${result}`}`;
  }

  private traitWithBindings(): string {
    let trait = this.path();
    while (this.take('p')) {
      const open = trait.endsWith('>') ? `${trait.slice(0, -1)}, ` : `${trait}<`;
      trait = bounded(`${open}${this.identifier()} = ${this.type()}>`);
    }
    return trait;
  }

  private constant(): string {
    if (this.take('p')) return '_';
    if (this.take('B')) return this.backReference('constant', () => this.nested(() => this.constant()));
    const [, type, minus, digits] = this.expect(/([abh-jl-ostxy])(n?)([0-9a-f]{0,32})_/y);
    const value = BigInt(`0x0${digits}`);
    return type === 'b' ? String(value !== 0n) : `${minus && '-'}${value}`;
  }

  /** One beyond ASCII begins with `u`, and is not read. */
  private identifier(): string {
    return this.next(Number(this.expect(/(0|[1-9]\d*)_?/y)[1]));
  }

  private number(): number {
    const [, digits] = this.expect(/([0-9a-zA-Z]*)_/y);
    return digits ? 1 + [...digits].reduce((value, digit) => 62 * value + BASE_62.indexOf(digit), 0) : 0;
  }

  private optionalNumber(tag: string): number {
    return this.take(tag) ? 1 + this.number() : 0;
  }

  private backReference(kind: string, read: () => string): string {
    const [target, after] = [this.number(), this.position];
    const key = `${kind} ${target}`;
    this.position = target;
    const text = this.referred.get(key) ?? read();
    this.referred.set(key, text);
    this.position = after;
    return text;
  }
}
