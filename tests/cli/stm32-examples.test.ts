import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { type Board, builtInBoard, Machine } from '../../boards';
import { parseFirmware } from '../../emulator/firmware';
import { parseBoardFile } from '../../main/services/board-files';
import { readUserFile } from '../../main/services/user-files';
import { root } from '../support/folders';
import { buildWithSdk, examplePath } from '../support/sdk';

/** By default any warning, such as one of too few wait states, fails the test. */
class Bench {
  text = '';
  readonly machine: Machine;

  constructor(firmware: string, board: Board, onWarning: (text: string) => void = (text) => expect.fail(text)) {
    this.machine = new Machine({
      board,
      engine: 'jit',
      onConsole: (bytes) => (this.text += Buffer.from(bytes).toString()),
      onWarning,
    });
    this.machine.load(parseFirmware(readFileSync(firmware)));
  }

  get hz(): number {
    return this.machine.processor.clocks.core.hz;
  }

  wait(seconds: number) {
    return this.machine.run(Infinity, this.machine.processor.clocks.seconds + seconds);
  }

  set(name: string, value: number, control?: string): void {
    this.machine.input({ kind: 'part', name, value, control });
  }

  /** Over the next 10 ms. */
  brightness(...leds: string[]): number[] {
    const looks = leds.map((name) => this.machine.watchPart(name));
    this.wait(0.01);
    return looks.map((look) => look()).map((led) => (led.type === 'led' ? led.brightness : NaN));
  }
}

it('breathing: LD2 swells and fades at 84 MHz, and the button quickens it', () => {
  const bench = new Bench(examplePath('breathing'), builtInBoard('nucleo-f401re'));
  bench.wait(0.745);
  expect(bench.hz).toBe(84e6);
  expect(bench.brightness('LD2')[0]).toBeCloseTo(0.25, 1);
  bench.wait(0.74);
  expect(bench.brightness('LD2')[0]).toBeLessThan(0.001);

  bench.set('B1', 1);
  bench.wait(0.6);
  expect(bench.brightness('LD2')[0]).toBeGreaterThan(0.95);
  expect(bench.text).toBe(
    'Running at 84 MHz. Press the blue button.\nA breath takes 3000 ms\nA breath takes 1200 ms\n',
  );
});

describe('thermometer', () => {
  it('prints and draws what the sensor reads', async () => {
    const board = parseBoardFile(await readUserFile(path.join(root, 'resources/examples/thermometer/board.yaml')));
    const bench = new Bench(examplePath('thermometer'), board);
    const latestBar = () => {
      const screen = bench.machine.watchPart('OLED')();
      const pixels = (screen.type === 'display' && screen.pixels) || new Uint16Array();
      return pixels.filter((pixel, index) => index % 128 === 127 && pixel !== 0).length;
    };
    bench.wait(0.15);
    expect(latestBar()).toBe(14);
    bench.set('TEMP', -12.5, 'celsius');
    bench.wait(0.4);
    expect(latestBar()).toBe(8);
    expect(bench.text).toBe('21.5 C\n-12.5 C\n');
  });

  it('says so when its parts are missing', () => {
    const board = builtInBoard('nucleo-f411re');
    const warnings: string[] = [];
    const bench = new Bench(examplePath('thermometer'), board, (text) => warnings.push(text));
    expect(bench.wait(1)).toMatchObject({ reason: 'exit', exitCode: 1 });
    expect(warnings).toEqual(['I2C1: nothing on the bus answered the address 0x3c']);
    expect(bench.text).toBe('No display answers\nNo sensor answers\n');
  });
});

it('spirit-level: the LED on the raised side lights, at 168 MHz', () => {
  const bench = new Bench(examplePath('spirit-level'), builtInBoard('stm32f4-discovery'));
  const tilted = (pitch: number, roll: number) => {
    bench.set('U5', pitch, 'pitch');
    bench.set('U5', roll, 'roll');
    bench.wait(0.1);
    return bench.brightness('LD5', 'LD4', 'LD3', 'LD6').map((share) => Math.round(100 * share));
  };
  expect(tilted(0, 0)).toEqual([0, 0, 0, 0]);
  expect(tilted(30, 0)).toEqual([50, 0, 0, 0]);
  expect(tilted(-30, 90)).toEqual([0, 50, 87, 0]);
  expect(tilted(0, -30)).toEqual([0, 0, 0, 50]);
  expect([bench.hz, bench.text]).toEqual([168e6, 'Running at 168 MHz. Tilt the board.\n']);
});

it('the SDK gives an STM32 ST’s types and interrupt names, and a console on USART2', async () => {
  const firmware = await buildWithSdk(
    `#include <stdio.h>
    #include "device.h"
    GPIO_TypeDef *const ports[] = {GPIOA, GPIOB, GPIOI};
    TIM_TypeDef *const timers[] = {TIM1, TIM2, TIM6, TIM14};
    _Static_assert(EXTI0_IRQn == 6 && DMA2_Stream0_IRQn == 56 && I2C1_ER_IRQn == 32, "");
    _Static_assert(TIM_ARR_ARR_Msk == 0xFFFFFFFF, "");
    int main(void) { printf("%c %u\\n", getchar() + 1, (unsigned)USART2->BRR); }`,
    'stm32f4-discovery',
    ['-Werror'],
  );
  const bench = new Bench(firmware, builtInBoard('stm32f4-discovery'));
  bench.machine.input({ kind: 'console', bytes: Buffer.from('a\n') });
  expect(bench.wait(1)).toMatchObject({ reason: 'exit', exitCode: 0 });
  expect(bench.text).toBe('b 139\n');
});
