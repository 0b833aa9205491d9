import { expect, it } from 'vitest';
import { builtInBoards } from '../../boards';
import { boardFrom } from '../../boards/testing/board-text';
import { IdleChip } from './testing/stm32';

const svd = `<device><peripherals><peripheral><name>LOCK</name><baseAddress>0x40000000</baseAddress><registers>
  <register><name>SR</name><addressOffset>2</addressOffset><size>16</size><resetValue>3</resetValue><fields>
    <field><name>A</name><bitRange>[0:0]</bitRange><modifiedWriteValues>oneToClear</modifiedWriteValues></field>
    <field><name>B</name><bitRange>[1:1]</bitRange><modifiedWriteValues>zeroToClear</modifiedWriteValues></field>
    <field><name>MODE</name><bitRange>[7:4]</bitRange></field>
  </fields></register>
</registers></peripheral></peripherals></device>`;

it.each(builtInBoards())('reads all of $name without changing it', (board) => {
  const { machine, registers, transcript } = new IdleChip(board).wait(0.001);
  const before = machine.snapshot();
  const blocks = registers.list();
  for (const { name } of blocks) expect(registers.read(name)?.values).toHaveLength(registers.describe(name)!.length);
  expect(blocks.filter(({ kind }) => kind === 'core').map(({ name }) => name)).toEqual(
    'SCB SysTick NVIC MPU CoreDebug DWT FPB ROM ITM TPIU ETM'.split(' '),
  );
  expect(machine.snapshot()).toEqual(before);
  expect(transcript.notes).toEqual([]);
});

it('marks what has no behaviour', () => {
  const { registers } = new IdleChip();
  const inert = registers.describe('RCC')![0].fields.filter((field) => field.inert);
  expect(inert.map(({ name }) => name)).toEqual(['HSITRIM']);
  expect(registers.list()).toContainEqual(expect.objectContaining({ name: 'SDIO', kind: 'unmodelled' }));
});

it('logs an edit as a bus write, which acts as one', () => {
  const chip = new IdleChip().write({ 'RCC.AHB1ENR.GPIOAEN': 1, 'GPIOA.BSRR.BS5': 1 });
  expect(chip.read('GPIOA.ODR')).toBe(1 << 5);
  expect(chip.machine.inputs.at(-1)?.input).toEqual({ kind: 'bus-write', address: 0x4002_0018, size: 4, value: 32 });
});

it('wakes the core with a write to its own registers', () => {
  const chip = new IdleChip().wait(0.001).write({ 'SCB.ICSR': 1 << 28 });
  expect(chip.wait(0.001).machine.processor.core.cpu.r[4]).toBe(1);
});

it('leaves the other flags alone when a field is edited', () => {
  const chip = new IdleChip(boardFrom('extends: sandbox\nsvd: chip.svd', { 'chip.svd': svd }));
  expect(chip.registers.list()).toContainEqual(expect.objectContaining({ name: 'LOCK', kind: 'svd' }));
  expect(chip.write({ 'LOCK.SR.MODE': 9 }).read('LOCK.SR')).toBe(0x93);
  expect(chip.write({ 'LOCK.SR.A': 1 }).read('LOCK.SR')).toBe(0x92);
  expect(chip.write({ 'LOCK.SR.B': 0 }).read('LOCK.SR')).toBe(0x90);
});

it.each([
  ['TIM2.ARR', 1, 'its clock is off'],
  ['RCC.CR.HSIRDY', 0, 'is read-only'],
  ['RCC.CFGR.SW', 4, 'does not fit in the 2 bits'],
  ['RCC.CFGR.NONE', 0, 'has no field NONE'],
  ['NONE.CR', 0, 'There is no register'],
])('refuses to write %s', (path, value, cause) => {
  const chip = new IdleChip();
  expect(() => chip.write({ [path]: value })).toThrow(cause);
  expect(chip.machine.inputs).toEqual([]);
});
