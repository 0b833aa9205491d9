import type { Board, PartDescription } from '../../boards';
import { INTERNAL_SIGNALS } from '../../boards/analyser/vcd';
import { connectionsOf } from '../../boards/parts/connections';
import { modelNamed } from '../../boards/peripherals/catalogue';
import { pinFunctions } from '../../boards/pins/pin-functions';
import { pinName } from '../../boards/pins/pin-names';
import type { Lead, PinInfo } from '../protocol/pins';

const segmentNames = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'dp'];

function leadsOf(part: PartDescription): Lead[] {
  return connectionsOf(part).map(({ key: [key, index], pin }) => {
    const numbered = key === 'segments' ? segmentNames[Number(index)] : `digit ${Number(index) + 1}`;
    return { role: index === undefined ? String(key) : numbered, pin: pinName(pin) };
  });
}

/** On a board with headers, the pins that neither they nor a part bring out are left out. */
export function wiringOf(board: Board): { pins: PinInfo[]; leads: Record<string, Lead[]> } {
  const leads = board.parts.map((part) => [part.name, leadsOf(part)] as const);
  const positions = board.drawing.headers.flatMap(({ rows }) => rows.flat());
  const functions = pinFunctions(board);
  const pins = board.peripherals
    .flatMap(({ name, model }) =>
      Array.from({ length: modelNamed(model).pins }, (_, index) => pinName({ peripheral: name, index })),
    )
    .filter((name) => !INTERNAL_SIGNALS.includes(name))
    .map((name) => ({
      name,
      alias: positions.find(({ pin, label }) => pin === name && label !== name)?.label,
      functions: functions.get(name)?.map((each) => each.name) ?? [],
      parts: leads.filter(([, own]) => own.some(({ pin }) => pin === name)).map(([part]) => part),
    }))
    .filter(
      ({ name, parts }) => positions.length === 0 || parts.length > 0 || positions.some(({ pin }) => pin === name),
    );
  return { pins, leads: Object.fromEntries(leads) };
}
