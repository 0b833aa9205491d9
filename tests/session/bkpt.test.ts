import { expect, it } from 'vitest';
import { buildWithSdk } from '../support/sdk';
import { readFirmware, Rig } from './rig';

const source = `volatile int stage;
int main(void) {
  stage = 1; __asm volatile("bkpt 7"); stage = 2;
}`;

it('ends a step over a line at a BKPT in its middle, with no fault', async () => {
  const rig = new Rig(readFirmware(await buildWithSdk(source, 'mps2-an386', ['-O0'])));
  const { traps } = rig.machine.processor.core;
  traps.stopsAtBkpt = true;
  rig.go({ kind: 'run-to', addresses: rig.place(3)!.addresses });
  expect(rig.go('over').reason).toBe('requested');
  expect([rig.word('stage'), rig.cpu.ipsr, traps.isAtStrayBkpt]).toEqual([1, 0, true]);
});
