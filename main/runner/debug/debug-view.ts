import { exceptionName } from '../../../emulator/system/exception-numbers';
import type { DebugView, StackEntry } from '../../protocol/debug';
import type { Simulation } from '../simulation';

const mostFrames = 200;
const firstIrq = 16;

function callStack({ inspector, machine }: Simulation): StackEntry[] {
  return inspector.frames(mostFrames).map(({ site, function: name, file, line, inlined, interruptedBy: by }) => {
    const interruptedBy = by === undefined ? undefined : (machine.irqNames[by - firstIrq] ?? exceptionName(by));
    return { pc: site, function: name, file, line, inlined, interruptedBy };
  });
}

export function inspectSession(
  simulation: Simulation,
  withStack: boolean,
): Omit<DebugView, 'image' | 'stop' | 'traps' | 'gdb'> {
  const { searched, session, transcript } = simulation;
  const { history, hiddenFrames } = session;
  return {
    searched,
    stack: withStack ? callStack(simulation) : [],
    hiddenFrames,
    history: { since: history.start.seconds, bytes: history.bytes, budget: history.budgetBytes },
    faultCount: transcript.faults.length,
  };
}
