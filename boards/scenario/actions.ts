import type { MachineInput } from '../machine/input-log';
import type { Machine } from '../machine/machine';
import { noSuch } from './condition';
import { StepProblem } from './scenario';
import { type Action, parseValue } from './schema';

/** An input, or simulated seconds to let pass. */
export type Move = MachineInput | number;

/** A sensor has controls, each in its own unit. Any other part takes one value. */
function setting({ set: name, property, to }: Extract<Action, { set: string }>, machine: Machine): MachineInput {
  const value = parseValue(to) ?? NaN;
  const controls = machine.controlsOf(name);
  const names = [...controls.keys()];
  if (names.length === 0) {
    const sensors = machine.board.parts.map((part) => part.name).filter((each) => machine.controlsOf(each).size > 0);
    const settable = [...machine.settableParts, ...sensors];
    if (!settable.includes(name)) throw new StepProblem(['set'], noSuch('settable part', name, settable));
    if (property !== undefined) throw new StepProblem(['property'], `${name} has one value, and needs no property`);
    if (value >= 0 && value <= 1) return { kind: 'part', name, value };
    throw new StepProblem(['to'], `to should be on, off or a number from 0 to 1, not "${to}"`);
  }
  if (property === undefined && names.length > 1) {
    throw new StepProblem(['set'], `say what to set, with property: one of ${names.join(', ')}`);
  }
  const control = property ?? names[0];
  const range = controls.get(control);
  if (range === undefined) throw new StepProblem(['property'], noSuch('property', control, names));
  if (value >= range.min && value <= range.max) return { kind: 'part', name, control, value };
  throw new StepProblem(['to'], `to should be a number from ${range.min} to ${range.max}, not "${to}"`);
}

export function movesOf(action: Action, machine: Machine): Move[] {
  if ('wait' in action) return [action.wait];
  if ('type' in action) return [{ kind: 'console', bytes: new TextEncoder().encode(action.type) }];
  if ('press' in action) {
    const [name, names] = [action.press, machine.settableParts];
    if (!names.includes(name)) throw new StepProblem(['press'], noSuch('button, switch or knob', name, names));
    return [{ kind: 'part', name, value: 1 }, action.for, { kind: 'part', name, value: 0 }];
  }
  return [setting(action, machine)];
}
