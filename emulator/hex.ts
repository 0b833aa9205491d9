/** An address as the manuals write it: `0x4000C000`. */
export const hex = (value: number) => `0x${value.toString(16).toUpperCase().padStart(8, '0')}`;
