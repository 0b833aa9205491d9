import type { Motion } from '../../../emulator/debugger/session/debug-session';
import type { Move } from '../../protocol/requests';
import type { Simulation } from '../simulation';
import { placeSpot } from './spots';

/** Motions to make one after another. The next is asked for when the last has arrived. */
export type Plan = Iterator<Motion>;

const steps = {
  line: { into: 'into', over: 'over', back: 'back-line' },
  instruction: { into: 'instruction', over: 'over-instruction', back: 'back-instruction' },
} as const;

/** These come once the core has branched to where it cannot run, so the branch is the instruction to blame. */
const afterBranch = ['IACCVIOL', 'IBUSERR', 'INVSTATE'];

export const planOf = (motion: Motion): Plan => [motion].values();

export const goesBack = ({ kind }: Move) => ['back', 'reverse', 'back-to', 'before-fault'].includes(kind);

/** As against one that names where to go, and so may interrupt a run. */
export const isFromRest = ({ kind }: Move) => !['to', 'back-to', 'before-fault'].includes(kind);

function* backToBefore(index: number, { transcript, machine }: Simulation): Generator<Motion> {
  const { cycle, statusBit = '' } = transcript.faults[index];
  // Some faults take no time, so that their cycle must be come to from before.
  yield { kind: 'go-to-cycle', cycle: Math.max(0, cycle - 1) };
  if (machine.processor.scheduler.now < cycle) yield { kind: 'go-to-cycle', cycle };
  // The list of faults goes back with the machine.
  while (transcript.faults.length > index) yield { kind: 'back-instruction' };
  if (afterBranch.includes(statusBit)) yield { kind: 'back-instruction' };
}

/** Throws an error for the user if there is nowhere to go. */
export function planFor(move: Move, simulation: Simulation, image: number): Plan {
  if (simulation.condition.kind === 'failed' || (simulation.ended && !goesBack(move))) {
    throw new Error('The run has ended. Press Reset to start it again.');
  }
  switch (move.kind) {
    case 'out':
      return planOf({ kind: 'out' });
    case 'to': {
      const { addresses, problem } = placeSpot(move.spot, simulation.firmware, image);
      if (problem !== undefined) throw new Error(problem);
      return planOf({ kind: 'run-to', addresses });
    }
    case 'reverse':
      return planOf({ kind: 'back-continue' });
    case 'back-to':
      return planOf({ kind: 'go-to-time', seconds: Math.min(move.seconds, simulation.seconds) });
    case 'before-fault':
      if (move.fault >= simulation.transcript.faults.length)
        throw new Error('That fault has not happened in this run.');
      return backToBefore(move.fault, simulation);
    default:
      return planOf({ kind: steps[move.by][move.kind] });
  }
}
