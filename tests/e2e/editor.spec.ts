import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { temporaryFolder } from '../support/folders';
import { needsElectron, test } from './electron';

needsElectron('The editor');

const source = '#include "device.h"\n/* 5 µs */\nint main(void) {\n    for (;;) {\n        __NOP();\n    }\n}\n';
const legacy = (text: string) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1');
const folder = temporaryFolder({
  'tailchain.yaml': 'format: 1\nboard: board.yaml\n',
  'board.yaml': 'format: 1\nname: mine\nextends: nucleo-f401re\n',
  'main.c': legacy(source),
  'notes.txt': 'one\n',
});
const at = (name: string) => path.join(folder, name);

test.use({ openAtStart: folder });

test('edits a project, and loses nothing', async ({ app, desktop }) => {
  const { page } = app;
  const { keyboard } = page;
  const editor = app.view('Editor');
  const text = editor.getByRole('textbox', { name: /^Source of/ });
  const bar = editor.getByRole('alert');
  const tab = (name: string) => editor.getByRole('tab', { name, exact: true });
  const place = page.getByRole('button', { name: /^Ln \d/ });
  async function open(name: string) {
    await app.view('Files').getByText(name, { exact: true }).click();
    await expect(text).toHaveAccessibleName(`Source of ${name}`);
    await text.click();
    await keyboard.press('Control+End');
  }

  await test.step('completes a register, and saves in the format that the file had', async () => {
    await expect(tab('main.c')).toBeVisible();
    await text.click();
    await keyboard.press('Control+G');
    await expect(editor.getByRole('textbox', { name: /Go to line/ })).toBeFocused();
    await keyboard.press('Control+A');
    await keyboard.type('4\n');
    await keyboard.press('End');
    await keyboard.type('\nGPIOA->OD');
    await expect(page.getByRole('option', { name: /^ODR/, selected: true })).toBeVisible();
    await page.getByRole('option', { name: /^ODR/ }).click();
    await keyboard.type(' = lit;');
    await expect(place).toHaveText('Ln 5, Col 26 · Windows-1252 · CRLF');
    await expect(tab('main.c, unsaved')).toBeVisible();
    await keyboard.press('Control+S');
    await expect(tab('main.c')).toBeVisible();
    expect(readFileSync(at('main.c'))).toEqual(legacy(source.replace('(;;) {', '(;;) {\n        GPIOA->ODR = lit;')));
  });

  await test.step('marks a compile error, and moves the mark with the text', async () => {
    await app.button('Build').click();
    await expect(editor.locator('.cm-problem')).toContainText("undeclared identifier 'lit'");
    await text.click();
    await keyboard.press('Control+Home');
    await keyboard.press('Enter');
    await expect(editor.locator('.cm-lintRange-error')).toHaveText('lit');
  });

  await test.step('checks and previews the board file', async () => {
    await open('board.yaml');
    await keyboard.insertText('parts: [{ name: LAMP, type: led, pin: PB5 }]');
    await expect(app.view('Board')).toContainText('Preview');
    await expect(app.view('Board')).toContainText('LAMP');
    await keyboard.insertText('\nconsol: USART2');
    await expect(editor.locator('.cm-lintRange-error')).toHaveText('consol');
    await tab('board.yaml, unsaved').click({ button: 'middle' });
    await app.button('Do not save').click();
    await expect(app.view('Board')).not.toContainText('LAMP');
  });

  await test.step("keeps each tab's history, and leaves a field and the console their keys", async () => {
    await open('notes.txt');
    await keyboard.press('Control+Tab');
    await expect(text).toHaveAccessibleName('Source of main.c');
    await keyboard.press('Control+F');
    const find = editor.getByRole('textbox', { name: 'Find' });
    await expect(find).toBeFocused();
    await keyboard.type('x');
    await keyboard.press('Control+Z');
    await expect(find).toHaveValue('');
    await expect(tab('main.c, unsaved')).toBeVisible();
    await keyboard.press('Escape');
    await keyboard.press('Control+Z');
    await expect(tab('main.c')).toBeVisible();
    await page.getByRole('tab', { name: 'Console', exact: true }).click();
    await app.view('Console').locator('.xterm').click();
    await keyboard.press('Control+W');
    await expect(tab('main.c')).toBeVisible();
    await tab('notes.txt').click();
  });

  await test.step('reloads a clean file, and asks about an edited one', async () => {
    writeFileSync(at('notes.txt'), 'two\n');
    await expect(text).toHaveText('two');
    await keyboard.press('Control+End');
    await keyboard.type('mine');
    writeFileSync(at('notes.txt'), 'three\n');
    await keyboard.press('Control+S');
    await expect(bar).toContainText('notes.txt has changed on disk');
    await app.button('Take theirs').click();
    await expect(text).toHaveText('three');
    await keyboard.press('Control+Z');
    await expect(text).toHaveText('twomine');
    expect(readFileSync(at('notes.txt'), 'utf8')).toBe('three\n');
  });

  await test.step('brings unsaved edits back after a quit, and checks them against the disk', async () => {
    await keyboard.press('Control+End');
    await keyboard.type('!');
    await desktop.quit();
    rmSync(at('notes.txt'));
    const again = await desktop.relaunch(folder);
    await expect(again.view('Editor').getByRole('textbox')).toHaveText('twomine!');
    await expect(again.button('Ln 2, Col 6')).toBeVisible();
    await expect(again.view('Editor').getByRole('alert')).toContainText('notes.txt has been deleted');
    await again.button('Keep mine').click();
    await again.page.keyboard.type('?');
  });

  await test.step('and after a crash', async () => {
    const backups = path.join(desktop.dataFolder, 'unsaved');
    const backup = readdirSync(backups).find((name) => name.endsWith('.json'))!;
    await expect.poll(() => readFileSync(path.join(backups, backup), 'utf8')).toContain('mine!?');
    await desktop.kill();
    const again = await desktop.relaunch(folder);
    await expect(again.page.getByRole('tab', { name: 'notes.txt, unsaved' })).toBeVisible();
    await again.page.keyboard.press('Control+Shift+S');
    await expect.poll(() => readdirSync(backups)).toEqual([]);
    expect(readFileSync(at('notes.txt'), 'utf8')).toBe('two\nmine!?');
  });
});
