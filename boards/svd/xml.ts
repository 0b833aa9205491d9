import type * as FastXmlParser from 'fast-xml-parser';
import { BoardError } from '../board';

/** The host provides it, so that it is loaded only for a board that needs it. */
export type XmlLibrary = Pick<typeof FastXmlParser, 'XMLParser' | 'XMLValidator'>;

export interface XmlElement {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  readonly parent: XmlElement | undefined;
  text: string;
  /** Of its opening tag. */
  readonly offset: number;
}

/** The library's form: one key is the tag, and `:@` holds the attributes. */
type RawNode = Record<string | symbol, unknown>;

const DEEPEST_NESTING = 100;
const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

/** XML's own escapes only. An entity that the file declares stays as it is written. */
function unescape(text: string): string {
  return text.replace(/&(?:(\w+)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g, (whole, name?: string, code?: string) =>
    name === undefined ? String.fromCodePoint(Number(`0${code}`)) : (PREDEFINED.get(name) ?? whole),
  );
}

/** One XML file, which can say where each of its elements is written. */
export class XmlFile {
  readonly root: XmlElement;
  private readonly text: string;

  constructor(
    private readonly name: string,
    content: string,
    { XMLParser, XMLValidator }: XmlLibrary,
  ) {
    // The parser's offsets are into the text as XML normalises it.
    this.text = content.replace(/\r\n?/g, '\n');
    const start = Math.max(0, this.text.search(/\S/));
    const markup = this.text.slice(start);
    const verdict = XMLValidator.validate(markup);
    if (verdict !== true) {
      const line = this.lineAt(start) + verdict.err.line - 1;
      throw new BoardError(`${name}:${line}: not valid XML: ${verdict.err.msg.replace(/\s+/g, ' ').slice(0, 200)}`);
    }
    const parser = new XMLParser({
      maxNestedTags: DEEPEST_NESTING,
      preserveOrder: true,
      captureMetaData: true,
      processEntities: false,
      parseTagValue: false,
      ignoreAttributes: false,
      attributeNamePrefix: '',
      ignorePiTags: true,
      // These are most of a large file, and nothing here reads them.
      stopNodes: ['*.enumeratedValues', '*.vendorExtensions'],
    });
    const metaData = XMLParser.getMetaDataSymbol() as symbol;
    const adopt = (parent: XmlElement, nodes: RawNode[]) => {
      for (const node of nodes) {
        const tag = Object.keys(node).find((key) => key !== ':@') ?? '';
        if (tag === '#text') {
          parent.text += unescape(String(node[tag]));
          continue;
        }
        const offset = start + ((node[metaData] as FastXmlParser.XMLMetaData | undefined)?.startIndex ?? 0);
        const attributes = (node[':@'] ?? {}) as XmlElement['attributes'];
        const element = { tag, attributes, children: [], parent, text: '', offset };
        parent.children.push(element);
        adopt(element, node[tag] as RawNode[]);
      }
    };
    this.root = { tag: '', attributes: {}, children: [], parent: undefined, text: '', offset: 0 };
    try {
      adopt(this.root, parser.parse(markup) as RawNode[]);
    } catch (error) {
      if (error instanceof Error && /^Maximum nested/.test(error.message)) {
        throw new BoardError(`${name}: elements may be nested ${DEEPEST_NESTING} deep at most`);
      }
      throw error instanceof Error ? new BoardError(`${name}: not valid XML: ${error.message}`) : error;
    }
  }

  error({ offset }: XmlElement, cause: string): BoardError {
    return new BoardError(`${this.name}:${this.lineAt(offset)}: ${cause}`);
  }

  private lineAt(offset: number): number {
    return this.text.slice(0, offset).split('\n').length;
  }
}
