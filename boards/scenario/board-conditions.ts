import type { PartState } from '../parts/part';
import { parsePin, pinName } from '../pins/pin-names';
import { PinTrace } from '../pins/pin-trace';
import { type Condition, metIf, noSuch, problemWith, rangeOf, type Subject } from './condition';
import { type ExpectationOf, parseValue } from './schema';

/** The segments of each character, as bits a to g. */
const GLYPHS = new Map([
  ...[0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71].map(
    (segments, digit) => [segments, digit.toString(16).toUpperCase()] as const,
  ),
  [0x00, ' '],
  [0x40, '-'],
]);
const POINT = 0x80;

const levelName = (level: number) => (level === 1 ? 'high' : 'low');

/** Met by any pulse, however short. */
export function pinCondition({ pin: name, is }: ExpectationOf<'pin'>, { machine }: Subject): Condition {
  const reference = parsePin(name);
  const pin = reference && machine.pins.find((each) => each.name === pinName(reference));
  if (pin === undefined) {
    const names = machine.pins.map((each) => each.name);
    throw problemWith('pin', noSuch('pin', name, names));
  }
  const level = parseValue(is);
  if (level !== 0 && level !== 1) throw problemWith('is', `is should be high or low, not "${is}"`);
  let trace: PinTrace | undefined;
  let reached = false;
  return {
    wanted: `${name} to be ${levelName(level)}`,
    look() {
      trace ??= new PinTrace(pin, (now) => (reached ||= now === level));
      trace.flush();
      return metIf(reached || pin.level === level);
    },
    seen: () => `it stay ${levelName(pin.level)}`,
    finish: () => trace?.stop(),
  };
}

/** What can be compared in a part's state, the most telling first. */
function propertiesOf(state: PartState): Map<string, number | boolean | string> {
  if (state.type === 'display') return new Map();
  if (state.type === 'seven-segment') {
    const characters = state.digits.map((digit) => (GLYPHS.get(digit & ~POINT) ?? '?') + (digit & POINT ? '.' : ''));
    return new Map([['text', characters.join('').trim()]]);
  }
  return new Map(Object.entries(state).filter(([key, value]) => key !== 'type' && typeof value !== 'object'));
}

export function partCondition(expectation: ExpectationOf<'part'>, { machine }: Subject): Condition {
  const { part: name, is } = expectation;
  const names = machine.board.parts.map((part) => part.name);
  if (!names.includes(name)) throw problemWith('part', noSuch('part', name, names));
  // A new watcher gives the state at this moment, and a kept one the average since its previous look.
  const present = () => propertiesOf(machine.watchPart(name)());
  const properties = [...present().keys()];
  if (properties.length === 0) throw problemWith('part', `${name} has no state that a scenario can compare`);
  const { property = properties[0] } = expectation;
  if (!properties.includes(property)) throw problemWith('property', noSuch('property', property, properties));
  const read = () => present().get(property);

  if (typeof read() === 'string') {
    if (is === undefined) throw problemWith('part', `say what ${name} should show, with is`);
    return {
      wanted: `${name} to show ${JSON.stringify(String(is))}`,
      look: () => metIf(String(read()).toUpperCase() === String(is).toUpperCase()),
      seen: () => JSON.stringify(read()),
    };
  }

  const { low, high, words } = rangeOf(expectation);
  const seen = () => `${property}: ${read()}`;
  const wanted = `${expectation.property === undefined ? name : `the ${property} of ${name}`} to be ${words}`;
  if (property === 'brightness' && low === 1 && /^(on|true)$/i.test(String(is))) {
    let watch: (() => PartState) | undefined;
    const sinceLastLook = () => propertiesOf((watch ??= machine.watchPart(name))()).get(property);
    return { wanted, seen, look: () => metIf(Number(sinceLastLook()) > 0 || Number(read()) > 0) };
  }
  return { wanted, seen, look: () => metIf(Number(read()) >= low && Number(read()) <= high) };
}
