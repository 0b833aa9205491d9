import { CLOCK_BUSES, type ClockConnection, type DmaTarget, type PinRoute } from '../board';
import { parsePin } from '../pins/pin-names';

const wordsOf = (value: string | number) => String(value).trim().split(/\s+/);

/** `APB1` has no gate, `APB1.17` has one, and `APB2.8 APB2.9` runs while either is open. */
export function parseClock(value: string | number): ClockConnection | undefined {
  const words = wordsOf(value).map((word) => word.split('.'));
  const bus = CLOCK_BUSES.find((name) => words.every(([first]) => first === name));
  const gates = words.flatMap(([, ...bits]) => bits);
  if (bus === undefined || !gates.every((bit) => /^\d+$/.test(bit) && Number(bit) < 32)) return undefined;
  return { bus, gates: gates.map(Number) };
}

/** `AF4 PB7 PB9 AF9 PB3`: each number applies to the pins after it. */
export function parseRoutes(value: string | number): PinRoute[] | undefined {
  const routes = [];
  let number: number | undefined;
  for (const word of wordsOf(value)) {
    const pin = parsePin(word);
    if (pin !== undefined) routes.push({ pin, number });
    else if (/^AF(\d|1[0-5])$/.test(word)) number = Number(word.slice(2));
    else return undefined;
  }
  return routes;
}

/** `DMA2.S2.C4 DMA2.S5.C4`: controller, stream and channel. */
export function parseDmaTargets(value: string | number): DmaTarget[] | undefined {
  const targets = [];
  for (const word of wordsOf(value)) {
    const [, controller, stream, channel] = /^([\w-]+)\.S([0-7])\.C([0-7])$/.exec(word) ?? [];
    if (controller === undefined) return undefined;
    targets.push({ controller, stream: Number(stream), channel: Number(channel) });
  }
  return targets;
}
