import { readFileSync } from 'node:fs';
import path from 'node:path';
import { type ElectronApplication, expect } from '@playwright/test';
import { programs } from '../../main/runner/testing/programs';
import { temporaryFolder } from '../support/folders';
import { needsElectron, test } from './electron';
import type { TailchainWindow } from './window';

needsElectron('The views of where cycles go');

const exports = temporaryFolder();

/** Presses an export button, stands in for the user at the save dialog, and gives the file. */
async function exported(electronApp: ElectronApplication, app: TailchainWindow, format: string, fileName: string) {
  await electronApp.evaluate(({ dialog }, folder) => {
    dialog.showSaveDialog = async (_window: unknown, options?: { defaultPath?: string }) => ({
      canceled: false,
      filePath: `${folder}/${options?.defaultPath}`,
    });
  }, exports);
  await app.button(`Export as ${format}`).click();
  const read = () => readFileSync(path.join(exports, fileName));
  await expect(() => expect(read().length).toBeGreaterThan(0)).toPass();
  return read();
}

test('a few steps are timed, profiled, compared and exported', async ({ app, electronApp }) => {
  const name = '=<b>main';
  await app.load('counter.elf', programs.counter({ mainName: name }));
  await app.rewind();
  await app.step(2);
  const cycles = await app.cycles();
  await expect(app.button('Stopwatch')).toContainText(`${cycles - 1} cycles`);
  const [add, branch] = await app
    .view('Disassembly')
    .getByRole('listitem')
    .filter({ hasText: /0000010[02]/ })
    .all();
  await expect(branch).toContainText(`+${cycles - 2}: the pipeline refills after the branch`);
  await expect(add).not.toContainText('+');

  const counter = app.view('Performance').getByRole('row', { name: 'CYCCNT' });
  await expect(counter.getByRole('cell')).toHaveText(['off, 0', String(cycles)]);
  const [, ...samples] = (await exported(electronApp, app, 'CSV', 'counter-performance.csv')).toString().split('\r\n');
  expect(samples.reduce((sum, row) => sum + Number(row.split(',')[2] ?? 0), 0)).toBe(cycles);
  expect((await exported(electronApp, app, 'PNG', 'counter-performance.png')).toString('latin1', 1, 4)).toBe('PNG');

  await app.showTab('Profile');
  const row = app.view('Profile').getByRole('row', { name });
  await app.button('Pin as baseline').click();
  await expect(row).toContainText('same');
  await app.button('Reset').click();
  await expect.poll(() => app.cycles()).toBe(0);
  await app.step(4);
  await expect(row).toContainText('+100%');
  expect((await exported(electronApp, app, 'CSV', 'counter-profile.csv')).toString()).toContain(
    `\n'${name},0x00000100`,
  );

  // With no source text, a function leads to its instructions.
  await app.showTab('Editor');
  await app.page.getByRole('checkbox', { name: 'Not run' }).check();
  await app.view('Profile').getByRole('button', { name: 'handler' }).click();
  await expect(app.view('Disassembly').locator('.sought')).toContainText('00000180');

  await app.page.getByRole('switch', { name: 'Profiling' }).click();
  await expect(app.view('Profile')).toContainText('Profiling is off');
  await expect(app.view('Disassembly')).not.toContainText('refills');
});

test('an example leads from its profile to its source, and from its timeline to single cycles', async ({ app }) => {
  const { page } = app;
  await app.openExample('tail-chaining');
  await expect(app.runState).toContainText('Exited');
  await expect(
    app
      .view('NVIC')
      .getByTitle(/^Latency in cycles: least 12,/)
      .filter({ visible: true }),
  ).not.toHaveCount(0);

  await app.showTab('Profile');
  await app.button('Function').click();
  const names = await app.view('Profile').getByRole('rowheader').allInnerTexts();
  expect(names).toEqual(names.toSorted((a, b) => a.localeCompare(b, 'en')));
  await app.button('Flame').click();
  await app.button('main').click();
  await expect(app.view('Editor').locator('.cm-sought')).toContainText('int main(void)');
  await expect(
    app
      .view('Editor')
      .getByTitle(/^\d+ cycles in \d+ instructions/)
      .first(),
  ).toBeAttached();

  await app.showTab('Timeline');
  await app.view('Timeline').getByRole('button', { name: 'Tail-chain' }).click();
  await expect(app.button('Live')).toHaveAttribute('aria-pressed', 'false');
  await expect(app.view('Timeline').getByText('cycle', { exact: true })).toBeVisible();

  // The tail-chain is now in the middle of 200 cycles, in one of the lanes.
  const { x, y, width, height } = (await page.getByRole('img', { name: 'Activity over time' }).boundingBox())!;
  const lanes = await page.getByRole('list', { name: 'Lanes' }).getByRole('listitem').count();
  let lane = 0;
  await expect(async () => {
    await page.mouse.move(x + width / 2, y + (((lane++ % lanes) + 0.5) * height) / lanes);
    expect(await page.getByRole('tooltip').allInnerTexts()).toEqual([expect.stringMatching(/Tail-chain\s+6 cycles/)]);
  }).toPass({ intervals: [50] });

  await page.mouse.move(x + width / 4, y - 8);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y - 8);
  await page.mouse.up();
  await expect(page.getByRole('status', { name: 'Between the cursors' })).toContainText(/^50 cycles/);
  await page.keyboard.press('Home');
  await expect(app.menu('Time span')).toHaveValue('all');
});
