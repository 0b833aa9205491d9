export const Exception = {
  Reset: 1,
  NMI: 2,
  HardFault: 3,
  MemManage: 4,
  BusFault: 5,
  UsageFault: 6,
  SVCall: 11,
  DebugMonitor: 12,
  PendSV: 14,
  SysTick: 15,
} as const;

/** The exception number of IRQ 0. */
export const FIRST_IRQ = 16;
export const NO_EXCEPTION = 0;

export function exceptionName(number: number): string {
  if (number >= FIRST_IRQ) return `IRQ ${number - FIRST_IRQ}`;
  return Object.entries(Exception).find(([, value]) => value === number)?.[0] ?? `reserved exception ${number}`;
}

/** Such as `IRQ 2 (timer0)`, where the board names the interrupt's source. */
export function exceptionWithSource(number: number, irqNames: readonly (string | undefined)[]): string {
  const source = irqNames[number - FIRST_IRQ];
  return source ? `${exceptionName(number)} (${source})` : exceptionName(number);
}
