import type { StateRegistry } from '../../emulator/state/state-registry';
import type { Pin } from '../pins/pin';
import type { Part } from './part';

/** A divider across the supply, with its wiper on the pin. */
export function potentiometer(name: string, initial: number, pin: Pin, state: StateRegistry): Part {
  const own = state.record(`part.${name}`, { position: initial }, { survivesReset: true });
  pin.drive('part', initial);
  return {
    set(position) {
      own.position = position;
      pin.drive('part', position);
    },
    watch: () => () => ({ type: 'potentiometer', position: own.position }),
  };
}
