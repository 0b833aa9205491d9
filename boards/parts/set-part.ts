import type { MachineInput } from '../machine/input-log';
import type { Part } from './part';

type PartInput = Extract<MachineInput, { kind: 'part' }>;

/** Throws an error for the user if the board has no such part, or the part takes no such value. */
export function setPart(part: Part | undefined, { name, value, control: controlName }: PartInput, board: string): void {
  if (controlName === undefined) {
    if (part?.set === undefined) throw new Error(`${board} has no button, switch or knob named "${name}"`);
    if (!(value >= 0 && value <= 1)) throw new Error(`${name} takes a value from 0 to 1, not ${value}`);
    return part.set(value);
  }
  const control = part?.controls?.get(controlName);
  if (control === undefined) throw new Error(`${board} has no part "${name}" with a ${controlName} to set`);
  const { min, max } = control;
  if (!(value >= min && value <= max))
    throw new Error(`${name} takes ${controlName} from ${min} to ${max}, not ${value}`);
  control.set(value);
}
