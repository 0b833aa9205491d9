import type { Motion } from '../../../emulator/debugger/session/debug-session';
import { isBefore } from '../../../emulator/time/moment';
import { planOf } from '../debug/plans';
import type { Simulation } from '../simulation';
import type { TraceRecorder } from './trace-recorder';

/** In cycles. Firmware that mostly sleeps needs a longer one to show anything. */
const reaches = [2 ** 15, 2 ** 19, 2 ** 23];
const enoughInstructions = 1000;

function make(simulation: Simulation, motion: Motion): void {
  simulation.begin(planOf(motion));
  while (simulation.moving) simulation.runTowards(Infinity, Infinity);
}

/** Lists the instructions that led to a stop, which nothing was recording, by going back and running them again. */
export function lookBack(simulation: Simulation, recorder: TraceRecorder): void {
  const { machine, session, transcript, condition, outcome } = simulation;
  const now = () => machine.processor.counters();
  const [present, faults] = [now(), transcript.faults.length];
  for (const reach of reaches) {
    const cycle = Math.max(session.history.start.cycles, present.cycles - reach);
    make(simulation, { kind: 'go-to-cycle', cycle });
    recorder.recordInstructions(true);
    // A fault may stop it on the way.
    while (now().cycles < present.cycles && !simulation.ended) {
      make(simulation, { kind: 'go-to-cycle', cycle: present.cycles });
    }
    // A folded instruction takes no cycle, and nor do some faults.
    for (let step = 0; step < 2 && (isBefore(now(), present) || transcript.faults.length < faults); step++) {
      simulation.step();
    }
    recorder.recordInstructions(false);
    if (recorder.lists.instructions.end >= enoughInstructions || cycle > present.cycles - reach) break;
  }
  if (simulation.condition.kind !== 'failed') Object.assign(simulation, { condition, outcome });
}
