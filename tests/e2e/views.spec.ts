import { expect } from '@playwright/test';
import { programs } from '../../main/runner/testing/programs';
import { needsElectron, test, testOnDemo } from './electron';

needsElectron('The four views');

testOnDemo('Board: buttons, the knob and switches reach the firmware, and LEDs dim', async ({ app }) => {
  const board = app.view('Board');
  await expect(board.getByRole('meter', { name: 'LED3' })).toHaveAttribute('aria-valuenow', /^[2-7]\d$/);

  await app.button('BTN2').click();
  await expect(app.terminal).toContainText('BTN2:');
  await app.button('BTN1').press('Space');
  await expect(app.terminal).toContainText('BTN1:');
  await app.button('BTN0').click({ modifiers: ['Shift'] });
  await expect(app.terminal).toContainText('BTN0:');
  await expect(app.button('BTN0')).toHaveAttribute('aria-pressed', 'true');

  // The demo shows the ADC's reading for a moment after it changes. These are the segments of 4095.
  await app.menu('Speed').selectOption('1/2 speed');
  const knob = board.getByRole('slider', { name: 'KNOB' });
  await knob.press('End');
  await expect(board.getByRole('img', { name: 'DIGITS: segments 0x66 0x3F 0x6F 0x6D' })).toBeVisible();
  const { height } = (await knob.boundingBox())!;
  await knob.click({ position: { x: 4, y: height * 0.41 } });
  await expect(knob).toHaveAttribute('aria-valuenow', /^1[5-8]$/);

  await board.getByRole('switch', { name: 'SW1' }).click();
  await expect(app.exception('timer0')).toContainText('Waits: not enabled');
});

test('NVIC: enable, pend and reprioritise, with nesting and reasons', async ({ app }) => {
  // A handler that only loops is taken for a missing one.
  await app.command('Pause at faults');
  await app.load('stuck.elf', programs.stuckHandlers());
  await expect(app.view('NVIC')).toContainText('has set up no interrupt');
  await app.button('All').click();
  const priority = app.page.getByLabel('Priority of timer0', { exact: true });
  await priority.fill('64');
  await priority.press('Enter');
  await expect(app.view('NVIC').getByRole('rowheader').last()).toHaveText('timer0');
  await expect(priority).toBeFocused();
  await priority.fill('999');
  await priority.press('Enter');
  await expect(priority).toHaveValue('64');

  await app.button('Pend timer0').click();
  await expect(app.exception('timer0')).toContainText('Waits: not enabled');
  await app.page.getByRole('switch', { name: 'Enable timer0' }).click();
  await expect(app.exception('timer0')).toContainText('Running');

  await app.button('Pend SysTick').click();
  await expect(app.exception('timer0')).toContainText('Preempted by SysTick');
  await app.button('Pend PendSV').click();
  await expect(app.exception('PendSV')).toContainText('Waits: SysTick is active');
  const nesting = app.page.getByRole('list', { name: 'Nesting stack' }).getByRole('listitem');
  await expect(nesting).toHaveText(['Thread', 'timer0', 'SysTick']);
  await app.button('In use').click();
  await expect(app.view('NVIC').getByRole('rowheader')).toHaveText(['PendSV', 'SysTick', 'timer0']);
});

test('NVIC: PRIMASK and BASEPRI draw their lines', async ({ app }) => {
  await app.load('masked.elf', programs.masked());
  await app.button('All').click();
  await expect(app.exception('MemManage').locator('mark')).toHaveText('PRIMASK');
  await app.button('Pend PendSV').click();
  await expect(app.exception('PendSV')).toContainText('Masked by PRIMASK');

  await app.openExample('buttons');
  await app.page.getByRole('switch', { name: 'SW0' }).click();
  await expect(app.exception('IRQ 12').locator('mark')).toHaveText('BASEPRI 0x30');
  await app.button('BTN3').click();
  await expect(app.exception('IRQ 13')).toContainText('Masked by BASEPRI');
});

test('FPU: edits, formats, highlights, fields, flags and lazy stacking', async ({ app }) => {
  const fpu = app.view('FPU');
  await app.load('adder.elf', programs.adder());
  await app.register('S0').dblclick();
  await expect(fpu.getByRole('textbox')).toHaveCount(0);
  await app.rewind();
  await expect(fpu).toContainText('CPACR denies access');
  await app.step(6);

  await app.edit('S0', 'one');
  await expect(fpu.getByRole('textbox')).toHaveAttribute('aria-invalid', 'true');
  await app.page.keyboard.press('Escape');
  await app.edit('S0', '0.1');
  await app.edit('S1', '0x40400000');
  await expect(app.register('S1')).toHaveText('3.0');
  await app.step();
  await expect(app.register('S1')).toHaveText('3.1');
  await expect(app.register('S1')).toHaveClass(/changed/);
  await expect(app.register('S0')).not.toHaveClass(/changed/);

  await expect(fpu.getByRole('group', { name: 'exponent' })).toContainText('128 → 1');
  await app.button('Bit 31').click();
  await expect(app.register('S1')).toHaveText('-3.1');
  await app.button('Hex').click();
  await expect(app.register('S0')).toHaveText('0x3DCCCCCD');
  await app.button('D0').click();
  await expect(app.register('D0 in hex')).toHaveText('0xC04666663DCCCCCD');

  await expect(app.button('IXC')).toHaveAttribute('aria-pressed', 'true');
  await app.button('IXC').click();
  await expect(app.button('IXC')).toHaveAttribute('aria-pressed', 'false');
  await app.menu('Rounding mode').selectOption('RZ');
  await expect(fpu.getByText('FPSCR')).toHaveAttribute('title', '0x00C00000');

  await app.button('All').click();
  await app.button('Pend PendSV').click();
  await app.step();
  await expect(fpu).toContainText('Lazy save pending at 0x2000');
  await expect(fpu.getByRole('img', { name: 'LSPACT set' })).toBeVisible();
});

test('Performance: causes, their toggles and the time span', async ({ app }) => {
  const performance = app.view('Performance');
  const cause = (name: string) => performance.getByRole('button', { name });
  await app.load('sleeper.elf', programs.sleeper());
  await expect(cause('Sleep')).toContainText('100%');
  await app.menu('Time span').selectOption('Whole run');
  await cause('Sleep').click();
  await expect(cause('First cycle')).toContainText(/[1-9]\d+%/);

  await app.load('counter.elf', programs.counter());
  await app.rewind();
  await expect(performance).toContainText('No cycle has passed yet');
  await app.step(4);
  await expect(performance).toContainText('4 instructions');
  await expect(performance).toContainText(`mean ${((await app.cycles()) / 4).toFixed(2)}`);
});
