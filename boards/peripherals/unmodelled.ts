import { hex } from '../../emulator/hex';
import type { Device } from '../../emulator/memory/device';
import type { UnmodelledBlock } from '../board';
import { type Diagnostics, spinDetector } from '../machine/diagnostics';

/** `from` is where the device is attached, since other things may cut a block into pieces. */
export function unmodelledDevice(
  { name, base, size }: UnmodelledBlock,
  from: number,
  diagnostics: Diagnostics,
): Device {
  const text = `${name} (${hex(base)} to ${hex(base + size - 1)}) is not modelled: it reads 0 and ignores writes`;
  const spin = spinDetector(diagnostics, name, from, 'it is not modelled, and will always read 0');
  return {
    peek: () => 0,
    read(offset) {
      diagnostics.once(name, text);
      spin(offset);
      return 0;
    },
    write() {
      diagnostics.once(name, text);
      return true;
    },
  };
}
