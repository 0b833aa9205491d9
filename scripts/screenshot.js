// node scripts/screenshot.js: draws docs/images/window.png, the README's picture. It needs ImageMagick and a display.
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { _electron, expect } from '@playwright/test';
import { inRoot, root } from './paths.js';
import { prepare } from './prepare.js';
import { run } from './run.js';

const PICTURE = inRoot('docs/images/window.png');
const SIZE = { width: 1600, height: 960 };
/** Nine simulated seconds of the welcome demo: by then every scene is on the charts. */
const CYCLES = 9 * 48e6;
const SCROLL_TO_LOOP = 260;
const PATIENCE_MS = 300_000;

/** @param {import('@playwright/test').Page} page */
async function compose(page) {
  page.setDefaultTimeout(PATIENCE_MS);
  await page.setViewportSize(SIZE);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('treeitem', { name: 'scenes.c' }).click();
  await page.getByText('static void draw_julia_set').click();
  await page.mouse.wheel(0, SCROLL_TO_LOOP);
  const counter = page.getByTitle('Cycles since power-on', { exact: true });
  const cycles = async () => Number((await counter.innerText()).replace(/\D/g, ''));
  await expect.poll(cycles, { timeout: PATIENCE_MS, intervals: [50] }).toBeGreaterThan(CYCLES);
}

await prepare(['app', 'examples']);
const profile = mkdtempSync(path.join(tmpdir(), 'tailchain-'));
const app = await _electron.launch({
  executablePath: createRequire(import.meta.url)('electron'),
  // Text without coloured fringes scales and compresses better. Chromium's own sandbox refuses to start as root.
  args: [
    root,
    `--user-data-dir=${profile}`,
    '--disable-lcd-text',
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ],
  env: { ...process.env, TAILCHAIN_OPEN: '', TAILCHAIN_DATA: path.join(profile, 'data') },
});
try {
  const page = await app.firstWindow();
  await compose(page);
  await page.screenshot({ path: PICTURE });
} finally {
  await app.close();
  rmSync(profile, { recursive: true, force: true });
}
// A palette makes the file a quarter of the size.
await run('ImageMagick', ['mogrify', '-strip', '+dither', '-colors', '256', PICTURE]);
