import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bundle, FirmwareError, parseFirmware } from '.';
import { encodeText, TEXT_ENCODINGS } from '../text-encoding';
import { littleEndianWords, writeElf } from './testing/elf-writer';
import { hexRecord, sRecord, uf2Blocks } from './testing/record-writers';

const ROUNDS = Number(process.env.TAILCHAIN_ROUNDS ?? 1);
const SEED = Number(process.env.TAILCHAIN_SEED ?? 1);
const FLASH = 0x0800_0000;
const END = ':00000001FF';
const [STM32F4, RP2040, ESP32] = [0x5775_5a57, 0xe48b_ff56, 0x1c5f_21b0];

const lines = (...each: string[]) => new TextEncoder().encode(each.join('\n'));
const blocks = (each: number[][]) => Uint8Array.from(each.flat());
const placed = (file: Uint8Array) => parseFirmware(file).segments.map(({ address, bytes }) => [address, [...bytes]]);

const HEX = [
  hexRecord(5, 0, [8, 0, 0, 1]),
  hexRecord(4, 0, [8, 0]),
  hexRecord(0, 2, [0xcc, 0xdd]),
  hexRecord(2, 0, [0x12, 0]),
  hexRecord(0, 0xffff, [1, 2]),
  hexRecord(3, 0, [0, 0, 0, 1]),
  hexRecord(4, 0, [8, 0]),
  hexRecord(0, 0xffff, [3, 4]),
  hexRecord(0, 0, [0xaa, 0xbb, 0xcc]),
  hexRecord(0, 9),
  END,
];
const SREC = [
  sRecord(0, 2, 0, [0x68, 0x69]),
  sRecord(3, 4, FLASH + 2, [0xcc]),
  sRecord(1, 2, 0x1234, [1]),
  sRecord(2, 3, 0x12_3456, [2]),
  sRecord(3, 4, FLASH, [0xaa, 0xbb]),
  sRecord(5, 2, 4),
  sRecord(7, 4, FLASH + 1),
];
const UF2 = uf2Blocks([
  { address: FLASH + 2, data: [3, 4], family: STM32F4 },
  { address: 0x1000_0000, data: [9], family: RP2040 },
  { address: FLASH, data: [1, 2], family: STM32F4 },
  { address: 0, data: [7], flags: 1, family: STM32F4 },
]);

describe('Intel HEX', () => {
  it('reads every type of record in any order, and wraps an offset only in a segment', () => {
    expect(placed(lines(...HEX))).toEqual([
      [0x1_2000, [2]],
      [0x2_1fff, [1]],
      [FLASH, [0xaa, 0xbb, 0xcc, 0xdd]],
      [FLASH + 0xffff, [3, 4]],
    ]);
  });

  it('loads two files that have been joined, and warns', () => {
    const file = lines(hexRecord(4, 0, [8, 0]), hexRecord(0, 0, [1]), END, hexRecord(0, 0, [2]), END, 'Done.');
    expect(placed(file)).toEqual([
      [0, [2]],
      [FLASH, [1]],
    ]);
    expect(parseFirmware(file).warnings).toEqual([expect.stringMatching(/end-of-file record on line 3/)]);
  });
});

it('reads S-records of each width', () => {
  expect(placed(lines(...SREC))).toEqual([
    [0x1234, [1]],
    [0x12_3456, [2]],
    [FLASH, [0xaa, 0xbb, 0xcc]],
  ]);
});

it("takes from a UF2 file only what is for this family's flash", () => {
  expect(placed(blocks(UF2))).toEqual([[FLASH, [1, 2, 3, 4]]]);
});

it('takes the largest part of a UF2 file whose families are all foreign, and says so', () => {
  const left = uf2Blocks([{ address: 0, data: [1], family: 0x1111 }]);
  const right = uf2Blocks([0, 1].map((address) => ({ address, data: [2], family: 0x2222 })));
  const file = blocks([...left, ...right]);
  expect(placed(file)).toEqual([[0, [2, 2]]]);
  expect(parseFirmware(file).warnings).toEqual([expect.stringMatching(/2 families.*0x00002222/)]);
});

it.each([
  ['HEX', HEX],
  ['S-records', SREC],
])('reads %s alike however the text was saved', (_, records) => {
  const texts = [
    ...['\r\n', '\r', '\r\r\n', ' \t\n\n  '].map((end) => end + records.join(end) + end),
    records.join('\n').toLowerCase(),
    `; made by a tool\n${records.join('\n')}\n\x1a`,
  ];
  for (const text of texts) {
    for (const encoding of TEXT_ENCODINGS.slice(0, 3)) {
      for (const byteOrderMark of [false, true]) {
        expect(placed(encodeText({ text, encoding, byteOrderMark }))).toEqual(placed(lines(...records)));
      }
    }
  }
});

