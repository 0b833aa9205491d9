import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { root, temporaryFolder } from '../support/folders';
import { needsElectron, test } from './electron';
import { expectToChange, pixelsOf } from './window';

needsElectron('Variables');

const source = readFileSync(path.join(root, 'tests/values/firmware/motor.c'), 'utf8');
test.use({
  openAtStart: temporaryFolder({ 'main.c': source, 'tailchain.yaml': 'format: 1\nboard: sandbox\noptimisation: 0\n' }),
});

test('values are watched, plotted, opened, edited and found in memory', async ({ app }) => {
  const { page } = app;
  const row = (tree: string, name: string | RegExp) =>
    page.getByRole('tree', { name: tree }).getByRole('treeitem', { name, exact: true });
  const type = async (field: string, text: string) => {
    await page.getByLabel(field, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };

  await app.showTab('Variables');
  await type('Add a watch', 'ticks');
  await expectToChange(() => row('Watches', /^ticks = \d+$/).innerText());
  await row('Globals', /^motor = /).click();
  await row('Globals', /^speed = /).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Plot' }).click();
  await expectToChange(() => pixelsOf(page.getByRole('img', { name: 'motor.speed over time' })));

  await page.locator('.cm-line', { hasText: 'driven->speed +=' }).click();
  await page.keyboard.press('F9');
  await expect(row('Locals', /^error = -?\d/)).toBeVisible();
  await page.getByRole('tree', { name: 'Locals' }).focus();
  await page.keyboard.press('ArrowRight');
  await expect(row('Locals', 'name = "left"')).toBeVisible();
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await type('New value of state', 'STOPPED');
  await expect(row('Globals', 'state = STOPPED').locator('.changed')).toBeVisible();

  await page.keyboard.press('F10');
  await expect(row('Locals', /^speed = /).locator('.changed')).toBeVisible();
  await expect(row('Locals', 'state = STOPPED').locator('.changed')).toHaveCount(0);
  await page.locator('.cm-line', { hasText: 'driven->speed +=' }).hover({ position: { x: 40, y: 8 } });
  await expect(page.getByRole('tooltip')).toContainText(/driven\s= 0x\w+ <motor>.*state\s*STOPPED/s);

  await app.showTab('Memory');
  await type('Address or expression', 'label');
  await expect(page.getByRole('gridcell', { selected: true })).toHaveText('54');
  await page.getByRole('grid').focus();
  await page.keyboard.type('53');
  await expect(row('Globals', 'label = "Sailchain"')).toBeVisible();
  const byWords = app.view('Memory').getByRole('button', { name: '4', exact: true });
  await byWords.click();
  await type('Address or expression', '&ticks');
  await expect(app.view('Memory').getByText('ticks', { exact: true })).toBeVisible();
  await expect(byWords).toHaveAttribute('aria-pressed', 'true');

  await app.showTab('Tasks');
  await expect(app.view('Tasks')).toContainText(/High-water mark \d+ B/);
});
