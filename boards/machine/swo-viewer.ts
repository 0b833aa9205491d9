import { Base } from '../../emulator/coresight/rom-table';
import { itmLayout } from '../../emulator/coresight/trace/itm-layout';
import { UNLOCK_KEY } from '../../emulator/coresight/trace/management';
import { tpiuLayout } from '../../emulator/coresight/trace/tpiu';
import type { Machine, MachineInput } from './machine';

const [DEMCR, TRCENA] = [0xe000_edfc, 1 << 24];
const DWT_CTRL = Base.DWT;
const [DBGMCU_CR, TRACE_IOEN] = [4, 1 << 5];
const BAUD = 2_000_000;
const NRZ = 2;
/** ITMENA, SYNCENA and TXENA, with the stream ID 1. */
const ITM_CONTROL = 0x1_000d;

/** Bits of DWT_CTRL. Sampling needs CYCCNT, and the longest period: 16 × 1024 cycles. */
const DWT_SOURCES = {
  exceptions: { enable: 1 << 16, needs: 0 },
  samples: { enable: 1 << 12, needs: (1 << 9) | (15 << 1) | 1 },
};
export type DwtSource = keyof typeof DWT_SOURCES;

const write = (address: number, value: number): MachineInput => ({ kind: 'bus-write', address, size: 4, value });

function change({ processor }: Machine, address: number, set: number, clear = 0): MachineInput {
  return write(address, (((processor.bus.peek(address, 4) ?? 0) & ~clear) | set) >>> 0);
}

/**
 * The writes that a probe makes for its SWO viewer: every stimulus port and the DWT's packets, as NRZ with no
 * formatter, at the rate nearest to 2 Mbaud.
 */
export function swoViewerWrites(machine: Machine): MachineInput[] {
  const { board, processor } = machine;
  if (!processor.core.trace.itm) throw new Error(`${board.name} has no ITM: its core is configured without trace`);
  const { ITM, TPIU } = Base;
  const pinOwners = board.peripherals.filter(({ pins }) => 'SWO' in pins);
  return [
    change(machine, DEMCR, TRCENA),
    write(TPIU + tpiuLayout.ACPR.at, Math.max(0, Math.round(processor.clocks.core.hz / BAUD) - 1)),
    write(TPIU + tpiuLayout.SPPR.at, NRZ),
    write(TPIU + tpiuLayout.FFCR.at, 0),
    ...pinOwners.map(({ base }) => change(machine, base + DBGMCU_CR, TRACE_IOEN)),
    write(ITM + itmLayout.LAR.at, UNLOCK_KEY),
    change(machine, ITM + itmLayout.TCR.at, ITM_CONTROL),
    write(ITM + itmLayout.TER.at, 0xffff_ffff),
  ];
}

/** The write that turns one kind of the DWT's packets on or off. */
export function dwtSourceWrite(machine: Machine, source: DwtSource, on: boolean): MachineInput {
  const { enable, needs } = DWT_SOURCES[source];
  return on ? change(machine, DWT_CTRL, enable | needs) : change(machine, DWT_CTRL, 0, enable);
}
