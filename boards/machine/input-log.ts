import type { CoreEdit } from '../../emulator/debugger/views';
import type { AccessSize } from '../../emulator/memory/device';
import type { Moment } from '../../emulator/time/moment';

/** Everything that can reach a machine from outside. Plain data. */
export type MachineInput =
  | { kind: 'console'; bytes: Uint8Array }
  | { kind: 'console-end' }
  /**
   * 1 presses a button or turns a switch on, and 0 undoes it; a potentiometer takes anything between. A sensor's
   * `control`, such as `celsius`, takes a value in its own unit.
   */
  | { kind: 'part'; name: string; value: number; control?: string }
  /** Holds a pin at a level, as a lead to a supply would, or with no `level` lets it go. An output overrules it. */
  | { kind: 'pin'; name: string; level?: 0 | 1 }
  /** A store from outside the core, as a debugger makes. */
  | { kind: 'bus-write'; address: number; size: AccessSize; value: number }
  /** Puts bytes into RAM or flash, as a debugger or its flash loader does. */
  | { kind: 'memory-write'; address: number; bytes: Uint8Array }
  | { kind: 'core'; edit: CoreEdit }
  | { kind: 'reset' };

export interface LoggedInput extends Moment {
  /** A reset takes no time, so the moment does not say which of the two came first. */
  readonly precedesReset: boolean;
  readonly input: MachineInput;
}
