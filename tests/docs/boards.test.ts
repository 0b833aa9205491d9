import { expect, it } from 'vitest';
import { builtInBoard } from '../../boards';
import { describePeripherals, MODELS } from '../../boards/peripherals/catalogue';
import { hex } from '../../emulator/hex';
import { Page } from './manual';

const [boardsPage, stm32Page, sandboxPage] = ['boards', 'stm32', 'sandbox'].map(
  (name) => new Page(`docs/${name}.md`).prose,
);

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
