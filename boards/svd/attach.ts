import { type AccessSize, type Device, sizeMask } from '../../emulator/memory/device';
import { type Diagnostics, spinDetector } from '../machine/diagnostics';
import type { Socket } from '../machine/socket';
import { gapsIn, type Range } from '../ranges';
import type { Svd } from './svd';
import { wordsOf } from './words';

const wordAt = (address: number) => address - (address % 4);
const shiftAt = (address: number) => 8 * (address % 4);
const lanesAt = (address: number, size: AccessSize) => sizeMask(size) << shiftAt(address);

/** Puts an SVD file's registers on the bus, and returns the addresses that they have taken. */
export function attachSvd({ peripherals }: Svd, { bus, state }: Socket, diagnostics: Diagnostics): Range[] {
  const words = wordsOf(peripherals);
  const { values } = state.record('svd', { values: Uint32Array.from(words.values(), ({ reset }) => reset) });
  /** By address, since the last write there: to read, change and write a register is not to wait on it. */
  const spins = new Map<number, (offset: number) => void>();

  const deviceAt = (name: string, base: number): Device => {
    const spinOnGap = spinDetector(diagnostics, name, base, 'the SVD file has no register there');
    const peek = (offset: number, size: AccessSize) => {
      const word = words.get(wordAt(base + offset));
      return word ? ((values[word.index] >>> shiftAt(offset)) & sizeMask(size)) >>> 0 : 0;
    };
    return {
      peek,
      read(offset, size) {
        const [value, address] = [peek(offset, size), wordAt(base + offset)];
        const word = words.get(address);
        if (word === undefined) {
          spinOnGap(offset);
          return value;
        }
        values[word.index] = word.afterRead(values[word.index], lanesAt(offset, size));
        const spin =
          spins.get(address) ??
          spinDetector(
            diagnostics,
            word.peripheral,
            address,
            `${word.register} comes from the SVD file, and has no behaviour`,
          );
        spins.set(address, spin);
        spin(offset % 4);
        return value;
      },
      write(offset, size, value) {
        const address = wordAt(base + offset);
        const word = words.get(address);
        if (word)
          values[word.index] = word.afterWrite(values[word.index], value << shiftAt(offset), lanesAt(offset, size));
        spins.delete(address);
        return true;
      },
    };
  };

  // Where peripherals overlap, the smallest block gives its name. The registers are the same through either.
  const blocks = peripherals.flatMap(({ name, blocks }) => blocks.map((block) => ({ name, ...block })));
  const taken: Range[] = [];
  for (const block of blocks.sort((a, b) => a.size - b.size)) {
    for (const gap of gapsIn(block, taken)) {
      bus.attach(block.name, gap.base, gap.size, deviceAt(block.name, gap.base));
      taken.push(gap);
    }
  }
  return taken;
}
