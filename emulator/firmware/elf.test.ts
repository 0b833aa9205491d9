import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FirmwareError, parseFirmware, vectorTableOf } from '.';
import { type ElfContent, writeElf } from './testing/elf-writer';

const [GLOBAL_FUNCTION, WEAK_FUNCTION, LOCAL_OBJECT, LOCAL_LABEL, GLOBAL_LABEL] = [0x12, 0x22, 0x01, 0x00, 0x10];

const content: ElfContent = {
  segments: [
    { address: 0x108, virtual: 0x2000_0000, bytes: [9, 10], zeroed: 64 },
    { address: 0x100, bytes: [1, 2, 3, 4, 5, 6, 7, 8] },
    { address: 0x2000_1000, bytes: [], zeroed: 1024 },
  ],
  symbols: [
    { name: 'Default_Handler', value: 0x101, size: 4, info: GLOBAL_FUNCTION },
    { name: 'NMI_Handler', value: 0x101, size: 4, info: WEAK_FUNCTION },
    { name: '$t', value: 0x100, size: 0, info: LOCAL_LABEL },
    { name: 'loop', value: 0x102, size: 0, info: LOCAL_LABEL },
    { name: 'unsized', value: 0x105, size: 0, info: GLOBAL_FUNCTION },
    { name: '__data_start', value: 0x2000_0000, size: 0, info: GLOBAL_LABEL },
    { name: 'counter', value: 0x2000_0000, size: 2, info: LOCAL_OBJECT },
  ],
};

const placed = (file: Uint8Array) => parseFirmware(file).segments.map(({ address, bytes }) => [address, [...bytes]]);

it.each([false, true])('loads the bytes in the file by physical address (big-endian: %s)', (bigEndian) => {
  const file = writeElf({ ...content, bigEndian });
  expect(placed(file)).toEqual([
    [0x100, [1, 2, 3, 4, 5, 6, 7, 8]],
    [0x108, [9, 10]],
  ]);
  expect(parseFirmware(file)).toMatchObject({ entry: 0x101, bigEndian, warnings: [] });
});

it('leaves out headers that a segment has been stretched over', () => {
  const file = writeElf({ segments: [{ address: 0x0800_0000, bytes: [1, 2], withHeaders: true }] });
  expect(placed(file)).toEqual([[0x0800_0000, [1, 2]]]);
});

it("loads Keil's one segment for a load region whole, and takes its use of RAM from the sections", () => {
  const file = writeElf({
    segments: [
      { address: 0x100, bytes: [1, 2] },
      { address: 0x2000_0000, bytes: [3] },
    ],
  });
  const view = new DataView(file.buffer);
  view.setUint16(44, 1, true);
  view.setUint32(52 + 16, 3, true);
  view.setUint32(52 + 20, 0x680, true);
  expect(placed(file)).toEqual([[0x100, [1, 2, 3]]]);
  expect(parseFirmware(file).reserved).toMatchObject([
    { address: 0x100, size: 2 },
    { address: 0x2000_0000, size: 1 },
  ]);
});

it('finds symbols by name and by address', () => {
  const { symbols } = parseFirmware(writeElf(content));
  expect(symbols.named('NMI_Handler')).toMatchObject({ address: 0x100, size: 4, kind: 'function' });
  expect([symbols.named('$t'), symbols.at(0x102)?.name, symbols.at(0x103)]).toEqual([undefined, 'loop', undefined]);
  expect([0xfe, 0x100, 0x102, 0x106, 0x2000_0001, 0x2000_0002].map((at) => symbols.describe(at))).toEqual([
    undefined,
    'Default_Handler',
    'Default_Handler+0x2',
    'unsized+0x2',
    'counter+0x1',
    undefined,
  ]);
});

it('runs without symbols, and warns, when only the tail is cut off', () => {
  const firmware = parseFirmware(writeElf(content).slice(0, -10));
  expect([firmware.segments.length, firmware.symbols.all]).toEqual([2, []]);
  expect(firmware.warnings[0]).toMatch(/truncated: the section headers/);
});

it.each([
  [new Uint8Array(0), /empty/],
  [new TextEncoder().encode('int main() {}'), /not an ELF file.* but other text/],
  [writeElf(content).slice(0, 3), /truncated: the ELF header/],
  [writeElf(content).slice(0, 60), /truncated: the program headers/],
  [writeElf(content).slice(0, 152), /truncated: segment 1/],
  [writeElf({ ...content, machine: 62 }), /built for x86-64, not 32-bit Arm/],
  [writeElf({ ...content, type: 1 }), /has not been linked/],
  [writeElf({ segments: [] }), /nothing to load/],
  [writeElf({ segments: [{ address: 0xffff_ffff, bytes: [1, 2] }] }), /beyond 4 GiB/],
])('names what is wrong with bad file %#', (file, message) => {
  expect(() => parseFirmware(file)).toThrow(message);
});

it('throws nothing but FirmwareError, whatever the damage', () => {
  const whole = writeElf(content);
  const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 12 });
  fc.assert(
    fc.property(edits, fc.option(fc.nat(whole.length), { freq: 2, nil: undefined }), (changes, length) => {
      const file = whole.slice();
      for (const [at, byte] of changes) file[at] = byte;
      try {
        const firmware = parseFirmware(file.subarray(0, length));
        firmware.symbols.describe(0x102);
        vectorTableOf(firmware);
      } catch (error) {
        expect(error).toBeInstanceOf(FirmwareError);
      }
    }),
    { seed: Number(process.env.TAILCHAIN_SEED ?? 1), numRuns: 5000 * Number(process.env.TAILCHAIN_ROUNDS ?? 1) },
  );
});
