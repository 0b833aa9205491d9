import path from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../../tests/support/folders';
import { FileAccess } from '../file-access';
import { deviceSymbols } from './device-symbols';

const { globals, members, pointers } = await deviceSymbols('nucleo-f401re', undefined, new FileAccess());
const named = (name: string) => globals.find((symbol) => symbol.name === name);
const registersOf = (peripheral: string) => members[pointers[peripheral]].map(({ name }) => name);

// The addresses, bits and numbers are those of RM0368.
it.each([
  ['GPIOA', '0x40020000'],
  ['RCC_AHB1ENR_GPIOAEN', 'bit 0'],
  ['GPIO_MODER_MODE5', 'bits 11:10'],
  ['USART2_IRQn', '38'],
  ['USART2_IRQHandler', '(void)'],
  ['SysTick_Handler', '(void)'],
  ['NVIC_EnableIRQ', '(IRQn_Type irq)'],
  ['NVIC_SystemReset', '(void)'],
  ['__WFI', '(void)'],
  ['__set_BASEPRI', '(uint32_t value)'],
  ['__STREXB', '(uint8_t value, volatile uint8_t *address)'],
  ['__SMLAD', '(uint32_t a, uint32_t b, uint32_t sum)'],
  ['__SSAT', '(value, bits)'],
])('knows %s', (name, detail) => {
  expect(named(name)?.detail).toBe(detail);
});

it("knows each peripheral's registers", () => {
  expect(registersOf('GPIOA')).toEqual(expect.arrayContaining(['MODER', 'ODR', 'BSRR', 'AFRL', 'AFR']));
  expect(registersOf('SysTick')).toEqual(['CTRL', 'LOAD', 'VAL', 'CALIB']);
  expect(registersOf('DMA2_Stream0')).toContain('NDTR');
});

it("describes names, and keeps the headers' own helpers out", () => {
  expect(named('SysTick_Config')?.about).toContain('Interrupts every');
  expect(named('GPIO_OTYPER_OT5')?.about).toMatch(/OTYPER[^]*open drain/);
  expect(named('__disable_irq')?.about).toContain('CPSID I');
  expect(['nvic_write_bit', 'TWO', '__name', '__get_name'].filter(named)).toEqual([]);
});

it('follows a board file only to files that the user has opened', async () => {
  const folder = temporaryFolder({
    'mine.yaml': 'format: 1\nname: mine\nextends: other.yaml',
    'other.yaml': 'format: 1\nname: other\nextends: nucleo-f401re',
  });
  const [access, file] = [new FileAccess(), path.join(folder, 'mine.yaml')];
  const knowsGpio = async () => 'GPIOA' in (await deviceSymbols('mine', file, access)).pointers;
  await access.grant(file);
  expect(await knowsGpio()).toBe(false);
  await access.grant(folder);
  expect(await knowsGpio()).toBe(true);
});
