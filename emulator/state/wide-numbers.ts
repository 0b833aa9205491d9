/**
 * Has V8 keep these fields as doubles from the start. It would begin with small integers, and throw away all the code that
 * it has optimised each time that one of them outgrows those.
 */
export function widen<Key extends string>(record: Record<Key, number>, ...keys: Key[]): void {
  for (const key of keys) {
    const value = record[key];
    record[key] = NaN;
    record[key] = value;
  }
}
