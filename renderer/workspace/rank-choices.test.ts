import { expect, it } from 'vitest';
import { rankChoices } from './rank-choices';

const choiceOf = (path: string) => {
  const cut = path.lastIndexOf('/') + 1;
  return { path, name: path.slice(cut), place: path.slice(0, cut) };
};
const ranked = (paths: string[], query: string) => rankChoices(paths.map(choiceOf), query).map(({ path }) => path);

it('puts a match in a file’s name before one in its folder’s, and takes either slash', () => {
  const paths = ['uart/gpio.c', 'hal/stm32_uart.c', 'uart.c', 'main.c'];
  expect(ranked(paths, 'UART')).toEqual(['uart.c', 'hal/stm32_uart.c', 'uart/gpio.c']);
  expect(ranked(paths, 'hal\\ua')).toEqual(['hal/stm32_uart.c']);
});

it('finds the likeliest file of a huge project, wherever it is in the list', () => {
  const paths = [...Array.from({ length: 5000 }, (_, index) => `my/hal/in${index}.c`), 'src/main.c'];
  expect(ranked(paths, 'main')).toMatchObject({ 0: 'src/main.c', length: 100 });
});
