import type { Core } from '../core/core';
import type { Registers } from '../memory/registers';
import { Exception, NO_EXCEPTION } from './exception-numbers';
import { priorityBytes } from './nvic-registers';
import type { ScbLayout } from './scb-layout';

export type Scb = Registers<ScbLayout>;

const { NMI, MemManage, BusFault, UsageFault, SVCall, DebugMonitor, PendSV, SysTick } = Exception;
const AIRCR_KEY = 0x05fa;
const VECTCLRACTIVE = 1 << 1;
const MON_PEND = 1 << 17;

/** The system exceptions whose priority can be set. */
export const CONFIGURABLE: readonly number[] = [MemManage, BusFault, UsageFault, SVCall, DebugMonitor, PendSV, SysTick];

// prettier-ignore
const SHCSR_BITS = [
  ['Active', { 0: MemManage, 1: BusFault, 3: UsageFault, 7: SVCall, 8: DebugMonitor, 10: PendSV, 11: SysTick }],
  ['Pending', { 12: UsageFault, 13: MemManage, 14: BusFault, 15: SVCall }],
  ['Enabled', { 16: MemManage, 17: BusFault, 18: UsageFault }],
] as const;

function clearActive(core: Core): void {
  for (let number = 0; number < core.nvic.count; number++) core.nvic.setActive(number, false);
  core.cpu.ipsr = 0;
  core.refreshMode();
}

function connectInterruptControl(core: Core): void {
  const { scb, nvic, cpu } = core;
  const pendingBit = (number: number, position: number) => Number(nvic.isPending(number)) << position;
  scb.ICSR.bind({
    read() {
      const waiting = nvic.preempts(nvic.winner, core.maskPriority(false)) ? nvic.winner : NO_EXCEPTION;
      const returnsToBase = cpu.ipsr !== 0 && nvic.activeCount <= 1;
      const pending = pendingBit(SysTick, 26) | pendingBit(PendSV, 28) | pendingBit(NMI, 31);
      const irqs = (Number(nvic.anyIrqPending) << 22) | (Number(core.debug.isHalted && core.preempted) << 23);
      return cpu.ipsr | (Number(returnsToBase) << 11) | (waiting << 12) | irqs | pending;
    },
  });
  scb.ICSR.takesCommands((written) => {
    if (written & (3 << 25)) nvic.setPending(SysTick, (written & (1 << 26)) !== 0);
    if (written & (3 << 27)) nvic.setPending(PendSV, (written & (1 << 28)) !== 0);
    if (written & (1 << 31)) nvic.setPending(NMI, true);
  });

  scb.AIRCR.onWrite((written) => {
    if (written >>> 16 !== AIRCR_KEY) return;
    scb.AIRCR.PRIGROUP = written >> 8;
    nvic.priorityGroup = scb.AIRCR.PRIGROUP;
    // VECTRESET is for a debugger. Firmware that sets it wants to restart, and gets the nearest thing.
    if (written & 0b101) core.requestReset();
    if (written & VECTCLRACTIVE && core.debug.isHalted) clearActive(core);
  });

  [scb.SHPR1, scb.SHPR2, scb.SHPR3].forEach((register, index) =>
    register.bind(priorityBytes(nvic, 4 + 4 * index, (number) => CONFIGURABLE.includes(number))),
  );

  const handlerBits = SHCSR_BITS.flatMap(([kind, numbers]) =>
    Object.entries<number>(numbers).map(([position, number]) => ({ kind, mask: 1 << Number(position), number })),
  );
  scb.SHCSR.bind({
    read: () => handlerBits.reduce((value, b) => (nvic[`is${b.kind}`](b.number) ? value | b.mask : value), 0),
    write(value) {
      for (const { kind, mask, number } of handlerBits) nvic[`set${kind}`](number, (value & mask) !== 0);
      core.refreshMode();
    },
  });
}

/** Gives the system control block's registers their effects. */
export function connectScb(core: Core): void {
  const { scb, nvic } = core;
  connectInterruptControl(core);
  // The two fault addresses are one physical register.
  scb.BFAR.bind({ read: () => scb.MMFAR.value, write: (value) => (scb.MMFAR.value = value) });
  scb.DEMCR.bind({
    read: () => scb.DEMCR.value | (nvic.isPending(DebugMonitor) ? MON_PEND : 0),
    write(value) {
      scb.DEMCR.value = value & ~MON_PEND;
      nvic.setEnabled(DebugMonitor, scb.DEMCR.MON_EN === 1);
      nvic.setPending(DebugMonitor, (value & MON_PEND) !== 0);
    },
  });
  for (const register of [scb.CPACR, scb.FPCCR, scb.ACTLR, scb.CCR]) register.onWrite(() => core.refreshSettings());
}
