import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BoardError } from '../board';
import { Bench } from '../testing/bench';
import { boardFrom, filesOf } from '../testing/board-text';
import { BUILT_IN_FILES } from './built-in-files';
import { loadBoard } from './load-board';

const EXAMPLE = `format: 1
name: my-board
core: { clock: 48MHz, irqs: 70, priorityBits: 5 }
memory:
  - { name: flash, kind: flash, base: 0x0, size: 256K }
  - { name: sram, kind: ram, base: 0x20000000, size: 64K }
peripherals:
  - { name: serial, model: cmsdk-uart, base: 0xE0200000, irqs: [0, 1] }
  - { name: gpio0, model: cmsdk-gpio, base: 0x40010000 }
console: serial
parts:
  - { name: LED1, type: led, pin: gpio0.5, color: green, at: [120, 40] }
`;

const load = (content: string | Uint8Array) => loadBoard('my.yaml', filesOf({ 'my.yaml': content }));

describe('a board file', () => {
  it('becomes a board, with the options of the core present by default', () => {
    expect(load(EXAMPLE)).toMatchObject({
      name: 'my-board',
      core: { clockHz: 48e6, irqs: 70, priorityBits: 5, fpu: true, mpu: true, bitBand: true, bigEndian: false },
      memory: [{ kind: 'flash', base: 0, size: 0x40000 }, { base: 0x2000_0000 }],
      peripherals: [{ base: 0xe020_0000, irqs: [0, 1] }, { irqs: [] }],
      console: 'serial',
      parts: [{ pin: { peripheral: 'gpio0', index: 5 }, color: 'green', at: [120, 40], label: 'LED1' }],
    });
  });

  it('gives a memory its wait states', () => {
    const { memory } = load(EXAMPLE.replace('size: 256K', 'size: 256K, waitStates: 5'));
    expect(memory.map(({ waitStates = 0 }) => waitStates)).toEqual([5, 0]);
    expect(() => load(EXAMPLE.replace('size: 256K', 'size: 256K, waitStates: 16'))).toThrow(/^my.yaml:5:.*0 to 15/);
  });

  it.each([
    ['CRLF and a BOM', `\ufeff${EXAMPLE.replaceAll('\n', ' \r\n\r\n')}`],
    ['UTF-16LE', Buffer.from(`\ufeff${EXAMPLE}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${EXAMPLE}`, 'utf16le').swap16()],
    ['UTF-16 with no BOM', Buffer.from(EXAMPLE, 'utf16le')],
  ])('reads the same with %s', (_, content) => expect(load(content)).toEqual(load(EXAMPLE)));

  it.each([
    ['base: 0x40010000', 'base: 0xE0200800', /^my.yaml:9:39: gpio0 \(0xE0200800 to 0xE02017FF\) overlaps serial/],
    ['size: 256K', 'size: 513M', /^my.yaml:6:\d+: sram .* overlaps flash/],
    ['0xE0200000', '0xE000E000', /^my.yaml:8:\d+: serial .* private peripheral bus/],
    ['0x40010000', '0x42000000', /^my.yaml:9:\d+: gpio0 .* bit-band alias/],
    ['0x20000000', '08000000', /^my.yaml:6:\d+: sram.base should be a 32-bit address .* not "08000000"/],
    ['0x20000000', '0x21FFF000', /^my.yaml:6:\d+: sram .* bit-band alias/],
    ['0x40010000', '0x30000000', /^my.yaml:9:\d+: gpio0 .* outside the regions for peripherals/],
    ['0x40010000', '0xFFFFF800', /^my.yaml:9:\d+: gpio0 .* past the end/],
    ['0x40010000', '0x40010002', /^my.yaml:9:\d+: gpio0 .* multiples of 32/],
    ['size: 256K', 'size: 300M', /^my.yaml:5:\d+: a board may have 256 MiB/],
    ['cmsdk-uart', 'cmsdk-urat', /^my.yaml:8:\d+: serial: unknown model "cmsdk-urat"; did you mean "cmsdk-uart"\?$/],
    ['[0, 1]', '[0, 70]', /^my.yaml:8:68: serial uses IRQ 70, but the core has IRQs 0 to 69$/],
    ['[0, 1]', '[-1]', /^my.yaml:8:\d+: serial.irqs\[0\] should be an IRQ number or nmi, not -1$/],
    ['[0, 1]', '[0, 1, 2, 3]', /^my.yaml:8:\d+: serial has too many IRQs.*RX, TX, overrun/],
    ['gpio0.5', 'gpio0.16', /^my.yaml:12:\d+: LED1: there is no pin gpio0.16: gpio0 has pins 0 to 15$/],
    ['gpio0.5', 'gpoi0.5', /^my.yaml:12:\d+: LED1: there is no peripheral "gpoi0"; did you mean "gpio0"/],
    ['gpio0.5', 'serial.0', /^my.yaml:12:\d+: LED1: serial has no pins/],
    ['gpio0.5', 'A5', /^my.yaml:12:\d+: LED1.pin should be a pin such as gpio0.5 or PD12, not "A5"$/],
    ['console: serial', 'console: gpio0', /^my.yaml:10:1: console: gpio0 is not a UART; the choices are serial$/],
    ['peripherals:', 'periferals:', /^my.yaml:7:1: unknown key "periferals"; did you mean "peripherals"\?$/],
    ['size: 64K', 'szie: 64K', /^my.yaml:6:\d+: unknown key "szie"; did you mean "size"\?\n.*sram.size is missing/],
    ['color:', 'colour:', /^my.yaml:12:\d+: unknown key "colour"; did you mean "color"/],
    ['type: led', 'type: lde', /^my.yaml:12:\d+: LED1.type "lde" is not a type of part; did you mean "led"/],
    ['48MHz', 'fast', /^my.yaml:3:9: core.clock should be a frequency .*, not "fast"$/],
    [
      'priorityBits: 5',
      'priorityBits: 9',
      /^my.yaml:3:\d+: core.priorityBits should be a whole number from 3 to 8, not 9$/,
    ],
    ['irqs: 70', 'irqs: 241', /^my.yaml:3:\d+: core.irqs should be a whole number from 1 to 240/],
    ['name: gpio0', 'name: serial', /^my.yaml:9:\d+: the name "serial" is used twice/],
    ['format: 1', 'format: 2', /^my.yaml:1:1: format should be 1/],
    ['console: serial', 'console: serial\nconsole: again', /^my.yaml:11:1: not valid YAML: Map keys must be unique/],
    [EXAMPLE, '', /^my.yaml:1:1: the file is empty$/],
    [EXAMPLE, '- 1', /^my.yaml:1:1: a board file is a set of keys/],
  ])('is refused with %#: %j changed to %j', (from, to, message) => {
    expect(() => load(EXAMPLE.replace(from, to))).toThrow(message);
  });

  it('takes its words in either letter case', () => {
    expect(load(EXAMPLE.replace('kind: ram', 'kind: RAM'))).toEqual(load(EXAMPLE));
  });

  it('is refused quickly when too large, too deep or too full of aliases', () => {
    const tenOf = (name: string) => `[${Array(10).fill(name).join(', ')}]`;
    const bomb = ['a0: &a0 x', ...Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} ${tenOf(`*a${n}`)}`)];
    const refusals = [
      ['#'.repeat(600_000), /256 KiB at most/],
      [`a: ${'['.repeat(50_000)}`, /^my.yaml:2:\d+: .* nested 64 deep at most/],
      [bomb.join('\n'), /aliases spelled out, a file may hold 100000 values at most/],
      ['a: &a [*a]', /100000 values at most/],
      [`a: [&a x${', *a'.repeat(1001)}]`, /1000 aliases at most/],
    ] as const;
    for (const [text, cause] of refusals) expect(() => load(`format: 1\n${text}`)).toThrow(cause);
  });

  it('is either refused or usable, whichever value is changed', () => {
    const pieces = (BUILT_IN_FILES.get('sandbox') ?? '').split(/([\w.-]+)/);
    const words = [
      '',
      '0',
      '-1',
      '1e99',
      '.nan',
      '[]',
      '{}',
      '[[1]]',
      'null',
      'constructor',
      '__proto__',
      'leds',
      'nmi',
    ];
    const change = fc.tuple(fc.nat((pieces.length - 3) / 2), fc.constantFrom(...words, 'leds.0', 'display', 'adc.3'));
    fc.assert(
      fc.property(change, ([at, word]) => {
        try {
          new Bench(load(pieces.with(2 * at + 1, word).join('')));
        } catch (error) {
          expect(error).toBeInstanceOf(BoardError);
          expect(String(error)).toMatch(/my.yaml:\d+:\d+: /);
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('extends', () => {
  it('merges entries by name, and keys within them', () => {
    const board = boardFrom(`
      extends: sandbox
      core: { clock: 96 MHz }
      memory: [{ name: sram, size: 256K }]
      peripherals: [{ name: extra, model: cmsdk-timer, base: 0xA0000000, irqs: [12] }]
      parts:
        - { name: LED0, color: white }
        - { name: KNOB, type: switch, pin: adc.0 }`);
    expect(board).toMatchObject({ name: 'test', description: '', console: 'uart', core: { clockHz: 96e6, irqs: 16 } });
    expect(board.memory[1]).toMatchObject({ kind: 'ram', base: 0x2000_0000, size: 0x40000 });
    expect(board.peripherals.map(({ name }) => name).slice(-2)).toEqual(['display', 'extra']);
    expect(board.parts.find(({ name }) => name === 'LED0')).toMatchObject({ color: 'white', pin: { index: 0 } });
    expect(board.parts.find(({ name }) => name === 'KNOB')).not.toHaveProperty('position');
  });

  it('leaves a part with no position beside a board of a given size', () => {
    const { parts, drawing } = boardFrom('extends: mps2-an386\nparts: [{ name: extra, type: led, pin: gpio0.0 }]');
    expect(parts.at(-1)).toMatchObject({ name: 'extra', label: 'extra' });
    expect(parts.at(-1)?.at).toBeUndefined();
    expect(drawing.size).toEqual(loadBoard('mps2-an386').drawing.size);
  });

  it('makes room on any other board for parts with no position', () => {
    const { parts, drawing } = boardFrom(`
      extends: stm32f401re
      parts: [{ name: low, type: led, pin: PA0, at: [10, 300] }, { name: extra, type: led, pin: PA1 }]`);
    const top = parts.at(-1)?.at?.[1] ?? 0;
    expect(top).toBeGreaterThan(300);
    expect(drawing.size[1]).toBeGreaterThan(top);
  });

  it('follows each path from the file that has it', () => {
    const others = { 'chips/middle.yaml': 'format: 1\nextends: base.yaml', 'chips/base.yaml': EXAMPLE };
    expect(boardFrom('extends: chips/middle.yaml', others).core.irqs).toBe(70);
  });

  it('points into the extended file when the fault is there', () => {
    const others = { 'base.yaml': EXAMPLE.replace('cmsdk-gpio', 'gpio') };
    const text = 'extends: base.yaml\nperipherals: [{ name: gpio0, base: 0x40020000 }]';
    expect(() => boardFrom(text, others)).toThrow(/^base.yaml:9:\d+: gpio0: unknown model/);
  });

  it.each([
    ['peripherals: [{ name: leds, base: 0x400B2000 }]', /^board.yaml:4:\d+: buttons .* overlaps leds/],
    ['memory: [{ name: sram, size: 64M }]', /^board.yaml:4:\d+: sram .* bit-band alias/],
    ['core: { irqs: 9 }', /^board.yaml:4:\d+: display uses IRQ 9/],
    ['parts: [{ name: B, type: button, pin: buttons.0 }]', /^board.yaml:4:\d+: B and BTN0 both drive buttons.0/],
    ['peripherals: [{ name: new, model: cmsdk-uart }]', /^board.yaml:4:\d+: new.base is missing/],
  ])('points to the change that causes a clash: %s', (change, message) => {
    expect(() => boardFrom(`extends: sandbox\n${change}`)).toThrow(message);
  });

  it('refuses a cycle, an endless chain and what does not exist', () => {
    expect(() => boardFrom('extends: a.yaml', { 'a.yaml': 'format: 1\nextends: ./board.yaml' })).toThrow(
      'a.yaml:2:1: extends makes a cycle: board.yaml -> a.yaml -> board.yaml',
    );
    const endless = { ...filesOf({}), read: () => new TextEncoder().encode('format: 1\nextends: deeper/next.yaml') };
    expect(() => loadBoard('first.yaml', endless)).toThrow(/16 files deep/);
    expect(() => boardFrom('extends: sandbx')).toThrow(/^board.yaml:3:1: .*did you mean "sandbox"/);
    expect(() => boardFrom('extends: gone.yaml')).toThrow('board.yaml:3:1: there is no board file gone.yaml');
    expect(() => loadBoard('mps2')).toThrow(/did you mean "mps2-an386"/);
  });
});
