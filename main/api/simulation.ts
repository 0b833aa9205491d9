import { objectionTo, placedOn } from '../../boards';
import { parsePin, pinName } from '../../boards/pins/pin-names';
import { movesOf } from '../../boards/scenario/actions';
import { noSuch } from '../../boards/scenario/condition';
import { SourceInspector } from '../../emulator/debugger/values/source-inspector';
import { hex } from '../../emulator/hex';
import { type Setup, Stepper } from './stepper';
import type { Simulation, WaitOptions } from './types';

const DEFAULT_WAIT = '10s';
const DEFAULT_PRESS = '50ms';
const ADDRESS_SPACE = 2 ** 32;
/** Registers are read one at a time, and no device is larger than this. */
const MOST_PEEKED = 2 ** 20;

function checkRange(address: number, length: number): void {
  const isWhole = (value: number) => Number.isInteger(value) && value >= 0;
  if (isWhole(address) && isWhole(length) && address + length <= ADDRESS_SPACE) return;
  throw new Error(`${length} bytes at ${address} are not within the 32-bit address space`);
}

/** The machine stays in this closure, out of the user's reach. */
export function simulate(setup: Setup): Simulation {
  const { board, warnings } = setup;
  const objection = objectionTo(board, setup.firmware);
  if (objection !== undefined) throw new Error(objection);
  const firmware = placedOn(board, setup.firmware);
  const stepper = new Stepper({ ...setup, firmware });
  const { machine } = stepper;
  const { processor } = machine;
  const inspector = new SourceInspector(processor.core, firmware);

  function pinNamed(name: string) {
    const reference = parsePin(name);
    const pin = reference && machine.pins.find((each) => each.name === pinName(reference));
    if (pin !== undefined) return pin;
    const names = machine.pins.map((each) => each.name);
    throw new Error(noSuch('pin', name, names));
  }

  function set(part: string, to: number | boolean, property?: string): void {
    for (const move of movesOf({ set: part, to, property }, machine)) if (typeof move !== 'number') stepper.input(move);
  }

  function runUntil(wanted: string | RegExp, options?: WaitOptions): string[];
  function runUntil(wanted: () => boolean, options?: WaitOptions): void;
  function runUntil(wanted: string | RegExp | (() => boolean), { within = DEFAULT_WAIT }: WaitOptions = {}) {
    return typeof wanted === 'function' ? stepper.runUntilTrue(wanted, within) : stepper.runUntilOutput(wanted, within);
  }

  function peek(address: number, length: number): Uint8Array {
    if (length > MOST_PEEKED) throw new Error(`the ${length} bytes at ${hex(address)} are not all in RAM or flash`);
    return Uint8Array.from({ length }, (_, offset) => {
      const byte = processor.bus.peek(address + offset, 1);
      if (byte === undefined) throw new Error(`${board.name} has nothing at ${hex(address + offset)}`);
      return byte;
    });
  }

  return {
    board: board.name,
    get console() {
      return stepper.console.all;
    },
    get exitCode() {
      return stepper.exitCode;
    },
    get counters() {
      const { cycles, instructions, cpi, lsu, exception, sleep, folded } = processor.counters();
      return { seconds: stepper.seconds, cycles, instructions, cpi, lsu, exception, sleep, folded };
    },
    get warnings() {
      return [...warnings];
    },
    get faults() {
      return [...stepper.faults];
    },

    run: (duration) => stepper.runTo(stepper.deadlineIn(duration)),
    runUntil,
    runToExit: ({ within = DEFAULT_WAIT } = {}) => stepper.runToExit(within),
    reset: () => stepper.input({ kind: 'reset' }),

    press(button, duration = DEFAULT_PRESS) {
      const [release, names] = [stepper.deadlineIn(duration), machine.settableParts];
      if (!names.includes(button)) throw new Error(noSuch('button', button, names));
      set(button, true);
      stepper.runTo(release);
      set(button, false);
    },
    set,
    part(name) {
      const names = board.parts.map((part) => part.name);
      if (!names.includes(name)) throw new Error(noSuch('part', name, names));
      return machine.watchPart(name)();
    },
    pin: (name) => pinNamed(name).level,
    setPin(name, level) {
      if (![0, 1, undefined].includes(level)) throw new Error(`a level is 0, 1 or undefined, not ${level}`);
      stepper.input({ kind: 'pin', name: pinNamed(name).name, level });
    },
    type(input) {
      stepper.input({ kind: 'console', bytes: typeof input === 'string' ? new TextEncoder().encode(input) : input });
    },

    read(expression) {
      const { number, type, text } = inspector.evaluate(expression, 'globals');
      if (number === undefined) throw new Error(`${expression} is not a number: it is ${type} ${text}`);
      return number;
    },
    write(expression, value) {
      for (const change of inspector.valuesIn('globals').assignment(expression, String(value))) stepper.input(change);
    },
    symbol(name) {
      const symbol = firmware.symbols.named(name);
      if (symbol !== undefined) return { address: symbol.address, size: symbol.size };
      const names = firmware.symbols.all.map((each) => each.name);
      throw new Error(noSuch('symbol', name, names));
    },
    readMemory(address, length) {
      checkRange(address, length);
      return processor.bus.dump(address, length) ?? peek(address, length);
    },
    writeMemory(address, bytes) {
      checkRange(address, bytes.length);
      stepper.input({ kind: 'memory-write', address, bytes });
    },
  };
}
