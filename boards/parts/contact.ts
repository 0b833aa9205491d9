import type { StateRegistry } from '../../emulator/state/state-registry';
import type { Pin } from '../pins/pin';
import type { Part, PartDescription } from './part';

/** A button or a switch: a contact to one rail, and a resistor to the other. */
export function contact(part: PartDescription & { type: 'button' | 'switch' }, pin: Pin, state: StateRegistry): Part {
  const own = state.record(`part.${part.name}`, { closed: false }, { survivesReset: true });
  const closedLevel = part.activeLow ? 0 : 1;
  const set = (value: number) => {
    own.closed = value >= 0.5;
    pin.drive('part', own.closed ? closedLevel : undefined);
  };
  pin.drive('pull', 1 - closedLevel);
  set(part.type === 'switch' && part.on ? 1 : 0);
  return {
    set,
    watch: () => () =>
      part.type === 'button' ? { type: 'button', pressed: own.closed } : { type: 'switch', on: own.closed },
  };
}
