import type { CoreEdit } from '../emulator/debugger/views';
import type { AccessSize } from '../emulator/memory/device';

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

/** A folded instruction takes no cycle, so it takes both counts to tell one moment from the next. */
export interface LoggedInput {
  readonly cycles: number;
  readonly instructions: number;
  readonly input: MachineInput;
}

/** The inputs of a run, and how far the machine has come through them. */
export class InputLog {
  private entries: LoggedInput[] = [];
  private applied = 0;

  /** What has been applied so far. */
  get past(): readonly LoggedInput[] {
    return this.entries.slice(0, this.applied);
  }

  /** The next input to replay, if the machine has been taken back. */
  get next(): LoggedInput | undefined {
    return this.entries[this.applied];
  }

  advance(): void {
    this.applied++;
  }

  /** A new input starts another future, so whatever was still to be replayed is dropped. */
  append(entry: LoggedInput): void {
    this.entries.length = this.applied;
    this.applied = this.entries.push(entry);
  }

  /** Goes to the moment that had this `past`. If it is of a future that was dropped, nothing follows it. */
  moveTo(past: readonly LoggedInput[]): void {
    if (past.length > 0 && this.entries[past.length - 1] !== past.at(-1)) this.entries = [...past];
    this.applied = past.length;
  }
}
