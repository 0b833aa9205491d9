import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { beforeAll, expect, it } from 'vitest';
import { builtInBoard } from '../../../boards';
import type { Motion } from '../../../emulator/debugger/session/debug-session';
import { type Firmware, parseFirmware } from '../../../emulator/firmware';
import { buildWithSdk } from '../../../tests/support/sdk';
import { planOf } from '../debug/plans';
import { Simulation } from '../simulation';
import { parseRange } from './parse-range';
import { Tracer } from './tracer';

const source = `#include "device.h"
  volatile short counts[2];
  int main(void) {
    for (int n = 0; n < 40; n++) {
      ITM_SendChar('a' + n % 26);
      while (!ITM->PORT[3].u32) {}
      ITM->PORT[3].u32 = (union { float value; uint32_t bits; }){n / 4.0f}.bits;
      counts[1] = n;
    }
    ((void (*)(void))0xE0000001)();
  }`;

let firmware: Firmware;
beforeAll(async () => {
  firmware = parseFirmware(readFileSync(await buildWithSdk(source)));
});

function start(watched = '', instructions = false) {
  const simulation = new Simulation(builtInBoard('sandbox'), firmware);
  const switches = { viewer: true, exceptions: true, samples: false, instructions };
  const tracer = new Tracer(simulation, { switches, watched });
  const make = (motion: Motion) => {
    simulation.begin(planOf(motion));
    while (simulation.moving) simulation.runTowards(Infinity, Infinity);
  };
  return { simulation, tracer, make };
}

it('shows the ports and a range as they were at whatever moment the run goes to', () => {
  const { tracer, make } = start('counts');
  const look = () => [tracer.port({ port: 0 }), tracer.port({ port: 3 }), tracer.page({ list: 'accesses', count: 2 })];
  make({ kind: 'go-to-cycle', cycle: 20_000 });
  const early = look();
  expect(early).toMatchObject([
    { format: 'text', text: expect.stringMatching(/^abcd/) },
    { format: 'float', values: expect.arrayContaining([0, 0.25, 0.5]) },
    { rows: [{ what: 'Write', detail: expect.stringMatching(/^counts\+0x2 ← 0x00..$/) }, { what: 'Write' }] },
  ]);
  make({ kind: 'go-to-cycle', cycle: 40_000 });
  expect(look()).not.toEqual(early);
  make({ kind: 'go-to-cycle', cycle: 20_000 });
  expect(look()).toEqual(early);
});

it.each(['a fault', 'the end'])('looks back from %s to what a recording has, and changes nothing', (stop) => {
  const [late, recording] = [start(), start('', true)].map((run) => {
    run.simulation.pausesAtFaults = stop === 'a fault';
    run.make({ kind: 'go-to-cycle', cycle: 1_000_000 });
    return run;
  });
  const { state } = late.simulation.machine.processor;
  const before = state.save();
  late.tracer.lookBack();
  expect([...state.save()].filter(([name, part]) => !isDeepStrictEqual(part, before.get(name)))).toEqual([]);
  const events = late.tracer.page({ list: 'events', count: 9 }).rows.map(({ what, detail }) => `${what} ${detail}`);
  expect(events).toEqual(stop === 'a fault' ? [] : ['Enter HardFault']);
  const [found, recorded] = [late, recording].map(({ tracer }) => tracer.page({ list: 'instructions', count: 500 }));
  expect(found.rows).toHaveLength(500);
  expect(found.rows).toEqual(recorded.rows);
});

it.each([
  ['uart', 0x400b_8000, 0x1000],
  ['0x2000_0010', 0x2000_0010, 4],
  ['0x20000000 + 64', 0x2000_0000, 64],
  ['16..31', 16, 16],
])('reads the range %s', (text, address, length) => {
  expect(parseRange(text, builtInBoard('sandbox'), firmware)).toEqual({ address, length });
});

it('refuses a range that is backwards or beyond the address space, and keeps the one it has', () => {
  const { tracer } = start('counts');
  for (const text of ['8..4', '0xFFFFFFFF+2', '4+0', 'nothing']) expect(tracer.watch(text).ok).toBe(false);
  expect(tracer.status().watched).toMatchObject({ text: 'counts', range: { length: 4 } });
});
