import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { programs } from '../../main/runner/testing/programs';
import { temporaryFolder } from '../support/folders';
import { needsElectron, test } from './electron';
import { expectToChange } from './window';

needsElectron('Unruly firmware');

const markup = '<u class=made>\x1b[2J';
/** No compiler takes the markup for a name, so it replaces this in the ELF. */
const standIn = 'm'.repeat(markup.length);
const source = `
  #include <stdio.h>
  #include "device.h"
  #line 1 "${standIn}.c"
  volatile struct { int ${standIn}; } ${standIn}_count;
  __attribute__((noinline)) void ${standIn}(void) {
    if (BUTTONS->IN) *(volatile int *)0x30000000 = 1;
    ${standIn}_count.${standIn}++;
  }
  void SysTick_Handler(void) { ${standIn}(); }
  int main(void) {
    SysTick_Config(100);
    for (;;) puts("<u class=made>\\33]0;title\\7\\33]8;;file:///\\7link\\33]8;;\\7");
  }`;
const project = temporaryFolder({
  'main.c': source,
  'tailchain.yaml': 'format: 1\nboard: sandbox\noptimisation: O0\n',
});
test.use({ openAtStart: project });

test('in a storm and a flood every view answers, and shows names and output as text', async ({ app }) => {
  const { page } = app;
  const elf = readFileSync(path.join(project, 'build/firmware.elf'), 'latin1');
  await app.load('<u class=made>.elf', Buffer.from(elf.replaceAll(standIn, markup), 'latin1'));
  await app.menu('Speed').selectOption('Flat out');
  await expect(app.terminal).toContainText('<u class=made>link');
  for (const name of ['Timeline', 'Profile', 'Variables']) await app.showTab(name);
  await expectToChange(() => app.exception('SysTick').innerText());

  await app.button('BTN0').click();
  await expect(app.view('Fault')).toContainText('<u class=made>?[2J <u class=made>?[2J.c:3');
  await app.view('Fault').getByRole('button', { name: /^<u/ }).first().click();
  for (const name of ['Call stack', 'Disassembly', 'Profile', 'Variables']) {
    await app.showTab(name);
    await expect(app.view(name)).toContainText('<u class=made>');
  }
  await app.showTab('Console');
  await expect(app.terminal).toContainText('<u class=made>?[2J');
  await expect(page.locator('.made')).toHaveCount(0);
  await app.expectLoaded('<u class=made>.elf');

  await app.load('flood.elf', programs.flood());
  await expect(app.terminal).toContainText('All work and no play');
  await app.pause();
  await app.load('quiet.elf', programs.print('quiet now'));
  await expect(app.terminal).toHaveText('quiet now');
  await expect(app.runState).toHaveText('Asleep until an input');
});
