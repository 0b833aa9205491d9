import { hex } from '../../../emulator/hex';
import type { Stop } from '../../../emulator/options';
import { causeOf } from '../../services/documents/file-errors';
import { ExitStatus, statusForSignal } from '../exit-status';

/** Why a run is over, as the report gives it. */
export type Ending =
  | Extract<Stop, { reason: 'limit' | 'exit' | 'lockup' | 'asleep' }>
  | { reason: 'scenario'; passed: boolean }
  | { reason: 'interrupted'; signal: NodeJS.Signals }
  | { reason: 'killed' }
  | { reason: 'output-closed' }
  | { reason: 'output-failed'; cause: string };

export function outputEnding(error: NodeJS.ErrnoException): Ending {
  return error.code === 'EPIPE' || error.code === 'ECONNRESET'
    ? { reason: 'output-closed' }
    : { reason: 'output-failed', cause: `cannot write to standard output: ${causeOf(error, 'permission is denied')}` };
}

/** The exit status, and what to say if it needs explaining. `moment` is such as "after 1,500 cycles (94 µs)". */
export function verdictOn(ending: Ending, moment: string): { status: number; message?: string } {
  switch (ending.reason) {
    case 'exit':
      return { status: ending.exitCode & 0xff };
    case 'scenario':
      return { status: ending.passed ? 0 : ExitStatus.failedExpectation };
    case 'limit':
      return { status: ExitStatus.limit, message: `limit reached ${moment}` };
    case 'lockup':
      return { status: ExitStatus.stuck, message: `lockup at ${hex(ending.pc)} ${moment}. ${ending.cause}` };
    case 'asleep':
      return { status: ExitStatus.stuck, message: `the core is asleep ${moment}, and nothing can wake it` };
    case 'interrupted':
      return { status: statusForSignal(ending.signal), message: `interrupted ${moment}` };
    case 'killed':
      return { status: 0, message: `killed by GDB ${moment}` };
    case 'output-closed':
      return { status: statusForSignal('SIGPIPE') }; // in silence, like any program before `| head`
    case 'output-failed':
      return { status: ExitStatus.badInput, message: ending.cause };
  }
}
