import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { parseFirmware } from '../../../emulator/firmware';
import { littleEndianWords, writeElf } from '../../../emulator/firmware/testing/elf-writer';
import { temporaryFolder } from '../../../tests/support/folders';
import { eventually, openWindow } from '../testing/bench-window';

const [FLASH, APP] = [0x0800_0000, 0x0800_4000];
const codeAt = (address: number, mark = 0) => littleEndianWords(0x2000_1000, address + 9, 0xe7fe_e7fe, mark);
const files = {
  'boot.elf': writeElf({ segments: [{ address: FLASH, bytes: codeAt(FLASH) }] }),
  'app.bin': Uint8Array.from(codeAt(APP)),
};
const layoutOf = (image?: Buffer) => parseFirmware(image!).segments.map(({ address, bytes }) => [address, bytes[12]]);

it('asks where an application goes, follows each of its files, and opens them again at the next start', async () => {
  const folder = temporaryFolder(files);
  const { workbench, request, latest, loaded, images, data } = await openWindow();
  await workbench.openPaths(Object.keys(files).map((name) => path.join(folder, name)));
  const [, app] = latest['firmware.gathered']!.files;
  expect(app).toMatchObject({ name: 'app.bin', format: 'raw', address: '0x08004000' });

  const load = async (address: string) =>
    (await request('firmware.load', { addresses: [{ id: app.id, address }] })).refusal;
  expect([await load('soon'), await load('')]).toEqual([
    expect.stringMatching(/such as 0x08004000/),
    expect.stringMatching(/boot\.elf and app\.bin/),
  ]);
  expect(await load('0x0800_4000')).toBeUndefined();
  expect(loaded()[1]).toBe('boot.elf + app.bin');

  writeFileSync(path.join(folder, 'app.bin'), Uint8Array.from(codeAt(APP, 7)));
  await eventually(() =>
    expect(layoutOf(images.at(-1))).toEqual([
      [FLASH, 0],
      [APP, 7],
    ]),
  );
  await workbench.close();
  expect((await openWindow(undefined, {}, data)).loaded()[1]).toBe('boot.elf + app.bin');
});

it.each(['[boot.elf, app.bin@0x08004000]', '[boot.elf, { file: app.bin, address: 0x0800_4000 }]'])(
  'opens a project whose firmware is %s',
  async (list) => {
    const folder = temporaryFolder({
      ...files,
      'tailchain.yaml': `format: 1\nboard: NUCLEO-F401RE\nfirmware: ${list}\n`,
    });
    const { images, target } = await openWindow(folder);
    expect(layoutOf(images.at(-1))).toEqual([
      [FLASH, 0],
      [APP, 0],
    ]);
    expect(target().firmware?.memories).toMatchObject([{ role: 'Flash', used: 32 }]);
  },
);
