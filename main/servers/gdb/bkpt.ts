import type { Core } from '../../../emulator/core/core';
import type { CoreEdit } from '../../../emulator/debugger/views';
import { advanceItState, PC } from '../../../emulator/isa/instruction';

const BKPT_BYTES = 2;
const IT_BITS = 0x0600_fc00;

const itBitsOf = (state: number) => ((state & 3) << 25) | ((state >> 2) << 10);

/** What takes the core past a BKPT that it is about to fault on. None, if it is anywhere else. */
export function editsToSkipBkpt({ cpu, traps }: Core): CoreEdit[] {
  // A sleep must still run its course, and the core stops at the BKPT after it.
  if (!traps.isAtStrayBkpt || cpu.sleep !== 'awake') return [];
  const xpsr = (cpu.xpsr & ~IT_BITS) | itBitsOf(advanceItState(cpu.itState));
  return [
    { kind: 'core-register', index: PC, value: cpu.pc + BKPT_BYTES },
    { kind: 'special-register', name: 'xpsr', value: xpsr },
  ];
}
