import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { builtInBoard, Machine, type PartState } from '../../boards';
import { inspectFpu, inspectNvic } from '../../emulator/debugger/inspect';
import { parseFirmware } from '../../emulator/firmware';
import type { BuiltExample } from '../../main/project/examples';
import { runCli } from '../support/cli';
import { root } from '../support/folders';
import { examplePath } from '../support/sdk';

/** An example on the sandbox board, worked as a person would work it. */
class Bench {
  text = '';
  readonly machine = new Machine({
    board: builtInBoard('sandbox'),
    engine: 'jit',
    onConsole: (bytes) => (this.text += Buffer.from(bytes).toString()),
    onWarning: (warning) => expect.fail(warning),
  });
  readonly processor = this.machine.processor;
  private readonly look = this.machine.watchParts();

  constructor(example: string, warmUpSeconds: number) {
    this.machine.load(parseFirmware(readFileSync(examplePath(example))));
    this.wait(warmUpSeconds);
  }

  wait(seconds: number): void {
    const until = this.processor.clocks.cycleAt(this.processor.clocks.seconds + seconds);
    const { reason } = this.machine.run(until);
    expect(reason).toBeOneOf(['limit', 'asleep']);
    if (reason === 'asleep') this.machine.idle(until);
  }

  set(name: string, value: number): void {
    this.machine.input({ kind: 'part', name, value });
  }

  press(button: string): void {
    this.set(button, 1);
    this.wait(0.001);
    this.set(button, 0);
  }

  parts<Type extends PartState['type']>(type: Type): Extract<PartState, { type: Type }>[] {
    return Object.values(this.look()).filter((part): part is Extract<PartState, { type: Type }> => part.type === type);
  }

  /** The brightness of LED0 to LED7 over the next moment. */
  leds(): number[] {
    this.look();
    this.wait(0.005);
    const parts = this.look();
    const leds = Array.from({ length: 8 }, (_, number) => parts[`LED${number}`]);
    return leds.map((led) => (led.type === 'led' ? led.brightness : NaN));
  }
}

it('the index lists the welcome demo first, and each example with its firmware', () => {
  const examples = JSON.parse(readFileSync(path.join(root, 'out/examples/index.json'), 'utf8')) as BuiltExample[];
  expect(examples[0]).toMatchObject({ name: 'welcome', board: 'sandbox', firmware: 'welcome.elf' });
  for (const { name, board } of examples) {
    expect(parseFirmware(readFileSync(examplePath(name))).segments[0].address).toBe(builtInBoard(board).memory[0].base);
  }
});

it('hello prints pi and exits', async () => {
  const { status, stdout } = await runCli(['run', examplePath('hello')]);
  expect(stdout).toMatch(/^Hello, world!\nPi is about 3\.1416, .* [1-9]\d+ cycles\.\n$/);
  expect(status).toBe(0);
});

it('blinky moves its light ten times a second, and turns at the end', () => {
  const bench = new Bench('blinky', 0.05);
  const positions = Array.from({ length: 10 }, () => {
    const lit = bench.leds().indexOf(1);
    bench.wait(0.095);
    return lit;
  });
  expect(positions).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 6, 5]);
});

describe('buttons', () => {
  it('lets an urgent handler preempt, and has a less urgent one wait', () => {
    const bench = new Bench('buttons', 0.01);
    for (const button of ['BTN2', 'BTN0', 'BTN3']) bench.press(button);
    bench.wait(0.02);
    expect(bench.leds()).toEqual([1, 0, 1, 0, 0, 0, 0, 1]);
    bench.wait(3.1);
    expect(bench.text).toMatch(/BTN0 is done\nBTN2 is done\nBTN3 is done\n$/);
  });

  it('holds BTN2 back while SW0 is on', () => {
    const bench = new Bench('buttons', 0.01);
    bench.set('SW0', 1);
    bench.press('BTN2');
    expect(bench.leds()).toEqual([0, 0, 0, 0, 0, 0, 1, 0]);
    bench.set('SW0', 0);
    bench.wait(0.001);
    expect(bench.leds()).toEqual([0, 0, 1, 0, 0, 0, 0, 0]);
  });
});

describe('welcome', () => {
  const started = () => new Bench('welcome', 0.3);

  it('spends its cycles differently in each scene', () => {
    const bench = started();
    const [arithmetic, memory, division, sleep] = ['BTN0', 'BTN1', 'BTN2', 'BTN3'].map((button) => {
      bench.press(button);
      bench.wait(0.06);
      const before = bench.processor.counters();
      bench.wait(0.2);
      const after = bench.processor.counters();
      const share = (cause: keyof typeof after) => (after[cause] - before[cause]) / (after.cycles - before.cycles);
      return { cpi: 1 / share('instructions'), lsu: share('lsu'), stalls: share('cpi'), asleep: share('sleep') };
    });
    expect(memory.cpi).toBeGreaterThan(arithmetic.cpi + 0.2);
    expect(division.cpi).toBeGreaterThan(memory.cpi + 0.2);
    expect(memory.lsu).toBeGreaterThan(memory.stalls);
    expect(division.stalls).toBeGreaterThan(1 / 3);
    expect(sleep.asleep).toBeGreaterThan(1 / 2);
  });

  it('is often caught with handlers nested or waiting, BASEPRI raised and a lazy save pending', () => {
    const bench = started();
    const looks = Array.from({ length: 200 }, () => {
      bench.wait(0.00237);
      return { ...inspectNvic(bench.processor), ...inspectFpu(bench.processor) };
    });
    const share = (test: (look: (typeof looks)[number]) => boolean) => looks.filter(test).length / looks.length;
    expect(share(({ nesting }) => nesting.length > 1)).toBeGreaterThan(0.05);
    expect(share(({ exceptions }) => exceptions.some(({ pending }) => pending))).toBeGreaterThan(0.05);
    expect(share(({ mask }) => mask?.register === 'BASEPRI')).toBeGreaterThan(0.05);
    expect(share(({ lazySavePending }) => lazySavePending)).toBeGreaterThan(0.03);
  });

  it('animates the display and dims the LEDs', () => {
    const bench = started();
    const [first] = bench.parts('display');
    bench.wait(0.1);
    const [second] = bench.parts('display');
    expect(new Set(second.pixels).size).toBeGreaterThan(10);
    expect(second.pixels).not.toEqual(first.pixels);
    expect(bench.leds().filter((brightness) => brightness > 0.05 && brightness < 0.95).length).toBeGreaterThan(2);
  });

  it('echoes keys, and shows pi or the knob on its digits', () => {
    const bench = started();
    const digits = () => bench.parts('seven-segment')[0].digits;
    bench.machine.input({ kind: 'console', bytes: Buffer.from('hi\r') });
    bench.set('SW2', 1);
    bench.wait(0.05);
    expect(bench.text).toMatch(/Welcome to Tailchain.*hi\n$/s);
    expect(digits().slice(0, 2)).toEqual([0b1100_1111, 0b0000_0110]); // 3.1

    bench.set(bench.machine.board.parts.find(({ type }) => type === 'potentiometer')?.name ?? '', 1);
    bench.wait(0.05);
    expect(digits()).toEqual([0b110_0110, 0b011_1111, 0b110_1111, 0b110_1101]); // 4095
  });
});
