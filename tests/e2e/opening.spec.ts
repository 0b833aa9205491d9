import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { littleEndianWords } from '../../emulator/firmware/testing/elf-writer';
import { programs } from '../../main/runner/testing/programs';
import { root, temporaryFolder } from '../support/folders';
import { answerFileDialog, needsElectron, test, testOnDemo } from './electron';

needsElectron('Opening files');

const folder = temporaryFolder({
  'mon café.elf': programs.print('from the disk'),
  'base.yaml': 'format: 1\nname: base\nextends: sandbox\ncore: { clock: 12MHz }\n',
  'mine.yaml': 'format: 1\nname: mine\nextends: ./base.yaml\nparts: [{ name: EXTRA, type: led, pin: leds.0 }]\n',
});

test('the Open button loads firmware on a board that fits', async ({ app, electronApp }) => {
  await answerFileDialog(electronApp, path.join(folder, 'mon café.elf'));
  await app.button('Open firmware').click();
  await expect(app.terminal).toHaveText('from the disk');
  await expect(app.menu('Board')).toHaveValue('mps2-an386');

  await app.menu('Board').selectOption('sandbox');
  await expect(app.button('BTN0')).toBeVisible();
  await expect(app.terminal).toHaveText('from the disk');
  await app.page.getByRole('tab', { name: 'Editor' }).click();
  await expect(app.view('Editor')).toContainText('came without source');
});

test('sources that have been located come forward in place of the disassembly', async ({ app, electronApp }) => {
  await app.load('blinky.elf', readFileSync(path.join(root, 'out/examples/blinky.elf')));
  await expect(app.view('Disassembly')).toBeVisible();
  await answerFileDialog(electronApp, path.join(root, 'resources/examples/blinky'));
  await app.button('Locate…').click();
  await expect(app.view('Editor')).toContainText('#include "device.h"');
  await expect(app.view('Editor').getByRole('tab', { name: /\.c/ })).toHaveText(['main.c']);
});

test('a folder dropped from the desktop is opened', async ({ app }) => {
  const project = temporaryFolder({
    'tailchain.yaml': 'format: 1\nboard: sandbox\nfirmware: app.elf\n',
    'app.elf': programs.print('dropped'),
  });
  const session = await app.page.context().newCDPSession(app.page);
  const data = { items: [], files: [project], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, x: 1000, y: 500, data });
  }
  await expect(app.terminal).toHaveText('dropped');
  await expect(app.button('Project')).toHaveText(path.basename(project));
  await expect(app.page.getByText('Drop firmware (ELF')).toBeHidden();
});

test('an application that lies above a boot loader is given its address', async ({ app, electronApp }) => {
  await app.drop('app.bin', Uint8Array.from(littleEndianWords(0x2000_1000, 0x0800_4009, 0xe7fe)));
  const dialog = app.page.getByRole('dialog', { name: 'Firmware files' });
  await expect(dialog.getByLabel('Address of app.bin')).toHaveValue('0x08004000');
  await answerFileDialog(electronApp, path.join(folder, 'mon café.elf'));
  await dialog.getByRole('button', { name: 'Add file…' }).click();
  await expect(dialog).toContainText('mon café.elf');
  await dialog.getByLabel('Address of app.bin').fill('0x7000_0000');
  await dialog.getByRole('button', { name: 'Load' }).click();
  await expect(dialog.getByRole('alert')).toContainText('0x70000000');
  await dialog.getByLabel('Address of app.bin').fill('0x4000');
  await dialog.getByRole('button', { name: 'Load' }).click();
  await expect(app.terminal).toHaveText('from the disk');
});

testOnDemo('wrong files and boards are explained, and board files open', async ({ app, electronApp }) => {
  await test.step('a wrong file is explained, and the run is left alone', async () => {
    await expect(app.terminal).toContainText('Try the knob');
    await app.pause();
    const cycles = await app.cycles();
    const wrongFiles = [
      ['empty.elf', '', /empty\.elf: .*empty/],
      ['notes.txt', 'hello', /notes\.txt: .*not an ELF/],
      ['cut.elf', programs.counter().subarray(0, 200), /cut\.elf: .*(cut short|truncated)/],
      ['far.elf', programs.counter({ base: 0x70000000 }), /far\.elf: .*0x70000000/],
      ['bad.yaml', 'format: 1\nname: bad\nextends: sandbox\nconsole: nothing\n', /bad\.yaml:4:.*nothing/],
    ] as const;
    for (const [name, content, message] of wrongFiles) {
      await app.drop(name, content);
      await expect(app.messages).toContainText(message);
      await app.button('Dismiss').click();
    }
    await app.expectLoaded('welcome.elf');
    expect(await app.cycles()).toBe(cycles);
  });

  await test.step('a board that the firmware does not fit leaves views that say what to do', async () => {
    const memory = '[{ name: flash, kind: flash, base: 0x10000000, size: 4K }]';
    await app.drop(
      'bare.yaml',
      `format: 1\nname: bare\ncore: { clock: 8MHz, irqs: 8, priorityBits: 3 }\nmemory: ${memory}`,
    );
    await expect(app.messages).toContainText('welcome.elf is not loaded');
    await expect(app.runState).toHaveText('No firmware');
    for (const name of ['NVIC', 'FPU', 'Performance', 'Registers'])
      await expect(app.view(name)).toContainText('Open firmware');
    await expect(app.button('Run')).toBeDisabled();

    await app.menu('Board').selectOption('sandbox');
    await expect(app.runState).toHaveText('Running');
  });

  await test.step('the Board menu opens a board file', async () => {
    await answerFileDialog(electronApp);
    await app.menu('Board').selectOption('Open board file…');
    await expect(app.menu('Board')).toHaveValue('sandbox');

    await answerFileDialog(electronApp, path.join(folder, 'mine.yaml'));
    await app.menu('Board').selectOption('Open board file…');
    await expect(app.page.getByRole('meter', { name: 'EXTRA' })).toBeVisible();
    await expect(app.menu('Board').locator('option:checked')).toHaveText('mine.yaml');
    await expect(app.page.getByTitle('Core clock')).toHaveText('12 MHz');
  });
});

test('every example opens with its source', async ({ app }) => {
  const options = await app.menu('Example').locator('option:enabled').all();
  expect(options.length).toBeGreaterThan(1);
  for (const option of options) {
    await app.openExample((await option.getAttribute('value'))!);
    await expect(app.view('Editor')).toContainText('#include');
    await expect(app.runState).toHaveText(/Running|Asleep|Exited with status 0/);
  }
});

test.describe('a path on the command line', () => {
  test.use({ openAtStart: path.join(folder, 'mon café.elf') });

  test('opens in place of the demo', async ({ app }) => {
    await expect(app.terminal).toHaveText('from the disk');
  });
});
