import type { Core } from '../core/core';
import { CONTROL_FPCA, CONTROL_NPRIV, CONTROL_SPSEL, IPSR_MASK, Status } from '../core/cpu';
import { tryToWake } from '../core/sleep';
import { WRITABLE_BITS } from '../fpu/fpscr';
import { PC, SP } from '../isa/instruction';
import { Exception, FIRST_IRQ } from '../system/exception-numbers';
import { CONFIGURABLE } from '../system/scb';
import { REFILLED } from '../timing/pipeline';
import type { CoreEdit, SpecialRegister } from './views';

const { NMI, HardFault, MemManage, BusFault, UsageFault } = Exception;
const isIrq = ({ nvic }: Core, number: number) => number >= FIRST_IRQ && number < nvic.count;

/** What firmware could do to an exception through a register, a user can do from outside. */
export function editable(core: Core, number: number) {
  const canReprioritise = isIrq(core, number) || CONFIGURABLE.includes(number);
  return {
    canDisable: isIrq(core, number) || number === MemManage || number === BusFault || number === UsageFault,
    canPend: number !== HardFault && (canReprioritise || number === NMI),
    canReprioritise,
  };
}

/** Gives the core the event that ends a WFE, whichever instruction it sleeps on. */
function wake(core: Core): void {
  const { cpu } = core;
  const { eventRegister } = cpu;
  cpu.sleep = 'wfe';
  cpu.eventRegister = true;
  tryToWake(core);
  cpu.eventRegister = eventRegister;
}

/** A probe halts the core to do this, which also ends a lockup or a sleep. */
function jumpTo(core: Core, address: number): void {
  const { cpu } = core;
  if (cpu.sleep === 'wfi' || cpu.sleep === 'wfe') wake(core);
  cpu.interwork(address | 1);
  cpu.itState = 0;
  cpu.pipeline = REFILLED;
  cpu.lockup = undefined;
}

function setSpecial(core: Core, name: SpecialRegister, value: number): void {
  const { cpu, nvic, options } = core;
  switch (name) {
    case 'xpsr':
      cpu.xpsr = (value & ~IPSR_MASK) | cpu.ipsr;
      break;
    case 'msp':
    case 'psp':
      cpu[name] = value;
      break;
    case 'control':
      if (cpu.ipsr === 0) cpu.selectStack((value & CONTROL_SPSEL) !== 0);
      cpu.control = (cpu.control & CONTROL_SPSEL) | (value & (CONTROL_NPRIV | (options.fpu ? CONTROL_FPCA : 0)));
      break;
    default:
      cpu.status[Status[name]] = value & (name === 'basepri' ? nvic.priorityMask : 1);
  }
  core.refreshMode();
  core.noticePending();
}

/** An edit that names something that is not there does nothing. */
export function applyEdit(core: Core, edit: CoreEdit): void {
  const { cpu, nvic } = core;
  switch (edit.kind) {
    case 'exception-pending':
      if (editable(core, edit.number).canPend) nvic.setPending(edit.number, edit.pending);
      break;
    case 'exception-enabled':
      if (editable(core, edit.number).canDisable) nvic.setEnabled(edit.number, edit.enabled);
      break;
    case 'exception-priority':
      if (editable(core, edit.number).canReprioritise) nvic.setPriority(edit.number, edit.priority);
      break;
    case 'core-register':
      if (edit.index === PC) jumpTo(core, edit.value);
      else cpu.r[edit.index] = edit.index === SP ? edit.value & ~3 : edit.value;
      break;
    case 'special-register':
      setSpecial(core, edit.name, edit.value);
      break;
    case 'fp-register':
      cpu.s[edit.index] = edit.value;
      break;
    case 'fpscr':
      cpu.status[Status.fpscr] = edit.value & WRITABLE_BITS;
  }
}
