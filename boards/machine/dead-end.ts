import { Status } from '../../emulator/core/cpu';
import type { Processor } from '../../emulator/processor';
import { Exception, exceptionWithSource } from '../../emulator/system/exception-numbers';

const BRANCH_TO_SELF = 0xe7fe;
/** Without optimisation, GCC may put a NOP in an empty loop. */
const [NOP, BRANCH_TO_PREVIOUS] = [0xbf00, 0xe7fd];

/** Where the empty loop that the core is in begins, if it is in one. */
function emptyLoopAt({ bus, pc }: Processor): number | undefined {
  if (bus.peek(pc, 2) === BRANCH_TO_SELF) return pc;
  return [pc, pc - 2].find((at) => bus.peek(at, 2) === NOP && bus.peek(at + 2, 2) === BRANCH_TO_PREVIOUS);
}

/**
 * Start-up code sends faults and unexpected interrupts to an empty loop, and so do failed assertions, with interrupts
 * masked. If the core is in one, this says why.
 */
export function describeDeadEnd(
  processor: Processor,
  irqNames: readonly (string | undefined)[],
  describe: (address: number) => string,
): string | undefined {
  const { ipsr, status, lockup, lastFault } = processor.core.cpu;
  const masked = status[Status.primask] !== 0 || status[Status.basepri] !== 0;
  const loop = lockup === undefined && (ipsr !== 0 || masked) ? emptyLoopAt(processor) : undefined;
  if (loop === undefined) return undefined;
  const stuck = `The firmware is stuck in an empty loop at ${describe(loop)}`;
  if (ipsr === 0) return `${stuck}, with interrupts masked`;
  const isFault = ipsr >= Exception.HardFault && ipsr <= Exception.UsageFault;
  const cause = isFault && lastFault ? `, after ${lastFault}` : '';
  return `${stuck}, in the handler of ${exceptionWithSource(ipsr, irqNames)}${cause}`;
}
