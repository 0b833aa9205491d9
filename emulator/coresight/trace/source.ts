/** A stream of trace bytes, as the TPIU takes them: the ATB of the manual. */
export interface TraceSource {
  /** Names the stream in the formatter's frames. */
  readonly id: number;
  /** How many bytes wait. */
  readonly length: number;
  /** The oldest bytes, left in place. */
  waiting(count: number): number[];
  /** The oldest byte, of which there must be one. */
  take(): number;
}

export function littleEndian(value: number, size: number): number[] {
  const bytes = [];
  for (let index = 0; index < size; index++) bytes.push((value >>> (8 * index)) & 0xff);
  return bytes;
}

/** `count` groups of seven bits, lowest first. Bit 7 says that another byte follows. */
export function continued(value: number, count: number): number[] {
  return Array.from(
    { length: count },
    (_, index) => (Math.floor(value / 128 ** index) % 128) | (index < count - 1 ? 0x80 : 0),
  );
}

/** How many groups of seven bits tell `value` to a reader who knows `previous`. */
export function groupsThatDiffer(value: number, previous: number): number {
  let count = 1;
  while (Math.floor(value / 128 ** count) !== Math.floor(previous / 128 ** count)) count++;
  return count;
}

/** The ITM and the ETM synchronise alike: 47 zeros and a one. */
export const SYNCHRONISATION = [0, 0, 0, 0, 0, 0x80];
