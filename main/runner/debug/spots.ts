import { functionEntries } from '../../../emulator/debugger/session/function-entries';
import { SourceLines } from '../../../emulator/debugger/session/source-lines';
import type { Firmware } from '../../../emulator/firmware';
import type { TrapState } from '../../protocol/debug';
import type { Spot } from '../../protocol/requests';

export type Placement = Pick<TrapState, 'addresses' | 'file' | 'line' | 'problem'>;

const nowhere = (problem: string): Placement => ({ addresses: [], problem });

function placeLine({ files, line, built }: Extract<Spot, { kind: 'line' }>, firmware: Firmware, image: number) {
  if (files.length === 0) return nowhere('The firmware has no code from this file.');
  const wanted = built?.image === image ? built.line : line;
  if (wanted === undefined) return nowhere('This line is newer than the firmware. Press Run to build it.');
  const placed = SourceLines.of(firmware).placeEvenIfInlined(files, wanted);
  if (!placed) return nowhere('There is no code on or after this line.');
  return { addresses: [...placed.addresses], file: files[0], line: placed.line };
}

function placeAddress(address: number, firmware: Firmware): Placement {
  const { file, line } = SourceLines.of(firmware).at(address) ?? {};
  return { addresses: [address], file, line };
}

/** The instructions that a place in the window stands for. `image` is the number that the window knows `firmware` by. */
export function placeSpot(spot: Spot, firmware: Firmware, image: number): Placement {
  if (spot.kind === 'line') return placeLine(spot, firmware, image);
  if (spot.kind === 'address') return placeAddress(spot.address - (spot.address % 2), firmware);
  const addresses = functionEntries(firmware, spot.name);
  if (addresses.length === 0) return nowhere(`The firmware has no function ${spot.name}.`);
  return { ...placeAddress(addresses[0], firmware), addresses };
}
