import { expect, it } from 'vitest';
import { parseFirmware } from '../../emulator/firmware';
import { littleEndianWords, writeElf } from '../../emulator/firmware/testing/elf-writer';
import { boardFor, builtInBoard, loadBoard, objectionTo, placedOn } from '..';

const [FLASH, STACK, LOOP] = [0x0800_0000, 0x2000_1000, 0xe7fe_e7fe];
const elf = (address: number, ...words: number[]) =>
  parseFirmware(writeElf({ segments: [{ address, bytes: littleEndianWords(...words) }] }));
const raw = (...words: number[]) => parseFirmware(Uint8Array.from(littleEndianWords(...words)));
const nucleo = builtInBoard('nucleo-f401re');

it.each([
  ['linked for flash', elf(FLASH, STACK, FLASH + 9, LOOP)],
  ["linked for flash's alias", elf(FLASH, STACK, 9, LOOP)],
  ['above a boot loader that is not there', elf(FLASH + 0x4000, STACK, FLASH + 0x4009, LOOP)],
  ['that sets up its own stack', elf(FLASH, 0, FLASH + 9, LOOP)],
  ['as a raw image', raw(STACK, FLASH + 9, LOOP)],
])('has no objection to firmware %s', (_, firmware) => expect(objectionTo(nucleo, firmware)).toBeUndefined());

it.each([
  [elf(FLASH, STACK, FLASH + 8, LOOP), /table at 0x08000000 is implausible: the reset vector, 0x08000008, is even/],
  [elf(FLASH, STACK, FLASH + 0x101, LOOP), /0x08000101, leads outside the firmware/],
  [elf(FLASH, -1, -1, LOOP), /as in erased flash/],
  [elf(FLASH, STACK), /too short/],
  [
    elf(FLASH, 0x2002_0000, FLASH + 9, LOOP),
    /0x20020000, where nucleo-f401re has no RAM .* fits the board (nucleo-f411re|stm32f4-disc)/,
  ],
  [elf(FLASH, 0x2003_0000, FLASH + 9, LOOP), /0x20030000, .* fits no built-in board/],
  [raw(0x1234_5678, 0x9abc_def0, 0), /not ELF, Intel HEX, S-record or UF2, and as a raw image its vector table/],
  [raw(STACK, FLASH + 0x8009, LOOP), /linked for 0x08008000, not 0x08000000.*@0x08008000/],
])('says why the core could not start (%#)', (firmware, cause) => expect(objectionTo(nucleo, firmware)).toMatch(cause));

it("chooses a raw image's board by its vectors, and names it on another", () => {
  const firmware = raw(STACK, FLASH + 9, LOOP);
  expect(boardFor(firmware).memory[0].base).toBe(FLASH);
  expect(objectionTo(builtInBoard('sandbox'), firmware)).toMatch(
    /0x08000000, where sandbox has no memory .* fits the board/,
  );
});

it("puts a raw image at the start of its board's flash, wherever that is", () => {
  const text =
    'format: 1\nname: sam\nextends: sandbox\nmemory: [{ name: flash, base: 0x0040_0000, size: 128 KiB, aliases: [0] }]';
  const board = loadBoard('sam.yaml', {
    read: () => new TextEncoder().encode(text),
    resolve: (_, name) => name,
    loadXmlLibrary: () => expect.unreachable(),
  });
  const firmware = raw(STACK, 0x40_0009, LOOP);
  expect([placedOn(board, firmware).segments[0].address, objectionTo(board, firmware)]).toEqual([0x40_0000, undefined]);
});
