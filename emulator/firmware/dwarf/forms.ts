import { Form } from './constants';
import { type Cursor, damaged } from './cursor';

/** What a unit's header says about the size of its values. */
export interface Encoding {
  readonly version: number;
  readonly offsetSize: 4 | 8;
}

/** An attribute as it is stored. An index or an offset has yet to be looked up. */
export type Attribute =
  | { kind: 'constant'; value: bigint }
  | { kind: 'string'; value: string }
  | { kind: 'block'; value: Cursor }
  | { kind: 'signature'; value: bigint }
  | { kind: NumericKind; value: number };

/** `elsewhere` is in a supplementary file. */
// prettier-ignore
type NumericKind =
  | 'address' | 'addressIndex' | 'stringOffset' | 'lineStringOffset' | 'stringIndex' | 'unitReference' | 'reference'
  | 'offset' | 'listIndex' | 'elsewhere';

/** A count of bytes, or how to find it. */
type Width = number | 'leb' | 'offset';

// prettier-ignore
const FORMS: Record<number, [kind: Attribute['kind'], width: Width] | undefined> = {
  [Form.addr]: ['address', 4], [Form.addrx]: ['addressIndex', 'leb'], [Form.gnuAddrIndex]: ['addressIndex', 'leb'],
  [Form.addrx1]: ['addressIndex', 1], [Form.addrx2]: ['addressIndex', 2], [Form.addrx3]: ['addressIndex', 3],
  [Form.addrx4]: ['addressIndex', 4],
  [Form.block1]: ['block', 1], [Form.block2]: ['block', 2], [Form.block4]: ['block', 4], [Form.block]: ['block', 'leb'],
  [Form.exprloc]: ['block', 'leb'],
  [Form.data1]: ['constant', 1], [Form.data2]: ['constant', 2], [Form.data4]: ['constant', 4],
  [Form.data8]: ['constant', 8], [Form.data16]: ['constant', 16], [Form.sdata]: ['constant', 'leb'],
  [Form.udata]: ['constant', 'leb'], [Form.flag]: ['constant', 1], [Form.flagPresent]: ['constant', 0],
  [Form.implicitConst]: ['constant', 0],
  [Form.string]: ['string', 0], [Form.strp]: ['stringOffset', 'offset'], [Form.lineStrp]: ['lineStringOffset', 'offset'],
  [Form.strx]: ['stringIndex', 'leb'], [Form.gnuStrIndex]: ['stringIndex', 'leb'], [Form.strx1]: ['stringIndex', 1],
  [Form.strx2]: ['stringIndex', 2], [Form.strx3]: ['stringIndex', 3], [Form.strx4]: ['stringIndex', 4],
  [Form.ref1]: ['unitReference', 1], [Form.ref2]: ['unitReference', 2], [Form.ref4]: ['unitReference', 4],
  [Form.ref8]: ['unitReference', 8], [Form.refUdata]: ['unitReference', 'leb'], [Form.refAddr]: ['reference', 'offset'],
  [Form.refSig8]: ['signature', 8],
  [Form.secOffset]: ['offset', 'offset'], [Form.loclistx]: ['listIndex', 'leb'], [Form.rnglistx]: ['listIndex', 'leb'],
  [Form.refSup4]: ['elsewhere', 4], [Form.refSup8]: ['elsewhere', 8], [Form.strpSup]: ['elsewhere', 'offset'],
  [Form.gnuRefAlt]: ['elsewhere', 'offset'], [Form.gnuStrpAlt]: ['elsewhere', 'offset'],
};

function layoutOf(form: number): [Attribute['kind'], Width] {
  const layout = FORMS[form];
  if (layout === undefined) throw damaged(`an attribute has the unknown form ${form}`);
  return layout;
}

function bytesIn(form: number, width: number | 'offset', { version, offsetSize }: Encoding): number {
  if (width !== 'offset') return width;
  return form === Form.refAddr && version === 2 ? 4 : offsetSize;
}

/** `implicit` is the value of a form that takes no room. */
export function readAttribute(cursor: Cursor, declared: number, encoding: Encoding, implicit = 1n): Attribute {
  const form = declared === Form.indirect ? cursor.uleb() : declared;
  const [kind, width] = layoutOf(form);
  if (kind === 'string') return { kind, value: cursor.string() };
  if (kind === 'constant' || kind === 'signature') {
    if (width === 'leb') return { kind, value: cursor.wideLeb(form === Form.sdata) };
    return { kind, value: width === 0 ? implicit : cursor.wide(bytesIn(form, width, encoding)) };
  }
  const value = width === 'leb' ? cursor.uleb() : cursor.unsigned(bytesIn(form, width, encoding));
  return kind === 'block' ? { kind, value: cursor.take(value) } : { kind, value };
}

/** Most of a large file is only ever skipped, so this makes nothing. */
export function skipAttribute(cursor: Cursor, declared: number, encoding: Encoding): void {
  const form = declared === Form.indirect ? cursor.uleb() : declared;
  const [kind, width] = layoutOf(form);
  if (kind === 'string') while (cursor.u8() !== 0);
  else if (kind === 'block') cursor.skip(width === 'leb' ? cursor.uleb() : cursor.unsigned(width as number));
  else if (width === 'leb') cursor.uleb();
  else cursor.skip(bytesIn(form, width, encoding));
}
