import { expect, it } from 'vitest';
import { builtInBoard, builtInBoards } from '../loader/built-in';
import { describePeripherals } from '../peripherals/catalogue';
import { Bench } from '../testing/bench';
import { boardFrom } from '../testing/board-text';
import { irqNames } from './assemble';

it('names the interrupts after what drives them', () => {
  const names = irqNames(builtInBoard('mps2-an386'));
  expect([names[0], names[1], names[8], names[11]]).toEqual(['uart0 RX', 'uart0 TX', 'timer0', undefined]);
  expect(names[12]).toBe('uart0 overrun, uart1 overrun, uart2 overrun');
});

it('answers an unmodelled block with 0 and its name, but says nothing of a peek', () => {
  const bench = new Bench('mps2-an386');
  expect([bench.peek(0x4002_0008), bench.warnings]).toEqual([0, []]);
  bench.write(0x4002_1000, 5);
  expect([bench.read(0x4002_1000), bench.read(0x4000_3000)]).toEqual([0, 0]);
  expect(bench.warnings[0]).toBe('LCD SPI (0x40021000 to 0x40021FFF) is not modelled: it reads 0 and ignores writes');
  expect(bench.warnings.slice(1)).toEqual([expect.stringMatching(/^Reserved peripheral space/)]);
});

it('wires active-low parts the other way up', () => {
  const bench = new Bench(
    boardFrom(`
      extends: mps2-an386
      parts:
        - { name: lamp, type: led, pin: gpio0.0, activeLow: true }
        - { name: key, type: button, pin: gpio0.1, activeLow: true }`),
  );
  const look = bench.part('lamp').watch();
  expect([look(), bench.read(0x4001_0000)]).toEqual([{ type: 'led', brightness: 0 }, 0b11]);
  bench.write(0x4001_0010, 1);
  bench.set('key', 1);
  expect([look(), bench.read(0x4001_0000)]).toEqual([{ type: 'led', brightness: 1 }, 0b00]);
});

it.each(builtInBoards())('leaves $name as it was after every look and peek', (board) => {
  const bench = new Bench(board);
  const registers = describePeripherals(board).flatMap(({ base, registers }) =>
    Object.values(registers).map(({ at }) => base + at),
  );
  bench.type('input');
  for (const address of registers) bench.write(address, 0xab);
  bench.advance(100_000);
  const before = bench.state.save();
  for (const address of registers) bench.peek(address);
  for (const part of bench.assembly.parts.values()) part.watch()();
  expect(bench.state.save()).toEqual(before);
});
