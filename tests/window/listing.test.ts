import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseFirmware } from '../../emulator/firmware';
import { TestWindow, useFakeHostClock } from '../../main/runner/testing/test-window';
import { buildWithSdk } from '../support/sdk';

useFakeHostClock();

/** The literal's upper half would begin a 32-bit instruction, and swallow the one after it. */
const source = String.raw`
  __attribute__((naked, aligned(4))) int main(void) {
    __asm("ldr r0, 1f\n b 2f\n 1: .word 0xf000bf00\n .short 7\n 2: movs r0, #0\n bx lr");
  }`;

it('lists data among the code as data, from either side of it', async () => {
  const image = readFileSync(await buildWithSdk(source));
  const { address } = parseFirmware(image).symbols.named('main')!;
  const window = new TestWindow().load(image);
  const forwards = window.request('code.list', { address, before: 0, after: 6 })!;
  expect(forwards.map(({ mnemonic }) => mnemonic)).toEqual(['ldr', 'b.n', '.word', '.short', 'movs', 'bx']);
  expect(forwards.slice(2, 4).map(({ operands }) => operands)).toEqual(['0xf000bf00', '0x0007']);
  expect(window.request('code.list', { address: address + 12, before: 5, after: 1 })).toEqual(forwards);
});
