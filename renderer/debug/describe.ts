import type { Place, StopCause, TrapState } from '../../main/protocol/debug';
import { fileNameOf } from '../editor/tabs/labels';
import { hex } from '../format';
import type { Trap } from './traps.svelte';

/** Such as `main.c:12`, or the address where there is no line. */
export function lineName({ pc, file, line }: Place): string {
  return file === undefined ? hex(pc) : `${fileNameOf(file)}:${line}`;
}

export function trapName(trap: Trap, line?: number): string {
  switch (trap.kind) {
    case 'line':
      return `${fileNameOf(trap.path)}:${line ?? trap.line}`;
    case 'address':
      return hex(trap.address);
    case 'function':
      return trap.name;
    case 'watch':
      return trap.expression;
  }
}

export const accessNames = { write: 'Written', read: 'Read', any: 'Read or written' };

/** How a breakpoint is drawn. Each has its own shape, so that colour is not needed to tell them apart. */
export type TrapLook = 'set' | 'conditional' | 'unverified' | 'disabled';

export function lookOf({ enabled, condition }: Trap, state: TrapState | undefined): TrapLook {
  if (!enabled) return 'disabled';
  if (state?.addresses.length === 0 || state?.problem !== undefined) return 'unverified';
  return condition === '' ? 'set' : 'conditional';
}

/** All that there is to say of it beyond its name. `line` is the one that it stops at. */
export function trapNotes(trap: Trap, state: TrapState | undefined, line?: number): string[] {
  const [address] = state?.addresses ?? [];
  const isElsewhere = trap.kind === 'address' || trap.kind === 'function';
  return [
    trap.kind === 'watch' && accessNames[trap.access] + (state?.length ? `: ${state.length} B at ${hex(address)}` : ''),
    trap.kind === 'line' && line !== trap.line && `Moved from line ${trap.line}, which has no code`,
    isElsewhere && state?.file !== undefined && lineName({ pc: address, ...state }),
    trap.condition !== '' && `If ${trap.condition}`,
  ].filter((note) => note !== false);
}

export interface StopWords {
  label: string;
  detail?: string;
  alarming?: boolean;
}

const labels = {
  paused: 'Paused',
  reset: 'At reset',
  stepped: 'After a step',
  arrived: 'At the cursor',
  'stepped-back': 'After a step back',
  'went-back': 'Gone back',
  'history-start': 'At the start of history',
  bkpt: 'At a BKPT in the firmware',
  outside: 'Stopped by GDB',
  ended: 'The run has ended',
};

export function describeStop(stop: StopCause): StopWords {
  if ('problem' in stop && stop.problem !== undefined) {
    return { label: `The ${stop.kind}'s condition failed`, detail: stop.problem, alarming: true };
  }
  switch (stop.kind) {
    case 'breakpoint':
      return { label: 'At a breakpoint' };
    case 'watchpoint': {
      const { expression, access, old, value, by } = stop;
      const values = access === 'read' ? value : `${old} → ${value}`;
      const label = `${expression} was ${access === 'read' ? 'read' : 'written'}`;
      return { label, detail: `${values}, ${by.function === undefined ? '' : `by ${by.function} `}at ${lineName(by)}` };
    }
    case 'fault':
      return { label: `At a fault: ${stop.outcome}`, alarming: true };
    default:
      return { label: labels[stop.kind] };
  }
}
