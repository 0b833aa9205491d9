import { expect, it } from 'vitest';
import { parseFirmware } from '../../emulator/firmware';
import { littleEndianWords, writeElf } from '../../emulator/firmware/testing/elf-writer';
import { builtInBoard } from '../loader/built-in';
import { boardFor, misfit } from './fit';

const image = (address: number, ...words: number[]) =>
  parseFirmware(writeElf({ segments: [{ address, bytes: littleEndianWords(...words) }] }));

const SMALL_STACK = 0x2002_0000;
const SANDBOX_UART = 0x400b_8000;
/** `movw r1, #0x8000` and `movt r1, #0x400b`, as GNU as assembles them. */
const MOVW_MOVT = [0x0100_f248, 0x010b_f2c4];

it.each([
  ['no sign of either', [SMALL_STACK, 9], 'mps2-an386'],
  ['the CMSDK UART', [SMALL_STACK, 9, 0x4000_4000], 'mps2-an386'],
  ['the sandbox UART in a literal', [SMALL_STACK, 9, SANDBOX_UART], 'sandbox'],
  ['the sandbox UART in MOVW and MOVT', [SMALL_STACK, 9, ...MOVW_MOVT], 'sandbox'],
  ['the sandbox UART and the number 2.0', [SMALL_STACK, 9, SANDBOX_UART, 0x4000_0000], 'sandbox'],
  ['a stack that the sandbox lacks', [0x2040_0000, 9, SANDBOX_UART], 'mps2-an386'],
])('picks a board for an image with %s', (_, words, name) => {
  expect(boardFor(image(0, ...words)).name).toBe(name);
});

const FLASH = 0x0800_0000;
/** `ldr r2, =0x50060000`, `ldr.w r3, [r2, #0x800]` and `bx lr`. */
const LOAD_AT_OFFSET = [0xf8d2_4a01, 0x4770_3800, 0x5006_0000];
const GPIOC = 0x4002_0800;
const GPIOD = 0x4002_0c00;

/** A vector table with a handler for each of so many IRQs, but for those that are `reserved`. */
const vectors = (stack: number, irqs: number, reserved: number[] = []) => [
  stack,
  ...Array.from({ length: 15 + irqs }, (_, index) => (reserved.includes(index - 15) ? 0 : FLASH + 9)),
];

it.each([
  ['a stack within 96 KiB', [0x2001_8000, FLASH + 9], 'nucleo-f401re'],
  ['a stack at 128 KiB, and the port of the Nucleo button', [SMALL_STACK, FLASH + 9, GPIOC], 'nucleo-f411re'],
  ['the port of the Discovery LEDs', [SMALL_STACK, FLASH + 9, GPIOC, GPIOD], 'stm32f4-discovery'],
  ['a heap that ends at 96 KiB, and every port', [0x2000_0400, FLASH + 9, 0x2001_8000, GPIOC, GPIOD], 'nucleo-f401re'],
  ["the F407's vectors, but a stack at 96 KiB", [...vectors(0x2001_8000, 82), 0x4002_3800], 'nucleo-f401re'],
  ['the RNG at an offset from a round base', [0x2000_1000, FLASH + 9, ...LOAD_AT_OFFSET], 'stm32f4-discovery'],
  ['a stack in CCM', [0x1001_0000, FLASH + 9], 'stm32f4-discovery'],
  ['the RNG', [0x2000_1000, FLASH + 9, 0x5006_0800], 'stm32f4-discovery'],
  ['no vector for the RNG', [...vectors(SMALL_STACK, 86, [80]), GPIOD], 'nucleo-f411re'],
])('picks an STM32 board for an image with %s', (_, words, name) => {
  expect(boardFor(image(FLASH, ...words)).name).toBe(name);
});

it('takes an image at 0 for an STM32 if it uses RCC', () => {
  expect(boardFor(image(0, SMALL_STACK, 9, 0x4002_3830, GPIOD)).name).toBe('stm32f4-discovery');
});

it('does not take an image at 0 for an STM32, though its flash appears there', () => {
  expect(boardFor(image(0, SMALL_STACK, 9, GPIOD)).name).toBe('mps2-an386');
});

it('gives the first address that does not fit, and a board that does', () => {
  expect(misfit(builtInBoard('sandbox'), image(0x7fffc, 1, 2))).toMatch(
    /bytes at 0x00080000.*fits the board mps2-an386/,
  );
  expect(() => boardFor(image(0x6000_0000, 1, 2))).toThrow(/fits no built-in board: it has bytes at 0x60000000/);
});

it('lets a segment run on into a neighbouring memory or mirror', () => {
  expect(misfit(builtInBoard('mps2-an386'), image(0x3f_fffc, 1, 2))).toBeUndefined();
});
