import type { CSymbol, DeviceSymbols } from '../../protocol/document';
import { withNewlines } from './line-ends';

const commentIn = (line: string) => /\/\* (.*?) \*\//.exec(line)?.[1];
const withoutComments = (line: string) => line.replace(/\/\*.*?\*\//g, '').trim();

/** Writes out the functions that a macro such as `SPECIAL_REGISTER(MSP, ...)` defines. */
function expandDefiners(header: string): string {
  const definers = [...header.matchAll(/^#define (\w+)\((.*?)\) +(static inline .*)$/gm)];
  return definers.reduce((text, [definition, macro, parameterList, body]) => {
    const parameters = parameterList.split(/, */);
    const expand = (_: string, list: string) => {
      const values = list.split(/, */);
      const expanded = body.replace(/(#?)\b(\w+)/g, (word, hash: string, name: string, at: number) => {
        const value = values[parameters.indexOf(name)];
        return value === undefined ? word : hash && body[at - 1] !== '#' ? `"${value}"` : hash + value;
      });
      return `${expanded.replaceAll('##', '').replace(/ +(?=static inline)/g, '\n')}\n`;
    };
    return text.replace(definition, '').replace(new RegExp(`\\b${macro}\\((.*?)\\) *`, 'g'), expand);
  }, header);
}

function membersOf(body: string): CSymbol[] {
  return body.split('\n').flatMap((line) =>
    [...withoutComments(line).matchAll(/__(IO|I|O) \w+ ([^;]+);/g)].flatMap(([, access, names]) =>
      names.split(/, */).map((declarator) => {
        const [name, length] = declarator.split(/(?=\[)/);
        const limit = access === 'IO' ? undefined : access === 'I' ? 'read-only' : 'write-only';
        const detail = [length, limit].filter(Boolean).join(' ');
        return { name, kind: 'register' as const, detail, about: commentIn(line) };
      }),
    ),
  );
}

function functionIn(line: string, above: string): CSymbol | undefined {
  const [, result, name, parameters] = /^[^#]*?static inline (.*?)(\w+)(\(.*?\))/.exec(line) ?? [];
  // Lower-case names are the header's own helpers.
  if (name === undefined || /^[a-z]/.test(name)) return undefined;
  const instruction = /__asm__(?: volatile)?\("([a-z][\w ]*?)(?: %|")/i.exec(line)?.[1];
  const about = above.startsWith('/*') ? commentIn(above) : instruction && `Executes ${instruction.toUpperCase()}.`;
  return { name, kind: 'function', detail: parameters, about: `${result}${name}${parameters}\n${about ?? ''}`.trim() };
}

function bitsOf(mask: number): string {
  const [high, low] = [31 - Math.clz32(mask), 31 - Math.clz32(mask & -mask)];
  return high === low ? `bit ${low}` : `bits ${high}:${low}`;
}

/** For a field with no description of its own: which register it is in, and what is said of that. */
function fieldNote(name: string, members: DeviceSymbols['members']): string | undefined {
  const [, type, registerName] = /^(\w+?)_(\w+?)_/.exec(name) ?? [];
  const register = members[`${type}_TypeDef`]?.find((member) => member.name === registerName);
  return register && `A field of ${type}'s ${register.name} register\n${register.about ?? ''}`.trim();
}

/** The names that a header in the style of ours declares. It is no C parser. */
export function headerSymbols(source: string): DeviceSymbols {
  const joined = withNewlines(source).replace(/ *\\\n */g, ' ');
  const header = expandDefiners(joined.replaceAll('__INTRINSIC', 'static inline'));
  const globals = new Map<string, CSymbol>();
  const add = (symbol: CSymbol) => globals.set(symbol.name, symbol);
  const members: DeviceSymbols['members'] = {};
  const pointers: DeviceSymbols['pointers'] = {};

  for (const [, body, name] of header.matchAll(/^typedef struct \{([^]*?)\} (\w+_Type\w*);/gm)) {
    members[name] = membersOf(body);
    add({ name, kind: 'type', about: commentIn(body.split('\n')[0]) });
  }
  for (const [, name, number] of header.matchAll(/^ +(\w+_IRQn) = (-?\d+),/gm)) {
    add({ name, kind: 'constant', detail: number, about: 'An interrupt number, for the NVIC functions' });
  }
  for (const [, irq, name] of header.matchAll(/\bX\((\w+_IRQn), (\w+)\)/g)) {
    add({ name, kind: 'function', detail: '(void)', about: `Define this to handle ${irq}` });
  }
  for (const [, type, name] of header.matchAll(/^extern (\w+) (\w+);/gm)) add({ name, kind: 'constant', detail: type });
  for (const [, name] of header.matchAll(/^void (\w+)\(void\);/gm)) add({ name, kind: 'function', detail: '(void)' });

  header.split('\n').forEach((line, index, lines) => {
    const [, name, parameters, value] = /^#define (\w+)(\(.*?\))? +(.*)$/.exec(withoutComments(line)) ?? [];
    if (name === undefined) {
      const found = functionIn(line, lines[index - 1] ?? '');
      if (found) add(found);
    } else if (parameters) {
      if (name.startsWith('__')) add({ name, kind: 'function', detail: parameters });
    } else {
      const [, type, base] = /^\(\((\w+) \*\)(.*)\)$/.exec(value) ?? [];
      if (type) {
        pointers[name] = type;
        add({
          name,
          kind: 'peripheral',
          detail: globals.get(base)?.detail ?? base.replace(/u$/, ''),
          about: globals.get(type)?.about,
        });
      } else {
        const mask = value === `${name}_Msk` ? Number(globals.get(value)?.detail) : NaN;
        const detail = mask ? bitsOf(mask) : value.replace(/(?<=^\w+)u$/, '');
        add({
          name,
          kind: 'constant',
          detail,
          about: commentIn(line) ?? (mask ? fieldNote(name, members) : undefined),
        });
      }
    }
  });
  return { globals: [...globals.values()], members, pointers };
}
