import fc from 'fast-check';
import { zlibSync } from 'fflate';
import { expect, it } from 'vitest';
import { FirmwareError, LineTable, parseFirmware } from '.';
import { littleEndianWords, writeElf } from './testing/elf-writer';

const [ZLIB, ZSTD, COMPRESSED] = [1, 2, 0x800];

/** A frame by RFC 8878, of one block that repeats a byte. */
const zstdFrame = (byte: number, count: number) => [
  ...littleEndianWords(0xfd2f_b528),
  0x20,
  count,
  ...littleEndianWords((count << 3) | 3).slice(0, 3),
  byte,
];

const elfWith = (method: number, size: number, stream: Iterable<number>) =>
  writeElf({
    segments: [{ address: 0, bytes: [1, 2] }],
    sections: [{ name: '.debug_line', flags: COMPRESSED, bytes: [...littleEndianWords(method, size, 1), ...stream] }],
  });
const read = (elf: Uint8Array) => parseFirmware(elf).debugSections.get('.debug_line')?.bytes;

it('inflates a section of several zstd frames', () => {
  expect([...read(elfWith(ZSTD, 5, [...zstdFrame(7, 2), ...zstdFrame(8, 3)]))!]).toEqual([7, 7, 8, 8, 8]);
});

it.each([
  ['holds more than it says', elfWith(ZLIB, 100, zlibSync(new Uint8Array(2 ** 22)))],
  ['holds less', elfWith(ZLIB, 100, zlibSync(new Uint8Array(99)))],
  ['has a frame too long', elfWith(ZSTD, 2, zstdFrame(7, 3))],
  ['is no stream', elfWith(ZSTD, 100, [1, 2, 3])],
])('loses only the source lines, once they are wanted, to a section that %s', (_, elf) => {
  const firmware = parseFirmware(elf);
  expect(firmware.warnings).toEqual([]);
  expect(new LineTable(firmware).warning).toMatch(/\.debug_line cannot be inflated/);
});

it.each([
  [elfWith(ZLIB, 2 ** 31, []), /more than the limit, 256 MiB/],
  [elfWith(9, 1, []), /unknown method 9/],
])('runs without a section that it will not inflate (%#)', (elf, warning) => {
  expect(parseFirmware(elf)).toMatchObject({ debugSections: new Map(), warnings: [expect.stringMatching(warning)] });
});

it('warns at once of a unit that overruns its section', () => {
  const warningsFor = (length: number) => {
    const sections = [{ name: '.debug_info', bytes: littleEndianWords(length, 4, 0) }];
    return parseFirmware(writeElf({ segments: [{ address: 0, bytes: [1] }], sections })).warnings;
  };
  expect([8, 9].map(warningsFor)).toEqual([[], [expect.stringMatching(/damaged, in \.debug_info/)]]);
});

it('throws nothing but FirmwareError, whatever the damage to a stream', () => {
  const streams = [[...zlibSync(Uint8Array.from({ length: 200 }, (_, at) => at % 7))], zstdFrame(1, 200)];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
  const property = fc.property(fc.constantFrom(ZLIB, ZSTD), edits, fc.array(fc.nat(255)), (method, changes, tail) => {
    const stream = [...streams[method - 1], ...tail];
    for (const [at, byte] of changes) stream[at % stream.length] = byte;
    try {
      return read(elfWith(method, 200, stream))?.length === 200;
    } catch (error) {
      return error instanceof FirmwareError;
    }
  });
  fc.assert(property, {
    seed: Number(process.env.TAILCHAIN_SEED ?? 1),
    numRuns: 500 * Number(process.env.TAILCHAIN_ROUNDS ?? 1),
  });
});
