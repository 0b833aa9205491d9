import type { BitField, Member, Type } from './types';

/** An integer or a pointer is a bigint, and a float is a number. */
export type Scalar = bigint | number;

/** As they would lie in memory. Undefined is a byte that cannot be had. */
export type Bytes = readonly (number | undefined)[];

export type Place =
  | { readonly kind: 'memory'; readonly address: number }
  /** In registers, or made up by the compiler. `register` is given where changing it would change the value. */
  | { readonly kind: 'held'; readonly bytes: Bytes; readonly register?: number }
  | { readonly kind: 'computed'; readonly scalar: Scalar }
  /** A pointer that was optimised away, though what it points to is known. */
  | { readonly kind: 'implicit'; readonly pointee: () => Place };

export interface Value {
  readonly type: Type;
  readonly place: Place;
  readonly field?: BitField;
}

/** An expression is wrong, or its value cannot be had. The message is for the user. */
export class ValueError extends Error {
  override readonly name = 'ValueError';

  constructor(
    message: string,
    /** A few words to show in place of the value. */
    readonly brief = message,
  ) {
    super(message);
  }
}

export const optimisedOut = () => new ValueError('The value has been optimised out here.', 'optimised out');
export const NOWHERE: Place = { kind: 'held', bytes: [] };

/** What `read` gives, or what `otherwise` makes of the reason that it cannot. */
export function attempt<T, U>(read: () => T, otherwise: (error: ValueError) => U): T | U {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    return otherwise(error);
  }
}

export function computed(type: Type, scalar: Scalar): Value {
  return { type, place: { kind: 'computed', scalar } };
}

export function inMemory(type: Type, address: number): Value {
  return { type, place: { kind: 'memory', address: address >>> 0 } };
}

export function shifted(place: Place, offset: number): Place {
  if (place.kind === 'memory') return { kind: 'memory', address: (place.address + offset) >>> 0 };
  return place.kind === 'held' && offset >= 0 ? { kind: 'held', bytes: place.bytes.slice(offset) } : NOWHERE;
}

export function memberOf({ place }: Value, { type, offset, field }: Member): Value {
  return { type, place: shifted(place, offset), field };
}

export function elementOf({ place }: Value, element: Type, index: number): Value {
  return { type: element, place: shifted(place, index * element.size) };
}
