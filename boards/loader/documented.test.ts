import { expect, it } from 'vitest';
import boardsPage from '../../docs/boards.md?raw';
import sandboxPage from '../../docs/sandbox.md?raw';
import stm32Page from '../../docs/stm32.md?raw';
import { hex } from '../../emulator/hex';
import { describePeripherals, MODELS } from '../peripherals/catalogue';
import { filesOf } from '../testing/board-text';
import { builtInBoard } from './built-in';
import { loadBoard } from './load-board';

it('loads the board files in the manual', () => {
  const samples = [...(boardsPage + stm32Page).matchAll(/```yaml\r?\n(.*?)```/gs)].map(([, text]) => text);
  const names = samples.map((text) => loadBoard('sample.yaml', filesOf({ 'sample.yaml': text })).name);
  expect(names).toEqual(['my-board', 'big-sandbox', 'weather-station', 'two-controllers', 'my-logger']);
});

it.each([...MODELS.keys()])('has the model %s in the manual', (model) =>
  expect(boardsPage + stm32Page).toContain(`\`${model}\``),
);

it.each(describePeripherals(builtInBoard('sandbox')))('has $name where the manual says', ({ name, base, irqs }) => {
  const cells =
    sandboxPage
      .split('\n')
      .find((line) => line.startsWith(`| \`${hex(base)}\``))
      ?.split('|') ?? [];
  expect(cells[2].trim()).toBe(`\`${name}\``);
  expect(cells[4].match(/\d+/g)?.map(Number) ?? []).toEqual(irqs.map(({ irq }) => irq));
});
