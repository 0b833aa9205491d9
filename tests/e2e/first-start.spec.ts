import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { root } from '../support/folders';
import { needsElectron, testOnDemo as test } from './electron';
import { expectToChange, pixelsOf } from './window';

needsElectron('The first start');

test('the demo keeps the four views moving beside the editor', async ({ app }) => {
  await expect(app.runState).toHaveText('Running');
  for (const name of ['Editor', 'Board', 'NVIC', 'FPU', 'Performance', 'Console', 'Registers']) {
    await expect(app.view(name)).toBeInViewport({ ratio: 1 });
  }
  await expect(app.view('Editor')).toContainText('Welcome to Tailchain');
  await expect(app.register('S31')).toBeInViewport({ ratio: 1 });
  await expect(app.exception('PendSV')).toBeInViewport({ ratio: 0.9 });

  await expectToChange(() => pixelsOf(app.view('Board').getByRole('img', { name: 'SCREEN' })));
  await expectToChange(() => app.exception('SysTick').innerText());
  await expectToChange(() => app.register('S0').innerText());
  await expectToChange(() => pixelsOf(app.page.getByRole('img', { name: 'CPI over time' })));
  await expectToChange(() => pixelsOf(app.page.getByRole('img', { name: 'Cycles by cause over time' })));

  // Before the pause, which shows whichever file the core is in.
  await test.step('lines that are dictated at the end of a long file change nothing else', async () => {
    const place = app.page.getByRole('button', { name: /^Ln \d/ });
    const lines = readFileSync(path.join(root, 'resources/examples/welcome/main.c'), 'utf8').split('\n').length;
    await app.view('Editor').getByRole('textbox').focus();
    await app.page.keyboard.press('Control+End');
    await expect(place).toHaveText(`Ln ${lines}, Col 1`);
    await app.page.keyboard.insertText('\n// more');
    await expect(place).toHaveText(`Ln ${lines + 1}, Col 8`);
  });

  await app.pause();
  await app.page.setViewportSize({ width: 1280, height: 720 });
  const lasts = [app.register('S31'), app.exception('PendSV'), app.button('Presentation mode')];
  for (const shown of [...lasts, ...(await app.page.getByRole('tab').all())]) {
    await expect(shown).toBeInViewport({ ratio: 0.95 });
  }
});

test('the window is rearranged, reloaded and recoloured', async ({ app }) => {
  await expect(app.terminal).toContainText('Try the knob');
  await app.pause();

  await test.step('panels maximise, move and go back', async () => {
    const width = async (name: string) => (await app.view(name).boundingBox())?.width;
    await app.button('Maximise Board').click();
    await expect.poll(() => width('Board')).toBeGreaterThan(1400);
    await app.button('Restore Board').click();

    await app.page.getByRole('tab', { name: 'FPU' }).dragTo(app.view('Performance'));
    await expect(app.view('Performance')).toBeHidden();
    await app.command('Reset layout');
    await expect(app.view('Performance').getByRole('img', { name: 'CPI over time' })).toBeVisible();
    await expect(app.register('S0')).toBeVisible();
    await expect(app.terminal).toContainText('Try the knob');
  });

  await test.step('the theme follows the system', async () => {
    await app.page.emulateMedia({ colorScheme: 'light' });
    await expect(app.view('NVIC')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
    const chart = app.page.getByRole('img', { name: 'Cycles by cause over time' });
    const lightChart = await pixelsOf(chart);

    await app.page.emulateMedia({ colorScheme: 'dark' });
    await expect(app.view('NVIC')).toHaveCSS('background-color', 'rgb(27, 32, 40)');
    await expect(app.terminal).toHaveCSS('color', 'rgb(223, 229, 237)');
    await expect.poll(() => pixelsOf(chart)).not.toBe(lightChart);
  });

  await test.step('a reloaded page finds the run as it was', async () => {
    await expect(app.terminal).toContainText('Try the knob');
    const cycles = await app.cycles();
    await app.page.reload();
    await expect(app.terminal).toContainText('Try the knob');
    expect(await app.cycles()).toBe(cycles);
  });
});
