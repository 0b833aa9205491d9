import type { Core } from '../core/core';
import { dwt } from '../coresight/dwt/dwt';
import { Base, ROM_TABLE, romTable } from '../coresight/rom-table';
import type { Device } from '../memory/device';
import type { RegisterBlock, RegisterLayout } from '../memory/registers';
import { nvicRegisters } from './nvic-registers';
import { connectScb } from './scb';

const STIR = 0xe000_ef00;
const BLOCK_SIZE = 0x1000;
const CONFIGURED_OUT: Device = { read: () => 0, peek: () => 0, write: () => true };

/** Several blocks whose registers lie among each other. Reserved addresses read 0. */
function interleave(blocks: RegisterBlock[]): Device {
  const owners = new Array<RegisterBlock | undefined>(BLOCK_SIZE / 4).fill(undefined);
  for (const block of blocks) for (const { at } of Object.values(block.layout)) owners[at >> 2] = block;
  return {
    read: (offset, size) => owners[offset >> 2]?.read(offset, size) ?? 0,
    peek: (offset, size) => owners[offset >> 2]?.peek(offset, size) ?? 0,
    steadyUntil: (offset) => owners[offset >> 2]?.steadyUntil(offset) ?? 0,
    write: (offset, size, value) => owners[offset >> 2]?.write(offset, size, value) ?? true,
  };
}

/** One of the processor's own blocks of registers, for views. Offsets count from `base`. */
export interface CoreBlock {
  name: string;
  title: string;
  base: number;
  registers: RegisterLayout;
}

/** Attaches all but the trace blocks, which `Trace` has attached already. */
export function attachPrivateBus(core: Core): CoreBlock[] {
  const { bus, options } = core;
  const hasDebug = options.debug !== 'none';
  connectScb(core);
  type Named = [name: string, title: string, block: RegisterBlock];
  const control: Named[] = [
    ['SCB', 'System control block', core.scbBlock],
    ['SysTick', 'System timer', core.sysTick.block],
    ['NVIC', 'Nested vectored interrupt controller', nvicRegisters(core.nvic, core.state)],
  ];
  if (options.mpu) control.push(['MPU', 'Memory protection unit', core.mpu.block]);
  if (hasDebug) control.push(['CoreDebug', 'Halting debug', core.debug.block]);
  bus.attach('the System Control Space', Base.SCS, BLOCK_SIZE, interleave(control.map(([, , block]) => block)));
  const listed = control.map(([name, title, { layout }]) => ({
    name,
    title,
    base: Base.SCS as number,
    registers: layout,
  }));

  const attachDebug = (name: string, title: string, base: number, create: () => RegisterBlock) => {
    const block = hasDebug ? create() : undefined;
    bus.attach(name, base, BLOCK_SIZE, block ?? CONFIGURED_OUT);
    if (block) listed.push({ name, title, base, registers: block.layout });
  };
  attachDebug('DWT', 'Data watchpoint and trace unit', Base.DWT, () => dwt(core));
  attachDebug('FPB', 'Flash patch and breakpoint unit', Base.FPB, () => core.fpb.block);
  attachDebug('ROM', 'CoreSight ROM table', ROM_TABLE, () => romTable(core));
  return [...listed, ...core.trace.blocks];
}

/** Where on the private peripheral bus an unprivileged access is not a bus error. */
export function openToUnprivileged({ scb }: Core, address: number): boolean {
  return address < Base.ITM + BLOCK_SIZE || (address >>> 2 === STIR >>> 2 && scb.CCR.USERSETMPEND === 1);
}
