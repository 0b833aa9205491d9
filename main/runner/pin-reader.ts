import type { Machine } from '../../boards';
import type { Pin } from '../../boards/pins/pin';
import { pinFunctions } from '../../boards/pins/pin-functions';
import type { PinReading } from '../protocol/pins';

function modeOf(pin: Pin): PinReading['mode'] {
  if (pin.pad.analog) return 'analog';
  if (pin.pad.selected !== undefined || pin.driveOf('alternate') !== undefined) return 'alternate';
  return pin.driveOf('port') === undefined ? 'input' : 'output';
}

const levelOf = (drive: unknown) => (drive === 0 || drive === 1 ? drive : undefined);

/** Returns a function that reads the pins on the board's headers. A halted machine has no duty cycles. */
export function watchHeaderPins(machine: Machine): (halted: boolean) => PinReading[] {
  const { board, processor } = machine;
  const names = new Set(board.drawing.headers.flatMap(({ rows }) => rows.flat().flatMap(({ pin }) => pin ?? [])));
  const functions = pinFunctions(board);
  const watched = [...names].map((name) => ({ pin: machine.pinNamed(name), highCycles: 0 }));
  let previousCycle = 0;

  function alternateOf({ name, pad: { selected } }: Pin): string | undefined {
    if (selected === undefined) return undefined;
    const known = functions.get(name)?.find(({ number }) => number === selected);
    return known ? `AF${selected}, ${known.name}` : `AF${selected}`;
  }

  return (halted) => {
    const cycles = processor.scheduler.now - previousCycle;
    previousCycle = processor.scheduler.now;
    return watched.map((each) => {
      const { pin } = each;
      const duty = halted || cycles <= 0 ? pin.level : (pin.highCycles - each.highCycles) / cycles;
      each.highCycles = pin.highCycles;
      const pull = levelOf(pin.driveOf('weakPull'));
      return {
        name: pin.name,
        voltage: pin.voltage,
        duty,
        mode: modeOf(pin),
        alternate: alternateOf(pin),
        openDrain: pin.pad.openDrain,
        pull: pull === undefined ? undefined : pull ? 'up' : 'down',
        held: levelOf(pin.driveOf('lead')),
      };
    });
  };
}
