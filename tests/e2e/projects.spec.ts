import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { programs } from '../../main/runner/testing/programs';
import { root, temporaryFolder } from '../support/folders';
import { answerFileDialog, answerQuestions, needsElectron, test } from './electron';

needsElectron('Projects');

const project = temporaryFolder({
  'tailchain.yaml': 'format: 1\nboard: sandbox\ntoolchain: bundled\n',
  'main.c': readFileSync(path.join(root, 'resources/template/main.c')),
});
const inProject = (name: string) => path.join(project, name);
test.use({ openAtStart: project });

test('a project is searched and tidied, and a Makefile’s folder is set up', async ({ app, electronApp }) => {
  const { page } = app;
  const { keyboard } = page;
  const entry = (name: string) => app.view('Files').getByRole('treeitem', { name, exact: true });
  const fromMenu = async (name: string) => {
    await app.button('Project').click();
    await page.getByRole('menuitem', { name }).click();
  };
  await expect(app.terminal).toContainText('Hello from a Cortex-M4F');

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

  await fromMenu(path.basename(project));
  await app.menu('Board').selectOption('nucleo-f401re');
  await expect(app.terminal).toContainText('16.0 MHz');
  expect(readFileSync(inProject('tailchain.yaml'), 'utf8')).toContain('board: nucleo-f401re');
});
