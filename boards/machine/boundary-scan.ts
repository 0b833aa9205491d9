import type { TapDesign } from '../../emulator/coresight/debug-port/tap';
import type { Machine } from './machine';

/** With ST's JEDEC code, and room for the device's in bits 23 to 12. */
const STM32_IDCODE = 0x0600_0041;

/** The TAPs that a chip has beside the processor's. An STM32's boundary scan gives its ID, and is otherwise bypassed. */
export function boundaryScanTaps({ board, processor }: Machine): TapDesign[] {
  return board.peripherals
    .filter(({ model }) => /^stm32.*-dbgmcu$/.test(model))
    .map(({ base }) => {
      const device = (processor.bus.peek(base, 4) ?? 0) & 0xfff;
      return { irLength: 5, idcode: STM32_IDCODE | (device << 12), idcodeInstruction: 1 };
    });
}
