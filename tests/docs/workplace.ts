import { readFileSync } from 'node:fs';
import path from 'node:path';
import { littleEndianWords, writeElf } from '../../emulator/firmware/testing/elf-writer';
import { hexRecord } from '../../emulator/firmware/testing/record-writers';
import { root, temporaryFolder } from '../support/folders';
import { examplePath } from '../support/sdk';
import { Page } from './manual';

const [FLASH, APP, STACK] = [0x0800_0000, 0x0800_4000, 0x2000_1000];

/** A vector table, then: movs r0, #0x18; ldr r1, =ApplicationExit; bkpt 0xab; nop. */
const exiting = (address: number) => littleEndianWords(STACK, address + 9, 0x4901_2018, 0xbf00_beab, 0x2_0026);

/** Blinky with the tutorial's sample in place of the line that it begins with. */
function changedBlinky(): string {
  const change = new Page('docs/tutorial.md').samplesIn('c')[0].text.trim();
  return readFileSync(path.join(root, 'resources/examples/blinky/main.c'), 'utf8').replace(
    change.split('\n')[0],
    change,
  );
}

/** A folder with the files that the manual's commands suppose their reader to have. It also stands for `~`. */
export function workplace(): string {
  return temporaryFolder({
    'firmware.elf': readFileSync(examplePath('hello')),
    'my-board.yaml': 'format: 1\nname: my-board\nextends: mps2-an386\n',
    'firmware.hex': [hexRecord(4, 0, [8, 0]), hexRecord(0, 0, exiting(FLASH)), hexRecord(1, 0)].join('\n'),
    'firmware.bin': Uint8Array.from(exiting(FLASH)),
    'boot.elf': writeElf({ segments: [{ address: FLASH, bytes: exiting(FLASH) }] }),
    'app.bin': Uint8Array.from(exiting(APP)),
    'data/input.txt': '',
    'Tailchain/my-blinky/tailchain.yaml': 'format: 1\nboard: sandbox\n',
    'Tailchain/my-blinky/main.c': changedBlinky(),
  });
}
