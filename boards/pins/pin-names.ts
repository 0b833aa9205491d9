import { TRACE_LINES } from '../../emulator/coresight/trace/trace-port';
import type { PinReference } from '../board';

/** In the order of an STM32 RCC's pins: reset, the slow clocks that timers can capture, and a way to stop the HSE. */
export const RCC_PINS = ['NRST', 'LSI', 'LSE', 'HSE_RTC', 'HSE_FAIL'];

/** Owns the trace port's pins, on a chip that does not share them with a GPIO port. */
export const TRACE_PORT = 'TPIU';

/** Pins that are known by a name of their own, by their owner. */
const NAMED_PINS = new Map<string, readonly string[]>([
  ['RCC', RCC_PINS],
  [TRACE_PORT, TRACE_LINES],
]);

/** From `gpio0.5`, or as on an STM32: `PD12` is pin 12 of `GPIOD`. */
export function parsePin(text: string): PinReference | undefined {
  for (const [owner, names] of NAMED_PINS) {
    if (names.includes(text)) return { peripheral: owner, index: names.indexOf(text) };
  }
  const [, port, number] = /^P([A-K])(\d{1,2})$/.exec(text) ?? [];
  if (port !== undefined) return { peripheral: `GPIO${port}`, index: Number(number) };
  const [, peripheral, index] = /^([A-Za-z_][\w-]*)\.(\d{1,4})$/.exec(text) ?? [];
  return peripheral === undefined ? undefined : { peripheral, index: Number(index) };
}

export function pinName({ peripheral, index }: PinReference): string {
  const name = NAMED_PINS.get(peripheral)?.at(index);
  if (name !== undefined) return name;
  return /^GPIO[A-K]$/.test(peripheral) ? `P${peripheral.slice(-1)}${index}` : `${peripheral}.${index}`;
}
