import { expect } from '@playwright/test';
import { temporaryFolder } from '../support/folders';
import { answerFileDialog, needsElectron, test } from './electron';
import type { TailchainWindow } from './window';

needsElectron('From a new project to a crash');

const source = `#include <stdio.h>
#include "device.h"

struct tally { int presses; float share; struct { char name[8]; } owner; } tally = { .owner = { "Ada" } };
volatile int *volatile archive;

static void count(struct tally *kept) {
  kept->presses += step;
  kept->share = kept->presses / 4.0f;
  LEDS->OUT = kept->presses;
}

void BUTTONS_IRQHandler(void) {
  uint32_t pressed = BUTTONS->PENDING;
  BUTTONS->PENDING = pressed;
  if (pressed & 1) count(&tally);
  if (pressed & 2) *archive = tally.presses;
}

int main(void) {
  BUTTONS->RISE = 3;
  NVIC_EnableIRQ(BUTTONS_IRQn);
  puts("Press BTN0");
  for (;;) __WFI();
}
`;

const line = (app: TailchainWindow, code: string) => app.view('Editor').locator('.cm-line', { hasText: code });
const nextLine = (app: TailchainWindow) => app.view('Editor').locator('.cm-current-frame');
const value = (app: TailchainWindow, name: string | RegExp) =>
  app.page.getByRole('tree', { name: 'Watches' }).getByRole('treeitem', { name, exact: true });
const led = (app: TailchainWindow, name: string) => app.view('Board').getByRole('meter', { name });

test('a newcomer writes firmware, puts it right, debugs it, and comes back to it', async ({ app, desktop }) => {
  const { page } = app;
  const { keyboard } = page;
  const why = page.getByRole('status', { name: 'Why it stopped' });
  const editor = app.view('Editor').getByRole('textbox');

  await test.step('a new project runs at once', async () => {
    await app.button('Project').click();
    await page.getByRole('menuitem', { name: 'New project' }).click();
    const place = temporaryFolder();
    await answerFileDialog(desktop.electronApp, place);
    await app.button('Change…').click();
    await expect(page.getByRole('status', { name: 'Place' })).toHaveText(place);
    await page.getByRole('textbox', { name: 'Name' }).fill('mon été');
    await keyboard.press('Enter');
    await expect(app.terminal).toContainText('Hello from a Cortex-M4F');
    await expect(app.view('Files').getByRole('meter')).toHaveText([/Flash/, /RAM/]);
  });

  await test.step('a compile error leads to its place, and Run builds the cure', async () => {
    await line(app, 'Hello from').click();
    await keyboard.press('Control+a');
    await keyboard.insertText(source);
    await app.button('Run').click();
    await app
      .view('Problems')
      .getByRole('button', { name: /undeclared identifier 'step' main\.c:8:/ })
      .click();
    await expect(editor).toBeFocused();
    await expect(app.view('Editor').locator('.cm-lintRange-error')).toContainText('step');
    await keyboard.press('Control+Shift+ArrowRight');
    await keyboard.type('1');
    await keyboard.press('F5');
    await expect(app.terminal).toHaveText('Press BTN0');
    await expect(app.view('Editor').locator('.cm-lintRange-error')).toHaveCount(0);
  });

  await test.step('a button lights an LED', async () => {
    await expect(led(app, 'LED0')).toHaveAttribute('aria-valuenow', '0');
    await app.button('BTN0').click();
    await expect(led(app, 'LED0')).toHaveAttribute('aria-valuenow', '100');
  });

  await test.step('the next press comes to a breakpoint', async () => {
    await line(app, 'LEDS->OUT').click();
    await keyboard.press('F9');
    await app.button('BTN0').click();
    await expect(why).toHaveText('At a breakpoint');
    await expect(nextLine(app)).toContainText('LEDS->OUT');
    await expect(app.view('Call stack')).toContainText(
      /count.*BUTTONS_IRQHandler.*main\s*main\.c:24\s*(Reset_Handler|$)/s,
    );
  });

  await test.step('a struct is read', async () => {
    await app.showTab('Variables');
    await page.getByLabel('Add a watch', { exact: true }).fill('tally');
    await keyboard.press('Enter');
    await value(app, /^tally = /).click();
    await value(app, /^owner = /).click();
    for (const member of ['presses = 2', 'share = 0.5', 'name = "Ada"']) await expect(value(app, member)).toBeVisible();
  });

  await test.step('steps back undo the count', async () => {
    await app.button('Step back').click();
    await expect(nextLine(app)).toContainText('kept->share =');
    await expect(value(app, 'share = 0.25')).toBeVisible();
    await keyboard.press('F7');
    await expect(nextLine(app)).toContainText('kept->presses +=');
    await expect(value(app, 'presses = 1')).toBeVisible();
    await keyboard.press('F5');
    await expect(why).toHaveText('At a breakpoint');
    await keyboard.press('F5');
    await expect(led(app, 'LED1')).toHaveAttribute('aria-valuenow', '100');
  });

  await test.step('a crash is explained', async () => {
    await app.button('BTN1').click();
    const fault = app.view('Fault').getByRole('article', { name: 'Null pointer' });
    await expect(fault).toContainText(/write to 0x00000000.*BUTTONS_IRQHandler main\.c:17.*Likely cure/s);
    await expect(app.view('Editor').locator('.cm-blamed')).toContainText('*archive =');
  });

  await test.step('after a restart all is as it was left', async () => {
    await app.command('Theme: Dark');
    await line(app, 'for (;;)').click();
    await keyboard.press('End');
    await keyboard.type(' // not saved');

    const again = await desktop.relaunch();
    await expect(again.button('Project')).toHaveText('mon été');
    await expect(again.page.locator('html')).toHaveAttribute('data-theme', 'dark');
    await expect(line(again, 'for (;;)')).toContainText('// not saved');
    await expect(value(again, 'name = "Ada"')).toBeVisible();
    await expect(again.terminal).toHaveText('Press BTN0');
    await again.button('BTN0').click();
    await expect(nextLine(again)).toContainText('LEDS->OUT');
    await expect(value(again, 'presses = 1')).toBeVisible();
  });
});
