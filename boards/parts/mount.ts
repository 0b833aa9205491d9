import type { StateRegistry } from '../../emulator/state/state-registry';
import type { Clock, ClockTree } from '../../emulator/time/clock';
import type { PinReference } from '../board';
import type { Pin } from '../pins/pin';
import type { PartDescription } from './part';

export type Described<Type extends PartDescription['type']> = Extract<PartDescription, { type: Type }>;

/** What the board gives to a part that has behaviour of its own. */
export interface Mount {
  /** Unique in the machine. The names of the part's state, alarms and taps start with it. */
  readonly name: string;
  /** A part keeps its power while the processor is reset, so a reset leaves this alone. */
  readonly state: StateRegistry;
  readonly clocks: ClockTree;
  /** The part's own oscillator. It may have one. */
  createClock(hz: number): Clock;
  pin(reference: PinReference): Pin;
  /** The text is shown after the part's name. */
  warn(text: string): void;
}
