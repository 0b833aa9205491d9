import { expect, it } from 'vitest';
import type { MemoryOptions } from '../options';
import { StateRegistry } from '../state/state-registry';
import { Scheduler } from '../time/scheduler';
import { attachBitBands } from './bit-band';
import { Bus } from './bus';
import { LinearMemory } from './linear-memory';

const RAM = 0x2000;
const ALIAS = 0x8000;
const DEVICE = 0x4000_0000;
const memories: MemoryOptions[] = [
  { name: 'flash', kind: 'flash', base: 0, size: RAM },
  { name: 'ram', kind: 'ram', base: RAM, size: 0x1020, aliases: [ALIAS] },
];

function setUp() {
  const state = new StateRegistry();
  const scheduler = new Scheduler(state);
  const bus = new Bus(memories, new LinearMemory(memories), scheduler, state);
  const log: unknown[] = [];
  bus.attach('device', DEVICE, 32, {
    read: (offset, size) => (log.push(['read', offset, size]), 0x11),
    write: (offset, size, value) => (log.push(['write', offset, size, value]), offset < 16),
    peek: () => 0x11,
  });
  return { state, scheduler, bus, log };
}

it('is little-endian, and shows the same bytes at an alias', () => {
  const { bus } = setUp();
  bus.write(RAM, 4, 0x8877_6655 | 0);
  bus.write(ALIAS + 1, 1, 0x1aa);
  expect([bus.read(RAM, 4), bus.read(ALIAS + 2, 2), bus.peek(RAM + 1, 4)]).toEqual([0x8877_aa55, 0x8877, 0x88_77aa]);
});

it('answers with an error where there is nothing, and for a store to flash', () => {
  const { bus } = setUp();
  expect([bus.read(RAM + 0x1020, 1), bus.peek(RAM + 0x101e, 4)]).toEqual([undefined, undefined]);
  expect([bus.write(RAM + 0x1020, 1, 0), bus.write(0, 4, 0), bus.read(0, 4)]).toEqual([false, false, 0xffff_ffff]);
});

it('loads and dumps across memories, wholly or not at all', () => {
  const { bus } = setUp();
  const bytes = Uint8Array.of(1, 2, 3, 4);
  expect([bus.load(RAM - 2, bytes), bus.dump(RAM - 2, 4)]).toEqual([true, bytes]);
  expect([bus.load(RAM + 0x101e, bytes), bus.read(RAM + 0x101e, 2)]).toEqual([false, 0]);
  expect(bus.dump(DEVICE, 4)).toBeUndefined();
});

it('fires due events before a device is reached, but not for a peek', () => {
  const { scheduler, bus, log } = setUp();
  const event = scheduler.createEvent('event', () => log.push('event'));
  scheduler.schedule(event, 0);
  expect([bus.peek(DEVICE, 4), log]).toEqual([0x11, []]);
  expect([bus.write(DEVICE + 2, 2, -1), bus.write(DEVICE + 16, 1, 0)]).toEqual([true, false]);
  expect(log.slice(0, 2)).toEqual(['event', ['write', 2, 2, 0xffff]]);
});

it('makes a bit-band store one read and one write, of the same size', () => {
  const { bus, log } = setUp();
  attachBitBands(bus);
  bus.write(0x4200_0000 + 32 * 3 + 4 * 1, 2, 1);
  expect(log).toEqual([
    ['read', 2, 2],
    ['write', 2, 2, 0x211],
  ]);
});

it('refuses windows that overlap', () => {
  const { bus } = setUp();
  const device = { read: () => 0, write: () => true, peek: () => 0 };
  expect(() => bus.attach('late', ALIAS - 4, 8, device)).toThrow('late overlaps ram');
});

it('reports changes of memory, those of a restore too', () => {
  const { state, bus } = setUp();
  const snapshot = state.save();
  const changes: unknown[] = [];
  bus.onMemoryChange((bank, offset, length) => changes.push([bank.options.name, offset, length]));
  bus.write(ALIAS + 0x1004, 4, 0);
  bus.write(ALIAS + 0x1004, 2, 7);
  state.restore(snapshot);
  expect(bus.read(RAM + 0x1004, 4)).toBe(0);
  expect(changes).toEqual([
    ['ram', 0x1004, 2],
    ['ram', 0x1004, 4],
  ]);
});
