import { Form } from './constants';
import { type Cursor, damaged } from './cursor';

/** The shape that several entries share. */
export interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly { name: number; form: number; implicit?: bigint }[];
}

/** An attribute may take no room in its entry, so without this a small file could cost any amount of time. */
const MOST_ATTRIBUTES = 128;

/** One unit's part of `.debug_abbrev`, read only as far as it has been needed. */
export class Abbreviations {
  private readonly known = new Map<number, Abbreviation>();

  constructor(
    private readonly cursor: Cursor,
    /** Bytes that all the file's tables may still read. Damage could have each of many read all of the section. */
    private readonly allowance: { left: number },
  ) {}

  get(code: number): Abbreviation {
    for (;;) {
      const found = this.known.get(code);
      if (found) return found;
      const start = this.cursor.position;
      const next = this.cursor.uleb();
      if (next === 0) {
        this.cursor.position = start;
        throw damaged(`an entry has the unknown abbreviation ${code}`);
      }
      if (this.allowance.left < 0) throw damaged('its abbreviations overlap');
      this.known.set(next, this.readNext());
      this.allowance.left -= this.cursor.position - start;
    }
  }

  private readNext(): Abbreviation {
    const { cursor } = this;
    const [tag, hasChildren] = [cursor.uleb(), cursor.u8() !== 0];
    const attributes = [];
    while (attributes.length <= MOST_ATTRIBUTES) {
      const [name, form] = [cursor.uleb(), cursor.uleb()];
      if (name === 0 && form === 0) return { tag, hasChildren, attributes };
      attributes.push({ name, form, implicit: form === Form.implicitConst ? cursor.wideLeb(true) : undefined });
    }
    throw damaged('an abbreviation has no end');
  }
}
