/** An address as the manuals write it: `0x4000C000`. A negative word is shown as its bits. */
export function hex(value: number): string {
  return `0x${(value < 0 ? value >>> 0 : value).toString(16).toUpperCase().padStart(8, '0')}`;
}