describe('several files', () => {
  const elf = (address: number, name: string) => ({
    name: `${name}.elf`,
    bytes: writeElf({
      segments: [{ address, bytes: [1, 2] }],
      symbols: [{ name, value: address + 1, size: 2, info: 0x12 }],
    }),
  });
  const raw = { name: 'app.bin', bytes: Uint8Array.from(littleEndianWords(0x2000_1000, FLASH + 0x4005)) };

  it('make one image, with the symbols of each', () => {
    const text = { name: 'note.txt', bytes: lines('hi'), address: FLASH + 2 };
    const file = bundle([elf(FLASH + 0x100, 'app'), elf(FLASH, 'boot'), text]);
    expect(placed(file)).toEqual([
      [FLASH, [1, 2, 0x68, 0x69]],
      [FLASH + 0x100, [1, 2]],
    ]);
    expect([FLASH, FLASH + 0x100].map((at) => parseFirmware(file).symbols.describe(at))).toEqual(['boot', 'app']);
  });

  it.each([
    [[elf(FLASH, 'boot'), raw], /for 0x08000000 by boot\.elf and app\.bin.* app\.bin@0x08004000/],
    [[elf(FLASH, 'boot'), { name: 'app.hex', bytes: lines(HEX[0]) }], /^app\.hex: .*truncated/],
    [[{ ...elf(FLASH, 'boot'), address: 0 }], /Only a raw image/],
    [Array(17).fill(raw), /16 files at most/],
  ])('are refused with the name of the one to blame (%#)', (files, message) => {
    expect(() => parseFirmware(bundle(files))).toThrow(message);
  });
});

it.each([
  [lines('', ':0100000001FD', END), /line 2 has a bad checksum, FD where its bytes give FE/],
  [lines('S104000001FB', 'S9030000FC'), /line 1 has a bad checksum, FB where its bytes give FA/],
  [lines(HEX[0], ':0100000O01FE', END), /line 2 has "O"/],
  [lines(':0200000001FD', END), /line 1 has 12 digits, but its count calls for 14/],
  [lines(HEX[0], 'hello', END), /line 2 is not an Intel HEX record/],
  [lines(hexRecord(6, 0), END), /line 1 has the record type 06/],
  [lines(hexRecord(4, 0, [1]), END), /line 1 has 1 bytes of data, but a record of type 04 has 2/],
  [lines(hexRecord(0, 4, [1]), hexRecord(0, 3, [5, 6]), END), /for 0x00000004 by line 1 and line 2/],
  [lines(hexRecord(4, 0, [255, 255]), hexRecord(0, 0xffff, [1, 2]), END), /line 2 ends beyond 4 GiB/],
  [lines(...HEX.slice(0, -1)), /truncated: it has no end-of-file record/],
  [lines(...HEX).slice(0, 30), /truncated: it ends in the middle of line 2/],
  [lines(END), /nothing to load/],
  [lines(...SREC.slice(0, 5)), /truncated: it has no closing record/],
  [lines(...SREC.slice(2)), /truncated: line 4 counts 4 data records, but there are 3/],
  [lines(sRecord(4, 2, 0)), /S4, which is reserved/],
  [blocks(UF2).slice(0, 700), /truncated: block 1/],
  [blocks(UF2.slice(0, 3)), /truncated: it has 2 of its 3 blocks/],
  [blocks(uf2Blocks([{ address: 0, data: [1], family: ESP32 }])), /built for ESP32, not 32-bit Arm/],
  [lines('!<arch>', '\0'), /not been linked/],
  [lines(' ', ''), /empty/],
  [lines('version https://git-lfs.github.com/spec/v1'), /Git LFS/],
])('names what is wrong with bad file %#', (file, message) => {
  expect(() => parseFirmware(file)).toThrow(message);
});

describe('damage', () => {
  const bytes = (maxLength: number) => fc.array(fc.oneof(fc.constantFrom(0, 255), fc.nat(255)), { maxLength });
  const word = fc.oneof(fc.nat(16), fc.integer({ min: 2 ** 32 - 16, max: 2 ** 32 - 1 }));
  // Edits seldom keep a checksum, so records are also made whole from random fields.
  const wholes = {
    HEX: fc
      .array(fc.tuple(fc.nat(5), word, bytes(4)))
      .map((each) => lines(...each.map(([type, at, data]) => hexRecord(type, at & 0xffff, data)), END)),
    'S-records': fc
      .array(fc.tuple(fc.nat(9), fc.nat(4), word, bytes(4)))
      .map((each) => lines(...each.map((fields) => sRecord(...fields)))),
    UF2: fc
      .array(fc.record({ address: word, data: bytes(8), flags: fc.nat(1) }), { maxLength: 3 })
      .map((each) => blocks(uf2Blocks(each))),
    bundles: word.map((address) =>
      bundle([
        { name: 'a', bytes: lines(...SREC) },
        { name: 'b', bytes: lines('\0\0\0'), address },
      ]),
    ),
  };
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });

  it.each(Object.entries(wholes))('to %s gives sound segments or a FirmwareError', (_, whole) => {
    const property = fc.property(
      whole,
      edits,
      fc.option(fc.nat(600), { freq: 2, nil: undefined }),
      (file, changes, length) => {
        const damaged = file.slice(0, length);
        for (const [at, byte] of changes) damaged[(at % damaged.length) & (at & 1 ? 0x1f : ~0)] = byte;
        try {
          let end = -1;
          for (const { address, bytes } of parseFirmware(damaged).segments) {
            if (address <= end || bytes.length === 0) return false;
            end = address + bytes.length;
          }
          return end <= 2 ** 32;
        } catch (error) {
          if (!(error instanceof FirmwareError)) throw error;
          return true;
        }
      },
    );
    fc.assert(property, { seed: SEED, numRuns: 1000 * ROUNDS });
  });
});
