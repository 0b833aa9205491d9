import { bytes, type Code, LIKELY, UNLIKELY, unsignedLeb, type ValueType } from './code';

export interface Signature {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
}

/** Everything is imported from `env`, a memory and a table always. Each function is exported under its name. */
export interface ModuleParts {
  readonly types: readonly Signature[];
  /** Function indices count these first, then `functions`. */
  readonly imports: readonly { name: string; type: number }[];
  readonly functions: readonly { name: string; type: number; body: Code }[];
}

const Section = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 };
const Kind = { function: 0, table: 1, memory: 2 };
const HEADER = '\0asm\x01\0\0\0';
const FUNCTION_TYPE = 0x60;
const FUNCREF = 0x70;
const ANY_SIZE = [0, 0];
const MARK = new RegExp(`([${UNLIKELY}${LIKELY}])`);

const sized = (content: Code): Code => unsignedLeb(content.length) + content;
const vector = (items: readonly Code[]): Code => unsignedLeb(items.length) + items.join('');
const section = (id: number, content: Code): Code => bytes(id) + sized(content);
const imported = (name: string, ...description: number[]): Code => sized('env') + sized(name) + bytes(...description);

/** Takes the marks out of a body, and gives the hints that they stand for. */
function withoutMarks(body: Code): { plain: Code; hints: Code } {
  const pieces = body.split(MARK);
  const hints = [];
  let plain = '';
  for (let index = 0; index < pieces.length; index += 2) {
    plain += pieces[index];
    if (index + 1 < pieces.length)
      hints.push(unsignedLeb(plain.length) + bytes(1, Number(pieces[index + 1] === LIKELY)));
  }
  return { plain, hints: vector(hints) };
}

function toBinary(code: Code): Uint8Array<ArrayBuffer> {
  const binary = new Uint8Array(code.length);
  for (let index = 0; index < code.length; index++) binary[index] = code.charCodeAt(index);
  return binary;
}

export function encodeModule({ types, imports, functions }: ModuleParts): Uint8Array<ArrayBuffer> {
  const indexOf = (place: number) => unsignedLeb(imports.length + place);
  const bodies = functions.map(({ body }) => withoutMarks(body));
  const signatures = types.map(
    ({ parameters, results }) => bytes(FUNCTION_TYPE) + sized(bytes(...parameters)) + sized(bytes(...results)),
  );
  const allImports = [
    imported('memory', Kind.memory, ...ANY_SIZE),
    imported('table', Kind.table, FUNCREF, ...ANY_SIZE),
    ...imports.map(({ name, type }) => imported(name, Kind.function, type)),
  ];
  const exports = functions.map(({ name }, place) => sized(name) + bytes(Kind.function) + indexOf(place));
  const hints = bodies.map((body, place) => indexOf(place) + body.hints);
  const module = [
    HEADER,
    section(Section.type, vector(signatures)),
    section(Section.import, vector(allImports)),
    section(Section.function, vector(functions.map(({ type }) => bytes(type)))),
    section(Section.export, vector(exports)),
    section(Section.custom, sized('metadata.code.branch_hint') + vector(hints)),
    section(Section.code, vector(bodies.map(({ plain }) => sized(plain)))),
  ].join('');
  return toBinary(module);
}
