import { expect } from '@playwright/test';
import { programs } from '../../main/runner/testing/programs';
import { needsElectron, test, testOnDemo } from './electron';
import { expectToChange } from './window';

needsElectron('Run control');

test('the run is controlled by buttons, keys and the speed menu', async ({ app }) => {
  await test.step('pause, reset, step and run, with registers and disassembly in step', async () => {
    await app.load('counter.elf', programs.counter());
    await app.rewind();
    const current = app.view('Disassembly').locator('[aria-current=step]');
    await expect(current).toContainText(/main:.*00000100.*adds/s);

    await app.edit('R0', '41');
    await app.step();
    await expect(app.register('R0')).toHaveText('0x0000002A');
    await expect(app.register('PC')).toHaveText('0x00000102');
    await expect(current).toContainText('00000102');

    await app.page.getByLabel('Go to address').fill('180');
    await app.page.keyboard.press('Enter');
    await expect(app.view('Disassembly').getByText('handler:')).toBeInViewport();
    await app.button('Back to PC').click();
    await expect(current).toBeInViewport();

    await app.button('Run').click();
    await expectToChange(() => app.register('R0').innerText());
    await expect(app.button('Step instruction')).toBeDisabled();
  });

  await test.step('the keyboard does the same', async () => {
    await app.page.keyboard.press('F6');
    await expect(app.runState).toHaveText('Paused');
    await app.page.keyboard.press('Control+Shift+F5');
    await expect(app.register('PC')).toHaveText('0x00000100');
    await app.page.keyboard.press('F11');
    await expect(app.register('PC')).toHaveText('0x00000102');
    await app.page.keyboard.press('F5');
    await expect(app.runState).toHaveText('Running');
  });

  await test.step('every speed makes progress and can be paused', async () => {
    for (const speed of await app.menu('Speed').getByRole('option').allTextContents()) {
      await app.menu('Speed').selectOption(speed);
      await expect(app.menu('Speed')).toHaveValue(speed);
      await expectToChange(() => app.cycles());
    }
    await app.pause();
  });
});

testOnDemo('firmware takes input, exits and locks up', async ({ app }) => {
  await test.step('typing reaches the UART', async () => {
    await expect(app.terminal).toContainText('type here');
    await app.menu('Enter sends').selectOption('CR');
    await app.view('Console').locator('.xterm').click();
    await app.page.keyboard.type('echo\nagain');
    await expect(app.terminal.locator('> div', { hasText: /^again\s*$/ })).toBeVisible();
  });

  await test.step('firmware that waits for input says so, and gets a line', async () => {
    await app.menu('Enter sends').selectOption('LF');
    await app.load('successor.elf', programs.successor());
    await expect(app.runState).toHaveText('Waiting for input');
    await app.page.keyboard.type('HAX');
    await app.page.keyboard.press('Backspace');
    await app.page.keyboard.type('L\n');
    await expect(app.terminal).toContainText(/HAL\s*IBM/);
  });

  await test.step('an exit shows its status, and the output stays', async () => {
    await app.openExample('hello');
    await expect(app.runState).toHaveText('Exited with status 0');
    await expect(app.menu('Board')).toHaveValue('mps2-an386');
    await expect(app.terminal).toContainText('Hello, world!');
    await app.button('Clear console').click();
    await expect(app.terminal).not.toContainText('Hello');
    await app.button('Run').click();
    await expect(app.terminal).toContainText('Hello, world!');

    await app.load('three.elf', programs.exit(3));
    await expect(app.messages).toContainText('Exited with status 3');
  });

  await test.step('a lockup is explained', async () => {
    await app.page.setViewportSize({ width: 1280, height: 720 });
    await app.load('lockup.elf', programs.lockup());
    await expect(app.view('Fault')).toContainText('UNDEFINSTR');
    await expect(app.view('Fault').getByRole('definition').last()).toBeInViewport({ ratio: 1 });
    await app.button('Run').click();
    await expect(app.runState).toContainText('Locked up');
    await expect(app.view('Fault')).toContainText(/The core is locked up.*Lockup at cycle/s);
    await expect(app.messages).toHaveText('');
    await expect(app.button('Step over')).toBeDisabled();
    await app.button('Reset').click();
    await expect(app.runState).toHaveText('Paused');
    await expect(app.view('Fault')).toBeHidden();
  });
});
