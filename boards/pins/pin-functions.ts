import type { Board } from '../board';
import { pinName } from './pin-names';

export interface PinFunction {
  /** The peripheral and its signal: `I2C1 SCL`. */
  name: string;
  /** Undefined where the pin is always connected. */
  number: number | undefined;
}

/** What each pin can be switched to, by its name. */
export function pinFunctions({ peripherals }: Board): Map<string, PinFunction[]> {
  const functions = new Map<string, PinFunction[]>();
  for (const { name, pins } of peripherals) {
    for (const [signal, routes] of Object.entries(pins)) {
      for (const { pin, number } of routes) {
        functions.set(pinName(pin), [...(functions.get(pinName(pin)) ?? []), { name: `${name} ${signal}`, number }]);
      }
    }
  }
  return functions;
}
