import { readFileSync } from 'node:fs';
import path from 'node:path';
import { type ElectronApplication, expect, type Locator } from '@playwright/test';
import { temporaryFolder } from '../support/folders';
import { answerSaveDialog, needsElectron, test } from './electron';
import { expectToChange, pixelsOf } from './window';

needsElectron('The STM32 boards');

const saved = temporaryFolder();

/** Presses a button, stands in for the user at the save dialog, and gives the text once it holds `expected`. */
async function save(electronApp: ElectronApplication, button: Locator, name: string, expected: string) {
  const filePath = path.join(saved, name);
  await answerSaveDialog(electronApp, filePath);
  await button.click();
  await expect(() => expect(readFileSync(filePath, 'utf8')).toContain(expected)).toPass();
  return readFileSync(filePath, 'utf8');
}

/** Tries to close the window, answers Cancel, and gives what the question said. */
function closeAndCancel(electronApp: ElectronApplication): Promise<string | undefined> {
  return electronApp.evaluate(
    ({ BrowserWindow, dialog }) =>
      new Promise<string | undefined>((resolve) => {
        dialog.showMessageBoxSync = (...args: unknown[]) => {
          resolve((args.at(-1) as { detail?: string }).detail);
          return 0;
        };
        BrowserWindow.getAllWindows()[0].close();
      }),
  );
}

test('a Nucleo’s header drives a pin, probes another, and its registers take edits', async ({ app, electronApp }) => {
  const { page } = app;
  const pin = (name: string) =>
    page.getByRole('toolbar', { name: /^CN(7|10)$/ }).getByRole('button', { name: new RegExp(`^${name} `) });
  await app.openExample('breathing');
  await pin('PC13').click();
  await page.getByRole('menuitemradio', { name: 'Drive low' }).click();
  await expect(app.terminal).toContainText('A breath takes 1200 ms');
  await pin('PC13').hover();
  await expect(app.view('Board').getByRole('tooltip')).toContainText(/PC13 low.*Input.*You hold it low/s);

  await pin('PA5').click();
  await page.getByRole('menuitem', { name: 'Show in the analyser' }).click();
  const measurement = page.getByLabel('PA5 measurement');
  await expect(measurement).toContainText(/Period 1 ms\s+Frequency 1 kHz/);

  await page.getByRole('tab', { name: 'Peripherals' }).click();
  await app.button('TIM2').click();
  await app.edit('TIM2.DIER', '0');
  await app.edit('TIM2.CCR1', '250');
  await app.button('PSC').click();
  await app.edit('TIM2.PSC.PSC', '41');
  await expect(measurement).toContainText(/Frequency 2 kHz\s+Duty 25.0%/);

  await app.button('Pause').click();
  await expect(app.runState).toHaveText('Paused, asleep until an input');
  const analyser = app.view('Logic analyser');
  const ruler = analyser.getByTitle('Drag here to measure');
  // Each point of the ruler is within reach of an edge, and the edges lie on a grid of a quarter period.
  const quarterPeriod = 10_500;
  await expect(async () => {
    await ruler.dragTo(ruler, { sourcePosition: { x: 401, y: 9 }, targetPosition: { x: 452, y: 9 } });
    const reading = await analyser.getByLabel('Between the cursors').innerText();
    expect(parseInt(reading.replaceAll(',', '')) % quarterPeriod).toBe(0);
  }).toPass();
  await save(electronApp, app.button('VCD'), 'pins.vcd', '$var wire 1 a PA5 $end');
});

test('parts are added, worked, saved, opened again and removed', async ({ app, electronApp }) => {
  const board = app.view('Board');
  await app.openExample('thermometer');
  await board.getByRole('slider', { name: 'TEMP temperature' }).press('End');
  await expect(app.terminal).toContainText('125.0 C');
  await expectToChange(() => pixelsOf(board.getByRole('img', { name: 'OLED' })));

  await app.button('Add part').click();
  await app.menu('Part').selectOption('button');
  await app.menu('Pin').selectOption('PC13');
  await app.button('Add').click();
  await expect(board.getByRole('alert')).toHaveText('BTN1 and B1 both drive PC13');
  await app.menu('Pin').selectOption('PC2');
  await app.button('Add').click();
  await app.button('BTN1').click({ modifiers: ['Shift'] });
  await expect(app.button('PC2 high')).toBeVisible();

  // An example is a project, so its parts are on the disk already.
  await app.openExample('spirit-level');
  await board.getByRole('slider', { name: 'U5 tilt' }).press('ArrowUp');
  await expect(board.getByRole('meter', { name: 'LD5' })).toHaveAttribute('aria-valuenow', '9');
  await app.menu('Example').selectOption('thermometer');
  await expect(app.button('BTN1')).toBeVisible();
  const text = await save(electronApp, app.button('Save board'), 'mine.yaml', 'name: BTN1');

  await app.openExample('breathing');
  await app.drop('mine.yaml', text);
  await app.button('Remove BTN1').click();
  await expect(app.button('BTN1')).toBeHidden();
  await expect(board.getByRole('img', { name: 'OLED' })).toBeVisible();
  expect(await closeAndCancel(electronApp)).toContain('Not saved: mine (edited).');

  await app.menu('Board').selectOption('nucleo-f401re');
  await expect(board.getByRole('img', { name: 'OLED' })).toBeHidden();
  await app.menu('Board').selectOption({ label: 'mine (edited)' });
  await expect(board.getByRole('img', { name: 'OLED' })).toBeVisible();
});
