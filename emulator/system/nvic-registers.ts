import { lowestIn } from '../isa/instruction';
import { bits, RegisterBlock, type RegisterDeclaration } from '../memory/registers';
import type { StateRegistry } from '../state/state-registry';
import { FIRST_IRQ } from './exception-numbers';
import type { Nvic } from './nvic';

const word = (at: number): RegisterDeclaration => ({ at, fields: { BITS: bits(31, 0, 'rw') } });

/** The four priority bytes of a register, for the exceptions from `first` that `exist`. */
export function priorityBytes(nvic: Nvic, first: number, exists: (number: number) => boolean) {
  const numbers = [0, 1, 2, 3].map((lane) => first + lane).filter(exists);
  return {
    read: () => numbers.reduce((value, number) => value | (nvic.priorityOf(number) << (8 * (number - first))), 0),
    write(value: number) {
      for (const number of numbers) nvic.setPriority(number, value >>> (8 * (number - first)));
    },
  };
}

/** The NVIC's registers, at offsets in the System Control Space. Bits of absent lines read 0. */
export function nvicRegisters(nvic: Nvic, state: StateRegistry): RegisterBlock {
  const lines = nvic.count - FIRST_IRQ;
  const banks = [
    { name: 'ISER', at: 0x100, set: 'enabled', act: (n: number) => nvic.setEnabled(n, true) },
    { name: 'ICER', at: 0x180, set: 'enabled', act: (n: number) => nvic.setEnabled(n, false) },
    { name: 'ISPR', at: 0x200, set: 'pending', act: (n: number) => nvic.setPending(n, true) },
    { name: 'ICPR', at: 0x280, set: 'pending', act: (n: number) => nvic.setPending(n, false) },
    { name: 'IABR', at: 0x300, set: 'active', act: undefined },
  ] as const;
  const words = Array.from({ length: Math.ceil(lines / 32) }, (_, index) => index);
  const priorityWords = Array.from({ length: Math.ceil(lines / 4) }, (_, index) => index);

  const layout: Record<string, RegisterDeclaration> = {
    ICTR: { at: 0x004, reset: words.length - 1, fields: { INTLINESNUM: bits(3, 0, 'ro') } },
    STIR: { at: 0xf00, fields: { INTID: bits(8, 0, 'wo') } },
  };
  for (const { name, at } of banks) for (const index of words) layout[name + index] = word(at + 4 * index);
  for (const index of priorityWords) layout[`IPR${index}`] = word(0x400 + 4 * index);
  const block = new RegisterBlock('nvic', layout, state);
  const r = block.registers;

  for (const { name, set, act } of banks) {
    for (const index of words) {
      const first = FIRST_IRQ + 32 * index;
      const present = -1 >>> (32 - Math.min(32, nvic.count - first));
      r[name + index].bind({ read: () => nvic.irqsIn(set, index) });
      r[name + index].takesCommands((written) => {
        for (let rest = written & present; rest !== 0; rest &= rest - 1) act?.(first + lowestIn(rest));
      });
    }
  }
  for (const index of priorityWords) {
    r[`IPR${index}`].bind(priorityBytes(nvic, FIRST_IRQ + 4 * index, (number) => number < nvic.count));
  }
  r.STIR.onWrite((written) => {
    if ((written & 0x1ff) < lines) nvic.setPending(FIRST_IRQ + (written & 0x1ff), true);
  });
  return block;
}
