import { BUILT_IN_TYPES, LITERAL_SUFFIXES, OPERATORS, POINTERS, QUALIFIERS, STANDARD_NAMES, TABLES } from './cpp-words';
import { bounded, NameReader, unreadable } from './name-reader';

/** What a declaration would have on either side of its name, as in `void (*` and `)(int)`. */
type Type = readonly [left: string, right?: string];

interface Name {
  text: string;
  /** A member function's, such as ` const`. */
  qualifiers?: string;
  /** Only a template's result is mangled. */
  hasResult?: boolean;
}

const spell = ([left, right = '']: Type) => bounded(/^[([]/.test(right) ? `${left} ${right}` : left + right);
const spellQualifiers = (codes: string) => [...codes].map((code) => QUALIFIERS[code]).join('');

function pointerTo([left, right = '']: Type, sign: string): Type {
  if (/^[([]/.test(right)) return [`${left} (${sign.trim()}`, right.startsWith('[') ? `) ${right}` : `)${right}`];
  // A reference to a reference collapses.
  if (left.endsWith('&') && sign !== '*') return [sign === '&' ? left.replace(/&&$/, '&') : left, right];
  return [left + sign, right];
}

/** The Itanium C++ ABI, 5.1, but for expressions in template arguments. The result is that of `c++filt --no-params`. */
export const demangleCpp = (name: string): string => bounded(new CppReader(name.slice(2)).symbol());

class CppReader extends NameReader {
  private readonly substitutions: Type[] = [];
  /** What `T_` and its like stand for. */
  private templateArguments: Type[] = [];
  /** A constructor is named after it. */
  private lastIdentifier = '';
  private isInLambda = false;

  symbol(): string {
    const table = this.match(/T([VTIS])/y);
    if (table) return `${TABLES[table[1]]} for ${spell(this.type())}`;
    if (this.take('GV')) return `guard variable for ${this.name().text}`;
    if (this.match(/Thn?\d+_/y)) return `non-virtual thunk to ${this.signature()}`;
    if (this.match(/Tvn?\d+_n?\d+_/y)) return `virtual thunk to ${this.signature()}`;
    return this.name().text;
  }

  private signature(): string {
    const { text, qualifiers = '', hasResult } = this.name();
    if (this.peek() === 'E') return text;
    if (hasResult) this.type();
    return text + this.parameters() + qualifiers;
  }

  private parameters(): string {
    const types = [];
    while (!/^($|E|\.|[RO]E)/.test(this.text.slice(this.position, this.position + 2))) types.push(spell(this.type()));
    return `(${types.filter((type) => type !== '' && type !== 'void').join(', ')})`;
  }

  private name(): Name {
    if (this.take('Z')) return this.nested(() => this.localName());
    const nested = this.match(/N([rVK]*)([RO]?)/y);
    if (nested) {
      return { ...this.nestedName(), qualifiers: spellQualifiers([...nested[1]].reverse().join('') + nested[2]) };
    }
    const known = this.substitution();
    const text = known ? spell(known) : (this.take('St') ? 'std::' : '') + this.component();
    if (this.peek() !== 'I') return { text };
    if (!known) this.substitutions.push([text]);
    return { text: this.withArguments(text), hasResult: true };
  }

  private localName(): Name {
    const owner = this.signature();
    this.expect(/E/y);
    const inner = this.take('s') ? { text: 'string literal' } : this.name();
    this.match(/_\d|__\d+_/y);
    return { ...inner, text: bounded(`${owner}::${inner.text}`) };
  }

  private nestedName(): Name {
    const known = this.substitution();
    let text = known ? spell(known) : this.take('St') ? 'std' : '';
    let [hasResult, isStructor] = [false, false];
    while (!this.take('E')) {
      const hasArguments = this.peek() === 'I';
      hasResult = hasArguments && !isStructor;
      isStructor = /[CD]/.test(this.peek());
      if (hasArguments) text = this.withArguments(text);
      else if (this.peek() === 'T') text = spell(this.typeOfKind());
      else text = bounded(`${text}${text && '::'}${this.component()}`);
      this.take('M');
      if (this.peek() !== 'E') this.substitutions.push([text]);
    }
    return { text, hasResult };
  }

  private component(): string {
    this.take('L');
    let text = /\d/.test(this.peek()) ? (this.lastIdentifier = this.identifier()) : this.unnamedComponent();
    while (this.take('B')) text += `[abi:${this.identifier()}]`;
    return text;
  }

  private unnamedComponent(): string {
    const ordinal = () => Number(this.expect(/(\d*)_/y)[1] || -1) + 2;
    if (this.match(/C\d/y)) return this.lastIdentifier;
    if (this.match(/D\d/y)) return `~${this.lastIdentifier}`;
    if (this.take('Ut')) return `{unnamed type#${ordinal()}}`;
    if (this.take('cv')) return `operator ${spell(this.type())}`;
    if (this.take('li')) return `operator"" ${this.identifier()}`;
    if (!this.take('Ul')) return `operator${OPERATORS[this.next(2)] ?? unreadable()}`;
    this.isInLambda = true;
    const parameters = this.parameters();
    this.isInLambda = false;
    this.expect(/E/y);
    return `{lambda${parameters}#${ordinal()}}`;
  }

  private identifier(): string {
    const text = this.next(Number(this.expect(/\d+/y)[0]));
    return text.startsWith('_GLOBAL__N') ? '(anonymous namespace)' : text;
  }

  private substitution(): Type | undefined {
    const [, index, letter] = this.match(/S(?:([0-9A-Z]*)_|([absiod]))/y) ?? [];
    if (index !== undefined) return this.substitutions.at(index ? parseInt(index, 36) + 1 : 0) ?? unreadable();
    const standard = letter && STANDARD_NAMES[letter];
    if (!standard) return undefined;
    this.lastIdentifier = standard.replace(/^std::|<.*/g, '');
    return [standard];
  }

  private withArguments(template: string): string {
    const { lastIdentifier } = this;
    this.expect(/I/y);
    const given = this.list(() => this.argument());
    [this.lastIdentifier, this.templateArguments] = [lastIdentifier, given];
    const text = given.map(spell).filter(Boolean).join(', ');
    return bounded(`${template}${template.endsWith('<') ? ' ' : ''}<${text}${text.endsWith('>') ? ' ' : ''}>`);
  }

  private argument(): Type {
    if (this.take('J')) return [this.nested(() => this.list(() => spell(this.argument()))).join(', ')];
    if (!this.take('L')) return this.type();
    const type = spell(this.type());
    const [, minus, digits] = this.expect(/(n?)(\d+)E/y);
    const [value, suffix] = [(minus && '-') + digits, LITERAL_SUFFIXES[type]];
    if (type === 'bool') return [String(digits !== '0')];
    return [suffix === undefined ? `(${type})${value}` : value + suffix];
  }

  private type(): Type {
    const builtIn = this.match(/[a-qs-z]|D[ahinsu]/y);
    if (builtIn) return [BUILT_IN_TYPES[builtIn[0]] ?? unreadable()];
    // The arguments inside a type are not those of the function that it is a parameter of.
    const { templateArguments } = this;
    const known = this.substitution();
    if (known && this.peek() !== 'I') return known;
    const type = this.nested<Type>(() => (known ? [this.withArguments(spell(known))] : this.typeOfKind()));
    this.templateArguments = templateArguments;
    spell(type);
    this.substitutions.push(type);
    return type;
  }

  private typeOfKind(): Type {
    const [code, number] = this.match(/[rVK]+|[PROFM]|Do?F|Dp|[AT](\d*)_/y) ?? [];
    switch (code?.[0]) {
      case undefined:
        return [this.name().text];
      case 'P':
      case 'R':
      case 'O':
        return pointerTo(this.type(), POINTERS[code]!);
      case 'M': {
        const owner = spell(this.type());
        return pointerTo(this.type(), ` ${owner}::*`);
      }
      case 'A': {
        const [left, right = ''] = this.type();
        return [left, `[${number}]${right}`];
      }
      case 'T': {
        const index = number ? Number(number) + 1 : 0;
        return this.isInLambda ? [`auto:${index + 1}`] : (this.templateArguments.at(index) ?? unreadable());
      }
      case 'D':
      case 'F':
        return code === 'Dp' ? this.type() : this.functionType(code === 'DoF' ? ' noexcept' : '');
      default: {
        const qualifiers = spellQualifiers([...code!].reverse().join(''));
        if (this.take('F')) return this.functionType(qualifiers);
        const [left, right] = this.type();
        return [left + qualifiers, right];
      }
    }
  }

  private functionType(qualifiers: string): Type {
    const [result, parameters] = [spell(this.type()), this.parameters()];
    return [result, parameters + qualifiers + spellQualifiers(this.expect(/([RO]?)E/y)[1])];
  }
}
