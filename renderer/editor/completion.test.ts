import { CompletionContext } from '@codemirror/autocomplete';
import { cpp } from '@codemirror/lang-cpp';
import { EditorState } from '@codemirror/state';
import { expect, it } from 'vitest';
import { deviceCompletion } from './completion';

const complete = deviceCompletion(async () => ({
  globals: [{ name: 'GPIOA', kind: 'peripheral' }],
  members: { GPIO_TypeDef: [{ name: 'ODR', kind: 'register' }] },
  pointers: { GPIOA: 'GPIO_TypeDef' },
}));

it.each([
  ['GPIOA->', ['ODR']],
  ['x = a - GPIOA -> O', ['ODR']],
  ['#define LED_PORT GPIOA\nLED_PORT->', ['ODR']],
  ['void f(GPIO_TypeDef *const port) { port->', ['ODR']],
  ['int gpio_count; gp', ['gpio_count', 'GPIOA']],
  ['int gpio; node->gp', ['gpio']],
  ['// GPIOA->', undefined],
  ['x = 0x40', undefined],
])('completes %j', async (doc, labels) => {
  const result = await complete(
    new CompletionContext(EditorState.create({ doc, extensions: cpp() }), doc.length, false),
  );
  expect(result?.options.map(({ label }) => label)).toEqual(labels);
});
