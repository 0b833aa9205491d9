import type { Core } from '../core/core';
import { CONTROL_FPCA, CONTROL_NPRIV, CONTROL_SPSEL, Status } from '../core/cpu';
import { WRITABLE_BITS } from '../fpu/fpscr';
import { PC, SP } from '../isa/instruction';
import { REFILLED } from '../timing/pipeline';

/** DCRSR.REGSEL, after R0 to R15. `masks` has CONTROL, FAULTMASK, BASEPRI and PRIMASK, from the top byte down. */
const Selector = { xpsr: 16, msp: 17, psp: 18, masks: 20, fpscr: 33, s0: 64 } as const;

const isFloat = (selector: number) => selector >= Selector.s0 && selector < Selector.s0 + 32;

/** A selector that names no register reads 0. */
export function readSelected({ cpu }: Core, selector: number): number {
  const { status } = cpu;
  if (selector < PC) return cpu.r[selector];
  if (isFloat(selector)) return cpu.s[selector - Selector.s0];
  switch (selector) {
    case PC:
      return cpu.pc;
    case Selector.xpsr:
      return cpu.xpsr;
    case Selector.msp:
      return cpu.msp;
    case Selector.psp:
      return cpu.psp;
    case Selector.masks:
      return (
        (cpu.control << 24) | (status[Status.faultmask] << 16) | (status[Status.basepri] << 8) | status[Status.primask]
      );
    case Selector.fpscr:
      return status[Status.fpscr];
    default:
      return 0;
  }
}

/** Unlike MSR, this heeds no privilege and reaches the whole xPSR. Writing the PC leaves the Thumb bit alone. */
export function writeSelected(core: Core, selector: number, value: number): void {
  const { cpu, options } = core;
  if (selector < PC) cpu.r[selector] = selector === SP ? value & ~3 : value;
  else if (selector === PC) Object.assign(cpu, { pc: (value & ~1) >>> 0, pipeline: REFILLED });
  else if (selector === Selector.xpsr) cpu.xpsr = value;
  else if (selector === Selector.msp) cpu.msp = value;
  else if (selector === Selector.psp) cpu.psp = value;
  else if (selector === Selector.masks) writeMasks(core, value);
  else if (options.fpu && selector === Selector.fpscr) cpu.status[Status.fpscr] = value & WRITABLE_BITS;
  else if (options.fpu && isFloat(selector)) cpu.s[selector - Selector.s0] = value;
  if (cpu.ipsr !== 0) cpu.selectStack(false);
  core.refreshMode();
}

function writeMasks({ cpu, nvic, options }: Core, value: number): void {
  const control = value >>> 24;
  cpu.status[Status.primask] = value & 1;
  cpu.status[Status.basepri] = (value >> 8) & nvic.priorityMask;
  cpu.status[Status.faultmask] = (value >> 16) & 1;
  cpu.selectStack((control & CONTROL_SPSEL) !== 0);
  cpu.control = control & (CONTROL_NPRIV | CONTROL_SPSEL | (options.fpu ? CONTROL_FPCA : 0));
}
