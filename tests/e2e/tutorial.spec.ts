import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { Page } from '../docs/manual';
import { runCli } from '../support/cli';
import { temporaryFolder } from '../support/folders';
import { answerFileDialog, needsElectron, testOnDemo as test } from './electron';

needsElectron('The tutorial');

const tutorial = new Page('docs/tutorial.md');
const [oldLine, newLine] = tutorial.samplesIn('c')[0].text.trim().split(/\n\s*/);
const [{ text: scenario }] = tutorial.samplesIn('yaml');

test('the tutorial holds, step by step', async ({ app, electronApp }) => {
  const { page } = app;
  const { keyboard } = page;
  const place = temporaryFolder();
  const line = (code: string) => app.view('Editor').locator('.cm-line', { hasText: code });
  const nextLine = app.view('Editor').locator('.cm-current-frame');
  const why = page.getByRole('status', { name: 'Why it stopped' });
  const position = () =>
    app
      .view('Variables')
      .getByRole('treeitem', { name: /^position = / })
      .innerText();
  const light = () => app.view('Board').locator('[role=meter][aria-valuenow="100"]').getAttribute('aria-label');
  const profiled = (name: string) => app.view('Profile').getByRole('rowheader', { name });

  await test.step('Make a project', async () => {
    await keyboard.press('Control+Shift+n');
    await app.menu('Start from').selectOption({ label: 'Blinky' });
    await answerFileDialog(electronApp, place);
    await app.button('Change…').click();
    await expect(page.getByRole('status', { name: 'Place' })).toHaveText(place);
    await app.button('Create').click();
    await expect(app.button('Project')).toHaveText('my-blinky');
    await expect(line(oldLine)).toBeVisible();
  });

  await test.step('Change it', async () => {
    await line(oldLine).click();
    await keyboard.press('End');
    await keyboard.type(`\n${newLine}`);
    await keyboard.press('F5');
    await expect(app.view('Board').getByRole('img', { name: /^DIGITS.*0x[1-7]/ })).toBeVisible();
  });

  await test.step('Stop at a breakpoint, and step back', async () => {
    await keyboard.press('F9');
    await expect(why).toHaveText('At a breakpoint');
    await expect(nextLine).toContainText(newLine);
    await expect(app.view('Call stack').getByText('main.c:')).toHaveCount(1);
    await app.showTab('Variables');
    const first = (await position()).at(-1);
    await expect.poll(light).toBe(`LED${first}`);
    await keyboard.press('F5');
    await expect.poll(async () => (await position()).at(-1)).not.toBe(first);
    await expect.poll(light).not.toBe(`LED${first}`);

    await keyboard.press('F7');
    await expect(nextLine).toContainText(oldLine);
    await expect.poll(light).toBe(`LED${first}`);
    await keyboard.press('F10');
    await expect(nextLine).toContainText(newLine);
    await keyboard.press('Shift+F7');
    await expect.poll(async () => (await position()).at(-1)).toBe(first);

    await line(newLine).click();
    await keyboard.press('F9');
    await keyboard.press('F5');
    await expect(app.runState).toHaveText('Running');
  });

  await test.step('See where the cycles go', async () => {
    await app.showTab('Profile');
    await expect(profiled('__aeabi_dmul')).toBeVisible();
    await line(newLine).click();
    for (const key of ['End', 'ArrowLeft', 'f', 'F5']) await keyboard.press(key);
    await expect(profiled('__aeabi_dmul')).toBeHidden();
    await expect(profiled('SysTick_Handler')).toBeVisible();
    await expect(profiled('__aeabi_d2uiz')).toBeHidden();
  });

  await test.step('Test it with no window', async () => {
    await app.showTab('Files');
    await app.button('New file').click();
    await keyboard.type('sweep.yaml\n');
    await expect(app.view('Editor').getByRole('tab', { name: 'sweep.yaml' })).toBeVisible();
    await app.view('Editor').getByRole('textbox').click();
    await keyboard.insertText(scenario);
    await keyboard.press('Control+s');
    const project = path.join(place, 'my-blinky');
    const file = path.join(project, 'sweep.yaml');
    await expect.poll(() => readFileSync(file, 'utf8')).toBe(scenario);
    expect(await runCli(['run', project, '--scenario', file])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('4 passed'),
    });
  });
});
