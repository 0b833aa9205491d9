import { Activation, type Debuggee } from './activation';
import type { TaskState } from './freertos';
import type { Member, Type } from './types';

interface Span {
  readonly offset: number;
  readonly size: number;
}

/** Where this build of FreeRTOS keeps things: addresses, and offsets in its lists and control blocks. */
export interface KernelLayout {
  readonly current: number;
  readonly started: number | undefined;
  /** A task that is in two takes the state of the later. */
  readonly lists: readonly { address: number; state: TaskState }[];
  readonly list: Record<'end' | 'next' | 'owner' | 'container', number>;
  readonly task: Record<'eventItem' | 'priority' | 'stack', number> &
    Record<'basePriority' | 'stackEnd', number | undefined> & { name: Span; notifications: Span | undefined };
  /** The MPU ports since version 10.6 save a task's registers in its control block. */
  readonly keepsContextAside: boolean;
  /** It is known to fill new stacks with 0xA5. */
  readonly paintsStacks: boolean;
}

const OTHER_LISTS: [name: string, state: TaskState][] = [
  ['xDelayedTaskList1', 'blocked'],
  ['xDelayedTaskList2', 'blocked'],
  ['xSuspendedTaskList', 'suspended'],
  ['xPendingReadyList', 'ready'],
  ['xTasksWaitingTermination', 'deleted'],
];
const PAINT_USERS = ['vApplicationStackOverflowHook', 'uxTaskGetStackHighWaterMark', 'uxTaskGetSystemState'];
const MOST_PRIORITIES = 256;
const LONGEST_SPAN = 256;

function memberIn(type: Type | undefined, ...names: string[]): Member | undefined {
  return type?.kind === 'struct' ? type.members().find(({ name }) => names.includes(name)) : undefined;
}

function spanOf(member: Member | undefined): Span | undefined {
  return member && { offset: member.offset, size: Math.min(member.type.size, LONGEST_SPAN) };
}

/** From the debug information. Without that, the offsets are those of a kernel with no MPU or integrity checks. */
export function kernelLayout(debuggee: Debuggee): KernelLayout | undefined {
  const { program } = debuggee;
  const { symbols } = program.info.firmware;
  if (!symbols.all.some(({ name }) => name.startsWith('pxCurrentTCB'))) return undefined;
  const variable = (name: string): { address: number; size: number; type?: Type } | undefined => {
    const entry = program.find('variable', name);
    const value = entry && new Activation(debuggee).valueOf(entry);
    if (value?.place.kind !== 'memory') return symbols.named(name);
    return { address: value.place.address, size: value.type.size, type: value.type };
  };
  const [current, ready] = [variable('pxCurrentTCB'), variable('pxReadyTasksLists')];
  if (current === undefined || ready === undefined) return undefined;

  const task = current.type?.kind === 'pointer' ? current.type.target : undefined;
  const list = ready.type?.kind === 'array' ? ready.type.element : undefined;
  const eventItem = memberIn(task, 'xEventListItem');
  const listSize = list?.size || 20;
  const readyLists = Array.from({ length: Math.min(ready.size / listSize, MOST_PRIORITIES) }, (_, priority) => {
    return { address: ready.address + priority * listSize, state: 'ready' as const };
  });
  const otherLists = OTHER_LISTS.flatMap(([name, state]) => {
    const address = variable(name)?.address;
    return address === undefined ? [] : [{ address, state }];
  });
  return {
    current: current.address,
    started: variable('xSchedulerRunning')?.size === 4 ? variable('xSchedulerRunning')?.address : undefined,
    lists: [...readyLists, ...otherLists],
    list: {
      end: memberIn(list, 'xListEnd')?.offset ?? 8,
      next: memberIn(eventItem?.type, 'pxNext')?.offset ?? 4,
      owner: memberIn(eventItem?.type, 'pvOwner')?.offset ?? 12,
      container: memberIn(eventItem?.type, 'pxContainer', 'pvContainer')?.offset ?? 16,
    },
    task: {
      eventItem: eventItem?.offset ?? 24,
      priority: memberIn(task, 'uxPriority')?.offset ?? 44,
      stack: memberIn(task, 'pxStack')?.offset ?? 48,
      name: spanOf(memberIn(task, 'pcTaskName')) ?? { offset: 52, size: 16 },
      basePriority: memberIn(task, 'uxBasePriority')?.offset,
      stackEnd: memberIn(task, 'pxEndOfStack')?.offset,
      notifications: spanOf(memberIn(task, 'ucNotifyState')),
    },
    keepsContextAside: memberIn(memberIn(task, 'xMPUSettings')?.type, 'ulContext') !== undefined,
    paintsStacks: memberIn(task, 'uxTCBNumber') !== undefined || PAINT_USERS.some((name) => symbols.named(name)),
  };
}
