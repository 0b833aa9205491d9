import path from 'node:path';
import { expect } from '@playwright/test';
import { root } from '../support/folders';
import { needsElectron, test } from './electron';

needsElectron('The Trace view');
test.use({ openAtStart: path.join(root, 'out/examples/itm.elf') });

test('Trace: ports as text and plots, events, the bus and instructions', async ({ app }) => {
  await expect(app.terminal).toContainText('Hello over SWO');
  await app.page.getByRole('tab', { name: 'Trace' }).click();
  const view = app.view('Trace');
  const press = (name: string | RegExp) => view.getByRole('button', { name }).first().click();
  await expect(view.getByRole('log')).toContainText('Hello over SWO, at 2000000 baud');
  await press(/^Port 1/);
  await expect(view.getByRole('img', { name: 'Plot of port 1' })).toBeVisible();

  await press('Events');
  await expect(view.getByRole('table')).toContainText(/Enter\s*SysTick/);

  await press('Bus');
  const range = view.getByRole('textbox', { name: 'Range to trace' });
  await range.fill('tick');
  await range.press('Enter');
  await expect(app.messages).toContainText('"tick" is not a global variable');
  await range.fill('ticks');
  await range.press('Enter');
  await expect(view.getByRole('table')).toContainText(/Write\s*ticks ← 0x\w{8}\s*main\.c:\d+\s*SysTick_Handler/);

  await app.pause();
  const cycles = await app.cycles();
  await press('Instructions');
  await press('Look back');
  await expect(view.getByRole('table')).toBeVisible();
  expect(await app.cycles()).toBe(cycles);

  await app.button('Reset').click();
  await press('Record');
  await app.button('Step instruction').click();
  await expect(view.getByRole('row')).toHaveText([/Reset_Handler/]);
});
