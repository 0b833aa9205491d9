import { TRACE_LINES } from '../../../emulator/coresight/trace/trace-port';
import { bit, bits } from '../../../emulator/memory/registers';
import { peripheral } from '../peripheral';
import { BLOCK_SIZE, flags } from './fields';

const stops = (positions: Record<string, number>) =>
  flags('unmodelled', Object.fromEntries(Object.entries(positions).map(([name, at]) => [`DBG_${name}_STOP`, at])));

const LINES_BY_MODE = [['SWO'], TRACE_LINES.slice(1, 3), TRACE_LINES.slice(1, 4), TRACE_LINES.slice(1)];

/** A halt freezes the whole machine here, so the bits that choose what freezes with the core have nothing to do. */
const dbgmcu = (id: number, large: boolean) =>
  peripheral(
    {
      title: 'Debug support',
      size: BLOCK_SIZE,
      survivesReset: true,
      registers: {
        IDCODE: { at: 0x0, reset: id, fields: { DEV_ID: bits(11, 0, 'ro'), REV_ID: bits(31, 16, 'ro') } },
        CR: {
          at: 0x4,
          fields: {
            ...flags('unmodelled', { DBG_SLEEP: 0, DBG_STOP: 1, DBG_STANDBY: 2 }),
            TRACE_IOEN: bit(5, 'rw', 'Gives the trace port its pins'),
            TRACE_MODE: bits(7, 6, 'rw', 'SWO, or a clock and 1, 2 or 4 data lines'),
          },
        },
        APB1_FZ: {
          at: 0x8,
          fields: {
            ...stops({ TIM2: 0, TIM3: 1, TIM4: 2, TIM5: 3, RTC: 10, WWDG: 11, IWDG: 12 }),
            ...flags('unmodelled', {
              DBG_I2C1_SMBUS_TIMEOUT: 21,
              DBG_I2C2_SMBUS_TIMEOUT: 22,
              DBG_I2C3_SMBUS_TIMEOUT: 23,
            }),
            ...(large && stops({ TIM6: 4, TIM7: 5, TIM12: 6, TIM13: 7, TIM14: 8, CAN1: 25, CAN2: 26 })),
          },
        },
        APB2_FZ: { at: 0xc, fields: stops({ TIM1: 0, ...(large && { TIM8: 1 }), TIM9: 16, TIM10: 17, TIM11: 18 }) },
      },
    },
    (r, { alternate, chip, derive }) => {
      const port = chip.socket.core.trace?.port;
      const functions = TRACE_LINES.map((line) => alternate(line));
      const drive = derive(() => {
        const assigned: readonly string[] = r.CR.TRACE_IOEN ? LINES_BY_MODE[r.CR.TRACE_MODE] : [];
        TRACE_LINES.forEach((line, index) => {
          functions[index].drive(assigned.includes(line) ? port?.signalOn(line) : undefined);
        });
      });
      port?.onLines(drive);
    },
  );

export const stm32f401Dbgmcu = dbgmcu(0x1000_6433, false);
export const stm32f411Dbgmcu = dbgmcu(0x1000_6431, false);
export const stm32f407Dbgmcu = dbgmcu(0x1007_6413, true);
