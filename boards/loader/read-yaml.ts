import { Composer, type CST, type Document, isScalar, Lexer, type LineCounter, Parser, visit } from 'yaml';

const DEEPEST_NESTING = 64;
const MOST_ALIASES = 1000;
/** With every alias spelled out. */
const MOST_VALUES = 100_000;

/** Text that is no YAML, or is beyond the limits. */
export class YamlProblem extends Error {
  constructor(
    readonly offset: number,
    cause: string,
  ) {
    super(cause);
  }
}

/** Throws a `YamlProblem`. */
export function readYaml(text: string, lines: LineCounter): { document: Document; value: unknown } {
  // The library's own check of keys takes quadratic time.
  const composer = new Composer({
    logLevel: 'error',
    schema: 'core',
    merge: false,
    resolveKnownTags: false,
    uniqueKeys: false,
  });
  const [document, second] = composer.compose(tokensOf(text, lines), true, text.length);
  const error = document.errors.at(0);
  if (error !== undefined) throw new YamlProblem(error.pos[0], `not valid YAML: ${error.message}${adviceOn(text)}`);
  if (second) throw new YamlProblem(second.range[0], 'the file should hold one YAML document, but another begins here');
  checkNodes(document);
  const value = valueOf(document);
  checkExpansion(value);
  return { document, value };
}

/** An alias becomes a shared object, which costs nothing here. `checkExpansion` bounds what reading it would cost. */
function valueOf(document: Document): unknown {
  try {
    return document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    throw error instanceof Error ? new YamlProblem(0, `not valid YAML: ${error.message}`) : error;
  }
}

function checkExpansion(root: unknown): void {
  const values = [root];
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    for (const inner of Object.values(value)) {
      if (values.push(inner) <= MOST_VALUES) continue;
      throw new YamlProblem(0, `with its aliases spelled out, a file may hold ${MOST_VALUES} values at most`);
    }
  }
}

/** What pasting brings along. */
function adviceOn(text: string): string {
  if (/^```/m.test(text)) return '; take out the lines of ```, which belong to Markdown';
  return text.includes('\u00a0') ? '; the file has no-break spaces, which YAML does not count as spaces' : '';
}

/** This stage of the library does not recurse, as the later ones do. It also finds where the lines begin. */
function* tokensOf(text: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The document and a scalar are on the stack too.
    if (parser.stack.length > DEEPEST_NESTING + 2) {
      throw new YamlProblem(parser.offset, `lists and sets of keys may be nested ${DEEPEST_NESTING} deep at most`);
    }
  }
  yield* parser.end();
}

function checkNodes(document: Document): void {
  let aliases = 0;
  visit(document, {
    Alias(_, { range }) {
      if (++aliases > MOST_ALIASES)
        throw new YamlProblem(range?.[0] ?? 0, `a file may have ${MOST_ALIASES} aliases at most`);
    },
    Map(_, { items, range }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        // Such a key would be spelled out as text, aliases and all.
        if (!isScalar(key)) throw new YamlProblem(range?.[0] ?? 0, 'a key should be plain text');
        if (seen.has(key.value)) throw new YamlProblem(key.range?.[0] ?? 0, 'not valid YAML: Map keys must be unique');
        seen.add(key.value);
      }
    },
    // To YAML 08000000 is eight million, where its writer meant hexadecimal. As text, it is refused as an address.
    Scalar(_, node) {
      if (typeof node.value === 'number' && /^0\d{7}$/.test(node.source ?? '')) node.value = node.source;
    },
  });
}
