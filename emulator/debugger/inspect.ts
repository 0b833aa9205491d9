import type { Core } from '../core/core';
import { CONTROL_FPCA, Status } from '../core/cpu';
import { swapBytes } from '../core/data-access';
import type { Processor } from '../processor';
import { Exception, exceptionName, FIRST_IRQ } from '../system/exception-numbers';
import { editable } from './edit';
import type { CoreView, ExceptionView, FpuView, NvicView, WaitReason } from './views';

const unsigned = (value: number) => value >>> 0;

export function inspectCore({ core: { cpu } }: Processor): CoreView {
  return {
    r: [...cpu.r, cpu.pc].map(unsigned),
    xpsr: unsigned(cpu.xpsr),
    msp: unsigned(cpu.msp),
    psp: unsigned(cpu.psp),
    primask: cpu.status[Status.primask],
    faultmask: cpu.status[Status.faultmask],
    basepri: cpu.status[Status.basepri],
    control: cpu.control,
    mode: cpu.ipsr === 0 ? 'thread' : 'handler',
    privileged: cpu.privileged,
    sleeping: cpu.sleep !== 'awake',
  };
}

function strongestMask(core: Core): NvicView['mask'] {
  const { status } = core.cpu;
  const priority = core.maskPriority();
  if (status[Status.faultmask]) return { register: 'FAULTMASK', priority };
  if (status[Status.primask]) return { register: 'PRIMASK', priority };
  return status[Status.basepri] ? { register: 'BASEPRI', priority } : undefined;
}

function waitReason(core: Core, number: number, mostUrgentActive: number): WaitReason {
  const { nvic } = core;
  const mask = strongestMask(core);
  if (!nvic.isEnabled(number)) return { kind: 'disabled' };
  if (mask && !nvic.preempts(number, mask.priority)) {
    return { kind: ({ FAULTMASK: 'faultmask', PRIMASK: 'primask', BASEPRI: 'basepri' } as const)[mask.register] };
  }
  if (!nvic.preempts(number, nvic.activePriority)) return { kind: 'active', by: mostUrgentActive };
  return nvic.winner === number ? { kind: 'next' } : { kind: 'outranked', by: nvic.winner };
}

function handlerOf({ bus, options, scb }: Core, number: number): number | undefined {
  const vector = bus.peek(scb.VTOR.value + 4 * number, 4);
  return vector === undefined ? undefined : unsigned((options.bigEndian ? swapBytes(vector, 4) : vector) & ~1);
}

export function inspectNvic({ core }: Processor): NvicView {
  const { cpu, nvic, options } = core;
  const numbers = [
    ...Object.values(Exception).filter((number) => number !== Exception.Reset),
    ...Array.from({ length: options.irqs }, (_, irq) => FIRST_IRQ + irq),
  ].sort((a, b) => nvic.priorityOf(a) - nvic.priorityOf(b) || a - b);
  const active = numbers.filter((number) => nvic.isActive(number));
  const absentBits = 8 - options.priorityBits;

  const exceptions = numbers.map((number): ExceptionView => {
    const priority = nvic.priorityOf(number);
    const { count, latency, duration } = core.activity.statistics(number);
    return {
      number,
      name: exceptionName(number),
      priority,
      group: priority < 0 ? priority : priority >> Math.max(nvic.priorityGroup + 1, absentBits),
      subPriority: (priority - nvic.groupOf(priority)) >> absentBits,
      enabled: nvic.isEnabled(number),
      pending: nvic.isPending(number),
      active: nvic.isActive(number),
      ...editable(core, number),
      handler: handlerOf(core, number),
      entries: count,
      latency,
      duration,
      waiting: nvic.isPending(number) ? waitReason(core, number, active[0]) : undefined,
    };
  });
  // Only a more urgent handler can have preempted another, and the running one is innermost whatever has changed since.
  const nesting = [...active].reverse().sort((a, b) => Number(a === cpu.ipsr) - Number(b === cpu.ipsr));
  const { priorityBits } = options;
  return { exceptions, nesting, priorityBits, priorityGroup: nvic.priorityGroup, mask: strongestMask(core) };
}

export function inspectFpu({ core: { cpu, floatContext, options, scb } }: Processor): FpuView {
  return {
    present: options.fpu,
    enabled: floatContext.isEnabled(),
    s: [...cpu.s].map(unsigned),
    fpscr: unsigned(cpu.status[Status.fpscr]),
    contextActive: (cpu.control & CONTROL_FPCA) !== 0,
    automaticStacking: scb.FPCCR.ASPEN === 1,
    lazyStacking: scb.FPCCR.LSPEN === 1,
    lazySavePending: scb.FPCCR.LSPACT === 1,
    reservedFrame: scb.FPCAR.value,
  };
}
