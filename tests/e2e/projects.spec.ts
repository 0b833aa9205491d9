import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { programs } from '../../main/runner/testing/programs';
import { temporaryFolder } from '../support/folders';
import { answerFileDialog, answerQuestions, needsElectron, test } from './electron';

needsElectron('Projects');

test('a project is made, put right, searched and tidied; a Makefile’s folder is set up; all is found again', async ({
  app,
  desktop,
  electronApp,
}) => {
  const { page } = app;
  const { keyboard } = page;
  const entry = (name: string) => app.view('Files').getByRole('treeitem', { name, exact: true });
  const fromMenu = async (name: string) => {
    await app.button('Project').click();
    await page.getByRole('menuitem', { name }).click();
  };
  const place = temporaryFolder();
  const inProject = (name: string) => path.join(place, 'mon été', name);

  await test.step('a new project runs at once', async () => {
    await fromMenu('New project');
    await answerFileDialog(electronApp, place);
    await app.button('Change…').click();
    await expect(page.getByRole('status', { name: 'Place' })).toHaveText(place);
    await page.getByRole('textbox', { name: 'Name' }).fill('mon été');
    await keyboard.press('Enter');
    await expect(app.terminal).toContainText('Hello from a Cortex-M4F');
    await expect(app.view('Files').getByRole('meter')).toHaveText([/Flash/, /RAM/]);
  });

  await test.step('an error leads to its line, and Run builds the cure', async () => {
    await keyboard.press('Control+p');
    await keyboard.type('mai:7');
    await keyboard.press('Enter');
    await expect(app.view('Editor').getByRole('textbox')).toBeFocused();
    await keyboard.press('Home');
    await keyboard.insertText('puts(cure);');
    await keyboard.press('Control+Shift+b');
    await app
      .view('Problems')
      .getByRole('button', { name: /undeclared identifier 'cure' main\.c:7:/ })
      .click();
    await expect(app.view('Editor').getByRole('textbox')).toBeFocused();
    await keyboard.press('Control+Shift+ArrowRight');
    await keyboard.insertText('"Cured"');
    await keyboard.press('F5');
    await expect(app.terminal).toContainText('Cured');
  });

  await test.step('the tree is worked from the keyboard', async () => {
    await app.button('New folder').click();
    await keyboard.type('lib\n');
    await expect(entry('lib')).toBeFocused();
    await keyboard.press('Control+n');
    await page.getByRole('textbox', { name: 'Name of the new file' }).fill('a.h');
    await keyboard.press('Enter');
    await expect(app.view('Editor').getByRole('tab', { name: 'a.h' })).toBeVisible();
    await entry('lib').press('ArrowRight');
    await expect(entry('a.h')).toBeFocused();
    await keyboard.press('F2');
    await keyboard.type('b\n');
    await expect(entry('b.h')).toBeFocused();
    expect(existsSync(inProject('lib/b.h'))).toBe(true);
    for (const key of ['ArrowLeft', 'Delete']) await keyboard.press(key);
    await page.getByRole('dialog', { name: 'Delete lib?' }).getByRole('button', { name: 'Delete' }).click();
    await expect(entry('lib')).toBeHidden();
    expect(existsSync(inProject('lib'))).toBe(false);

    await keyboard.press('Control+Shift+f');
    await expect(page.getByRole('textbox', { name: 'Search the project' })).toBeFocused();
    await keyboard.type('toolchain');
    await app.view('Search').getByRole('button', { name: 'toolchain: bundled' }).click();
    await expect(app.view('Editor')).toContainText('board: sandbox');
  });

  await test.step('a folder’s own command runs only once it is trusted', async () => {
    const folder = temporaryFolder({ Makefile: 'all: app.elf', 'seed.bin': programs.print('made my way') });
    const command = `"${process.execPath}" -e "fs.copyFileSync('seed.bin', 'app.elf')"`;
    await answerFileDialog(electronApp, folder);
    const asked = await answerQuestions(electronApp, false);
    await fromMenu('Open folder');
    await expect(page.getByRole('textbox', { name: 'Firmware' })).toHaveValue('app.elf');
    await page.getByRole('textbox', { name: 'Build command' }).fill(command);
    await app.button('Write tailchain.yaml').click();
    await expect(app.view('Problems')).toContainText('you have not trusted it');
    expect(await asked()).toEqual([expect.stringContaining(command)]);
    await answerQuestions(electronApp, true);
    await app.button('Build').click();
    await expect(app.terminal).toContainText('made my way');
  });

  await fromMenu('mon été');
  await app.menu('Board').selectOption('nucleo-f401re');
  await expect(app.terminal).toContainText('16.0 MHz');
  expect(readFileSync(inProject('tailchain.yaml'), 'utf8')).toContain('board: nucleo-f401re');
  const again = await desktop.relaunch();
  await expect(again.button('Project')).toHaveText('mon été');
  await expect(again.terminal).toContainText('Cured');
});
