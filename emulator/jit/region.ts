import type { Site } from '../core/site';
import type { Core } from '../core/core';
import { ALWAYS, type Instruction } from '../isa/instruction';
import type { AccessSize } from '../memory/device';

/** An instruction in its place. */
export interface Step {
  readonly site: Site;
  readonly instruction: Instruction;
  readonly itState: number;
}

/** An address in the region's own code, or with a multiple of 2³² added, in one copy of a function that it calls. */
export type Place = number;

export const addressAt = (place: Place): number => place >>> 0;

export type Ending =
  | { kind: 'fall'; next: Place }
  /** A branch, or a call of or return from a copied function. `next` is undefined if it is always taken. */
  | { kind: 'branch'; step: Step; target: Place; next: Place | undefined }
  | { kind: 'table'; step: Step; targets: readonly Place[] }
  /** The last step always leaves the region. */
  | { kind: 'gone' }
  /** The interpreter must go on from inside an IT block. */
  | { kind: 'interpret'; address: number; itState: number };

/** Straight-line code. Calls and conditional returns that leave the region are ordinary steps. */
export interface Block {
  readonly place: Place;
  readonly address: number;
  readonly steps: readonly Step[];
  readonly ending: Ending;
}

/** Gives what the code may read at an address, if that can be relied on until the translation is dropped. */
export type ReadConstant = (address: number, size: AccessSize) => number | undefined;

export function successorsOf({ ending }: Block): Place[] {
  switch (ending.kind) {
    case 'fall':
      return [ending.next];
    case 'branch':
      return ending.next === undefined ? [ending.target] : [ending.target, ending.next];
    case 'table':
      return [...new Set(ending.targets)];
    default:
      return [];
  }
}

export function stepsOf({ steps, ending }: Block): readonly Step[] {
  return 'step' in ending ? [...steps, ending.step] : steps;
}

export function isCall({ op }: Instruction): boolean {
  return op === 'bl' || op === 'blx';
}

export const callsOut = ({ steps }: Block): boolean => steps.some(({ instruction }) => isCall(instruction));

/** The condition that the step's IT block or its own encoding sets. */
export function conditionOf({ instruction, itState }: Step): number {
  return instruction.inItBlock && instruction.op !== 'bkpt' ? Math.min(itState >> 4, ALWAYS) : instruction.condition;
}

export function runnableSite({ code }: Core, address: number, itState = 0): Site | undefined {
  const site = code.known(address, itState !== 0);
  return site && code.mayExecute(site.instruction) ? site : undefined;
}
