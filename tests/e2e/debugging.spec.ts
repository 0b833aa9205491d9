import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import path from 'node:path';
import { expect } from '@playwright/test';
import { root, temporaryFolder } from '../support/folders';
import { needsElectron, test } from './electron';

needsElectron('Debugging');

const source = readFileSync(path.join(root, 'tests/window/firmware/counting.c'), 'utf8');
const lineOf = (mark: string) => source.split('\n').findIndex((line) => line.includes(`[${mark}]`)) + 1;
const project = temporaryFolder({
  'tailchain.yaml': 'format: 1\nboard: sandbox\noptimisation: O0\n',
  'main.c': source,
});
test.use({ openAtStart: project });

test('a crash is explained, and breakpoints and rewinding lead to its cause', async ({ app }) => {
  const { page } = app;
  const { keyboard } = page;
  const why = page.getByRole('status', { name: 'Why it stopped' });
  const current = app.view('Editor').locator('.cm-current-frame');
  const line = (mark: string) => app.view('Editor').locator('.cm-line', { hasText: `[${mark}]` });
  const pressTo = async (key: string, mark: string) => {
    await keyboard.press(key);
    await expect(current).toContainText(`[${mark}]`);
  };

  await test.step('the fault', async () => {
    const fault = app.view('Fault').getByRole('article', { name: 'Wild pointer' });
    await expect(fault).toContainText('a write to 0x30000000');
    await expect(fault).toContainText(new RegExp(`IMPRECISERR.*The store\\s*main main.c:${lineOf('crash')}`, 's'));
    await expect(why).toHaveText('At a fault: HardFault');
    await expect(app.view('Editor').locator('.cm-blamed')).toContainText('[crash]');
    await app.button('Go back to before it').click();
    await expect(current).toContainText('[crash]');
    await expect(app.view('Fault')).toContainText('has gone back to before this fault');
  });

  await test.step('backwards to a breakpoint, and steps both ways', async () => {
    await line('no code').click();
    await keyboard.press('F9');
    await pressTo('Shift+F7', 'call');
    await app.showTab('Console');
    await expect(app.terminal).toHaveText('1 5 14 30 55');
    await pressTo('F11', 'square');
    await app.view('Call stack').getByRole('button', { name: /^main/ }).click();
    await expect(app.view('Editor').locator('.cm-caller-frame')).toContainText('[call]');
    await pressTo('Shift+F11', 'call');
    await pressTo('F10', 'inline call');
    await pressTo('F7', 'call');
  });

  await test.step('a condition', async () => {
    await keyboard.press('Shift+F9');
    await page.getByRole('textbox', { name: 'Condition' }).fill('round ==');
    await keyboard.press('Enter');
    await expect(page.getByRole('dialog').getByRole('alert')).toBeVisible();
    await keyboard.type(' 3\n');
    await expect(page.getByRole('dialog')).toBeHidden();
    await pressTo('Shift+F7', 'call');
    await expect(app.terminal).toHaveText('1 5');
  });

  await test.step('a watchpoint', async () => {
    await app.showTab('Breakpoints');
    await expect(app.view('Breakpoints')).toContainText(`Moved from line ${lineOf('no code')}`);
    await app.button('Add watchpoint…').click();
    await keyboard.type('total\n');
    await expect(app.view('Breakpoints')).toContainText('Written: 4 B at 0x2000');
    await keyboard.press('F5');
    await expect(app.view('Call stack')).toContainText(/total was written\s*5 → 14/);
    await app.showTab('Breakpoints');
    await page.getByRole('checkbox', { name: 'Enable total' }).uncheck();
  });

  await test.step('a moment on a chart', async () => {
    const cycles = await app.cycles();
    await page.getByRole('application', { name: 'Performance over time' }).click();
    await page.getByRole('button', { name: /^Go back to \d/ }).click();
    await expect(why).toHaveText('Gone back');
    expect(await app.cycles()).toBeLessThan(0.6 * cycles);
    await expect(app.terminal).not.toContainText('5');
  });

  await test.step('an edit and a rebuild', async () => {
    await page.getByRole('tab', { name: 'main.c' }).click();
    await app.view('Editor').getByRole('textbox').press('Control+Home');
    await keyboard.type('\n\n');
    await line('top').click();
    const gutter = (await app.view('Editor').locator('.cm-breakpoints').boundingBox())!;
    await page.mouse.click(gutter.x + gutter.width / 2, (await line('top').boundingBox())!.y + 8);
    await pressTo('F5', 'top');
    await pressTo('F5', 'call');
    await app.showTab('Breakpoints');
    await expect(app.view('Breakpoints').getByRole('listitem')).toHaveText([
      new RegExp(`main.c:${lineOf('call') + 2}.*If round == 3`, 's'),
      /total/,
      new RegExp(`main.c:${lineOf('top') + 2}`),
    ]);
  });

  await test.step('the GDB switch', async () => {
    const holder = createServer().listen(0, '127.0.0.1');
    await once(holder, 'listening');
    const { port } = holder.address() as AddressInfo;
    const reading = app.button('GDB server');
    await expect(reading).toHaveText('GDB off');
    await reading.click();
    await page.getByRole('spinbutton', { name: 'Port' }).fill(String(port));
    await reading.click();
    await app.command('Serve GDB');
    await expect(app.messages).toContainText(`127.0.0.1:${port}: that port is in use`);
    await once(holder.close(), 'close');
    await reading.click();
    await page.getByRole('switch', { name: 'Serve GDB' }).uncheck();
    await page.getByRole('switch', { name: 'Serve GDB' }).check();
    await expect(reading).toHaveText(`GDB :${port}`);
    await expect(app.messages).toHaveText('');
  });
});
