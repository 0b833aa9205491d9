import type { Stop } from '../../options';
import type { Processor } from '../../processor';
import type { Snapshot } from '../../state/state-registry';

export interface SavedMachine {
  readonly state: Snapshot;
}

/** What a debug session needs of a `Machine`, whose methods these are. */
export interface Debuggee<Saved extends SavedMachine = SavedMachine> {
  readonly processor: Processor;
  readonly waiting: boolean;
  readonly loggedBytes: number;
  run(untilCycle: number, untilSeconds?: number): Stop;
  step(untilCycle?: number): Stop;
  idle(untilCycle: number): void;
  snapshot(): Saved;
  restore(snapshot: Saved): void;
  forgetBefore(snapshot: Saved): void;
}
