import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import type { Args } from '../../main/protocol/requests';
import { TestWindow, useFakeHostClock } from '../../main/runner/testing/test-window';
import { buildWithSdk } from '../support/sdk';

useFakeHostClock();

const source = readFileSync(path.join(import.meta.dirname, 'firmware/motor.c'), 'utf8');
const lineOf = (text: string) => source.split('\n').findIndex((line) => line.includes(text)) + 1;
let image: Uint8Array;
beforeAll(async () => void (image = readFileSync(await buildWithSdk(source, 'nucleo-f401re', ['-O0']))));

/** At the start of `update`'s twentieth call. */
function stopped(plots: string[] = []) {
  const window = new TestWindow();
  window.setTraps({ breakpoints: [{ id: 1, condition: 'step == 20', spot: { kind: 'function', name: 'update' } }] });
  window.request('plots.choose', { expressions: plots });
  const { debug, status } = window.load(image, 'nucleo-f401re').rest();
  const read = (request: Partial<Args<'values.read'>>) =>
    window.request('values.read', { frame: 0, inHex: false, expanded: [], watches: [], ...request })!;
  return { window, read, file: debug.stack[0].file!, seconds: status.seconds };
}

it('lays out locals, watches and globals as trees', () => {
  const { read } = stopped();
  const { scope, locals } = read({ expanded: ['local update driven', 'local update driven\ncontrol'] });
  expect(scope).toBe('update');
  expect(locals.map(({ depth, expression }) => `${depth} ${expression}`)).toEqual([
    ...['0 driven', '1 driven->name', '1 driven->state', '1 driven->speed', '1 driven->control'],
    ...['2 driven->control.gain', '2 driven->control.target', '0 step', '0 error'],
  ]);
  const step = locals.find(({ name }) => name === 'step')!;
  expect(read({ frame: 'globals', watches: [step.plottable!] }).watches[0].text).toBe('20');
  expect(read({ frame: 1, inHex: true }).locals).toMatchObject([{ name: 'step', text: '0x00000014' }]);

  const { globals } = read({ filter: 'HIST', expanded: ['global history', 'global history\n[200…299]'] });
  expect(globals.slice(0, 5).map(({ name }) => name)).toEqual(['history', '[0…99]', '[100…199]', '[200…299]', '[200]']);
  expect(globals.at(-1)).toMatchObject({ expression: 'history[299]', editable: true });

  // RM0368 gives the address of port A's ODR. The core runs at 16 MHz from reset.
  const { watches } = read({ watches: ['SysTick->LOAD + 1', '&GPIOA->ODR', 'nothing', '1 +'] });
  expect(watches.map(({ text }) => text)).toEqual([
    '16000',
    '0x40020014',
    '<not in scope>',
    expect.stringContaining('ends'),
  ]);
});

it('gives a hover the frame of the function that is pointed at', () => {
  const { window, file } = stopped();
  const hover = (expression: string, lines?: [number, number]) =>
    window
      .request('values.hover', { expression, frame: 0, inHex: false, files: [file], lines })
      .map(({ text }) => text);
  const main: [number, number] = [lineOf('int main'), lineOf('__WFI')];
  expect(hover('driven->control', [lineOf('void update'), main[0] - 1])).toEqual([
    '{gain = 0.01, target = 100}',
    '0.01',
    '100',
  ]);
  expect([hover('step', main), hover('driven', main), hover('step'), hover('label[0]')]).toEqual([
    ['20'],
    [],
    [],
    ["84 'T'"],
  ]);
});

it('reads and edits memory, but not flash or what is not there', () => {
  const { window, read } = stopped();
  const { address } = window.request('memory.find', { frame: 0, expression: 'label' }) as { address: number };
  expect(window.request('memory.write', { address: address + 1, size: 2, value: 0x696f }).ok).toBe(true);
  expect(read({ watches: ['label'] }).watches[0].text).toBe('"Toilchain"');
  expect(window.request('memory.read', { address: 0x2001_7fff, length: 2 })!.bytes.map((byte) => byte < 0)).toEqual([
    false,
    true,
  ]);
  expect(window.request('memory.read', { address: 0xffff_ffff, length: 16 })!.bytes).toEqual([-1]);
  expect(
    [0x0800_0000, 0x7000_0000].map((address) => window.request('memory.write', { address, size: 4, value: 0 })),
  ).toEqual([
    { ok: false, message: '0x08000000 is in flash, which cannot be edited.' },
    { ok: false, message: 'Nothing is mapped at 0x70000000.' },
  ]);
});

it('plots from power-on, goes back with a rewind, and does not change the run', () => {
  const { window, seconds } = stopped(['ticks', 'motor', 'nothing']);
  expect(seconds).toBe(stopped().seconds);
  const plots = () => window.request('plots.read', { from: 0, to: 1, columns: 4000 })!;
  const values = () => [...plots()[0].points].filter((_, index) => index % 2 === 1);
  expect(values()).toEqual(Array.from({ length: 21 }, (_, ticks) => ticks));
  expect(plots().map(({ problem }) => problem)).toEqual([
    undefined,
    expect.stringContaining('not a number'),
    expect.stringContaining('Nothing is named'),
  ]);
  window.move({ kind: 'back-to', seconds: seconds - 0.0095 });
  expect(values()).toEqual(Array.from({ length: 11 }, (_, ticks) => ticks));
});
