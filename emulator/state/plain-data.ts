import { PAGE_BYTES, type Pages, restorePages, savePages, wordsOf } from './pages';

type Fields = Record<string, unknown>;

function sameElements(a: Uint8Array, b: Uint8Array): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return a.length === b.length;
}

/** A deep copy, which takes from an earlier one each part that is still the same. */
function sharingCopy(value: unknown, earlier: unknown, copyField = sharingCopy): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) {
    const array = value as Uint8Array;
    return earlier?.constructor === array.constructor && sameElements(array, earlier as Uint8Array)
      ? earlier
      : array.slice();
  }
  if (Array.isArray(value)) {
    const old: unknown[] | undefined = Array.isArray(earlier) ? earlier : undefined;
    const copy = value.map((item, index) => sharingCopy(item, old?.[index]));
    return old?.length === copy.length && copy.every((item, index) => Object.is(item, old[index])) ? old : copy;
  }
  const old = earlier?.constructor === Object ? (earlier as Fields) : undefined;
  const keys = Object.keys(value);
  const copy: Fields = {};
  let isSame = old !== undefined && Object.keys(old).length === keys.length;
  for (const key of keys) {
    copy[key] = copyField((value as Fields)[key], old?.[key]);
    isSame &&= key in old! && Object.is(copy[key], old![key]);
  }
  return isSame ? old : copy;
}

/** A display's pixels, say. */
function pagedWords(field: unknown): Int32Array | undefined {
  return ArrayBuffer.isView(field) && field.byteLength > PAGE_BYTES ? wordsOf(field) : undefined;
}

function saveField(field: unknown, earlier: unknown): unknown {
  const words = pagedWords(field);
  return words ? savePages(words, earlier as Pages | undefined) : sharingCopy(field, earlier);
}

/** The saved form of a record. It shares with `earlier` all that has not changed. */
export function saveRecord(record: object, earlier?: object): object {
  return sharingCopy(record, earlier, saveField) as object;
}

/** Typed arrays are filled in place, so that their owner may keep a reference. */
export function restoreRecord(record: object, saved: object): void {
  const fields = record as Fields;
  for (const [key, value] of Object.entries(saved)) {
    const words = pagedWords(fields[key]);
    if (words) restorePages(words, value as Pages);
    else if (ArrayBuffer.isView(value)) (fields[key] as Uint8Array).set(value as Uint8Array);
    else fields[key] = sharingCopy(value, undefined);
  }
}
