import { Composer, type CST, type Document, isScalar, Lexer, type LineCounter, Parser, visit } from 'yaml';

const DEEPEST_NESTING = 64;
/** How often one anchor's content may come to be repeated, through aliases of aliases too. */
const MOST_ALIASES = 1000;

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
  const composer = new Composer({ logLevel: 'error', uniqueKeys: false });
  const [document, second] = composer.compose(tokensOf(text, lines), true, text.length);
  const error = document.errors.at(0);
  if (error !== undefined) {
    const advice = text.includes('\u00a0') ? '; the file has no-break spaces, which YAML does not count as spaces' : '';
    throw new YamlProblem(error.pos[0], `not valid YAML: ${error.message}${advice}`);
  }
  if (second) throw new YamlProblem(second.range[0], 'the file should hold one YAML document, but another begins here');
  checkNodes(document);
  try {
    return { document, value: document.toJS({ maxAliasCount: MOST_ALIASES }) };
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    if (/^Excessive alias/.test(error.message)) throw tooManyAliases(0);
    throw new YamlProblem(0, `not valid YAML: ${error.message}`);
  }
}

const tooManyAliases = (offset: number) => new YamlProblem(offset, `aliases may repeat ${MOST_ALIASES} values at most`);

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
      if (++aliases > MOST_ALIASES) throw tooManyAliases(range?.[0] ?? 0);
    },
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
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
