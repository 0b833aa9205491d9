import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { chromium, expect, test } from '@playwright/test';
import { programs } from '../../main/runner/testing/programs';
import { temporaryFolder } from '../support/folders';
import { skipReason, toolPath } from '../support/tools';
import { expectToChange, pixelsOf, TailchainWindow } from './window';

type WebDoor = { serveWindow(options: object): Promise<{ url: string; close(): Promise<void> }> };

const reason = skipReason('The window in a browser', 'chromium');
test.skip(reason !== undefined, reason);

test('the same window works in Chromium', async () => {
  const { serveWindow } = createRequire(import.meta.url)('../../out/main/web.cjs') as WebDoor;
  process.env.TAILCHAIN_DATA = temporaryFolder();
  const server = await serveWindow({});
  const browser = await chromium.launch({ executablePath: toolPath('chromium') });
  try {
    const open = async () => {
      const app = new TailchainWindow(await browser.newPage({ viewport: { width: 1440, height: 900 } }));
      await app.page.goto(server.url);
      return app;
    };
    const app = await open();
    for (const name of ['Board', 'NVIC', 'FPU', 'Performance']) await expect(app.view(name)).toBeInViewport();
    await expectToChange(() => pixelsOf(app.page.getByRole('img', { name: 'SCREEN' })));
    await app.button('BTN2').click();
    await expect(app.terminal).toContainText('BTN2:');

    const picker = app.page.waitForEvent('filechooser');
    await app.button('Open firmware').click();
    await (
      await picker
    ).setFiles({ name: 'up.elf', mimeType: 'application/x-elf', buffer: Buffer.from(programs.print('uploaded')) });
    await expect(app.terminal).toHaveText('uploaded');

    const download = app.page.waitForEvent('download');
    await app.button('Export as CSV').click();
    expect(await readFile(await (await download).path(), 'utf8')).toMatch(/^start_seconds,.*\r\n\d/);

    await app.button('Menu').click();
    for (const name of ['View', 'Theme']) await app.page.getByRole('menuitem', { name, exact: true }).click();
    await app.page.keyboard.press('d');
    await app.page.keyboard.press('Enter');
    await expect(app.view('NVIC')).toHaveCSS('background-color', 'rgb(27, 32, 40)');

    const second = await open();
    await expect(second.view('NVIC')).toHaveCSS('background-color', 'rgb(27, 32, 40)');
    await expect(second.terminal).toHaveText('uploaded');
    await expect(app.messages).toContainText('open in another tab');
    expect([...app.errors, ...second.errors]).toEqual([]);
  } finally {
    await browser.close();
    await server.close();
  }
});
