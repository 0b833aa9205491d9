/** Small ELF files, laid out from the specification's tables, for cases that a linker does not make to order. */

export interface ElfContent {
  type?: number;
  machine?: number;
  bigEndian?: boolean;
  /** Each is a PT_LOAD with one section. `withHeaders` stretches the segment back to the start of the file. */
  segments: { address: number; bytes: number[]; virtual?: number; zeroed?: number; withHeaders?: boolean }[];
  /** Others than the segments' own. */
  sections?: { name: string; bytes: number[]; flags?: number }[];
  /** `info` is st_info: binding in the high nibble, type in the low. */
  symbols?: { name: string; value: number; size: number; info: number }[];
}

export function littleEndianWords(...words: number[]): number[] {
  return words.flatMap((word) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff));
}

export function writeElf({
  type = 2,
  machine = 40,
  bigEndian = false,
  segments,
  sections: others = [],
  symbols = [],
}: ElfContent): Uint8Array {
  const ordered = (bytes: number[]) => (bigEndian ? bytes.reverse() : bytes);
  const words = (...values: number[]) => values.flatMap((value) => ordered(littleEndianWords(value)));
  const halves = (...values: number[]) => values.flatMap((value) => ordered([value & 0xff, value >>> 8]));
  const bodyAt = 52 + 32 * segments.length;
  const body: number[] = [];
  const put = (bytes: number[]) => bodyAt + body.push(...bytes) - bytes.length;

  const programHeaders: number[] = [];
  const sections = words(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  for (const { address, bytes, virtual = address, zeroed = 0, withHeaders } of segments) {
    const offset = put(bytes);
    const lead = withHeaders ? offset : 0;
    const size = lead + bytes.length;
    programHeaders.push(...words(1, offset - lead, virtual - lead, address - lead, size, size + zeroed, 7, 4));
    sections.push(...words(0, bytes.length > 0 ? 1 : 8, 2, virtual, offset, bytes.length || zeroed, 0, 0, 4, 0));
  }
  const names = [0];
  const table = words(0, 0, 0, 0);
  for (const { name, value, size, info } of symbols) {
    table.push(...words(names.length, value, size), info, 0, ...halves(1));
    names.push(...new TextEncoder().encode(name), 0);
  }
  for (const { name, bytes, flags = 0 } of others) {
    sections.push(...words(names.length, 1, flags, 0, put(bytes), bytes.length, 0, 0, 1, 0));
    names.push(...new TextEncoder().encode(name), 0);
  }
  const namesIndex = segments.length + others.length + 2;
  sections.push(...words(0, 2, 0, 0, put(table), table.length, namesIndex, 1, 4, 16));
  sections.push(...words(0, 3, 0, 0, put(names), names.length, 0, 0, 1, 0));
  const header = [
    ...[0x7f, 0x45, 0x4c, 0x46, 1, bigEndian ? 2 : 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    ...halves(type, machine),
    ...words(1, 0x101, 52, put(sections), 0x0500_0400),
    ...halves(52, 32, segments.length, 40, namesIndex + 1, namesIndex),
  ];
  return Uint8Array.from([...header, ...programHeaders, ...body]);
}
