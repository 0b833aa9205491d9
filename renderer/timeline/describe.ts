import { type Doing, firstTaskLane, sleepLane, threadLane, type TimelineSpan } from '../../main/protocol/timeline';
import { grouped } from '../format';

const names: Record<Doing, string> = {
  running: 'Running',
  sleeping: 'Asleep',
  entering: 'Entry',
  tailChaining: 'Tail-chain',
  returning: 'Return',
  savingFloats: 'Lazy FP save',
};

export function spanName({ doing, late, preempts }: TimelineSpan): string {
  if (late) return 'Late arrival';
  return preempts === 0 ? names[doing] : 'Preemption';
}

/** What there is to say beyond its name and length. */
export function spanNotes({ late, preempts, latency }: TimelineSpan, nameOf: (lane: number) => string): string[] {
  return [
    preempts !== 0 && `Interrupts ${nameOf(preempts)}`,
    late && 'Takes over from a less urgent exception',
    latency !== undefined && `Latency ${grouped(latency)} cycles from the request`,
  ].filter((note) => note !== false);
}

/** Handlers that have been taken, most urgent first, above an RTOS's tasks, the rest of Thread mode, and sleep. */
export function laneOrder(exceptions: readonly { number: number; name: string; entries: number }[], tasks: string[]) {
  const handlers = exceptions.filter(({ entries }) => entries > 0).map(({ number, name }) => ({ id: number, name }));
  const taskLanes = tasks.map((name, index) => ({ id: firstTaskLane + index, name }));
  return [...handlers, ...taskLanes, { id: threadLane, name: 'Thread' }, { id: sleepLane, name: 'Sleep' }];
}
