import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter } from 'yaml';
import { decodeText } from '../../emulator/text-encoding';
import { BoardError } from '../board';
import { readYaml, YamlProblem } from './read-yaml';

export type Path = readonly PropertyKey[];
export type Fields = Record<string, unknown>;

const LARGEST_FILE = 256 * 1024;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * A file does not say which code page it is in. A guess will do for a board's labels, but not for what is typed,
 * expected or compiled: there, such characters become U+FFFD, which the schemas refuse.
 */
function textOf(bytes: Uint8Array, kind: string): string {
  const { text, encoding } = decodeText(bytes);
  return encoding === 'Windows-1252' && kind !== 'board' ? text.replace(/[\x80-\uffff]/g, '\ufffd') : text;
}

/** One YAML file, which can say where each of its values is written. */
export class SourceFile {
  readonly fields: Fields;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    readonly name: string,
    content: string | Uint8Array,
    kind = 'board',
  ) {
    const refuseSize = () => new BoardError(`${name}: a ${kind} file may be ${LARGEST_FILE / 1024} KiB at most`);
    // The limit is on characters, which take two bytes each in UTF-16.
    if (content.length > 2 * LARGEST_FILE + 2) throw refuseSize();
    // A lone CR is a line break in YAML, but not to this parser.
    const text = (typeof content === 'string' ? content : textOf(content, kind)).replace(/\r(?!\n)/g, '\n');
    if (text.length > LARGEST_FILE) throw refuseSize();
    let value: unknown;
    try {
      ({ document: this.document, value } = readYaml(text, this.lines));
    } catch (error) {
      throw error instanceof YamlProblem ? new BoardError(`${this.place(error.offset)}: ${error.message}`) : error;
    }
    if (value === null) throw this.error([], 'the file is empty');
    if (!isFields(value)) throw this.error([], `a ${kind} file is a set of keys, starting with "format: 1"`);
    this.fields = value;
  }

  /** `file:line:column` of a value, and how many steps of the path the file has. Of a key's value, it gives the key. */
  find(path: Path): { place: string; depth: number } {
    let node: unknown = this.document.contents;
    let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
    let depth = 0;
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
      const start = isSeq(node) && typeof step === 'number' ? node.items[step] : pair?.key;
      if (!isNode(start)) break;
      offset = start.range?.[0] ?? offset;
      node = pair === undefined ? start : pair.value;
      depth++;
    }
    return { place: this.place(offset), depth };
  }

  /** A scalar as it is written, such as `0x10` for 16. */
  spellingOf(path: Path): string | undefined {
    const node = this.document.getIn(path, true);
    return isScalar(node) ? node.source : undefined;
  }

  error(path: Path, cause: string): BoardError {
    return new BoardError(`${this.find(path).place}: ${cause}`);
  }

  private place(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.name}:${Math.max(line, 1)}:${Math.max(col, 1)}`;
  }
}
