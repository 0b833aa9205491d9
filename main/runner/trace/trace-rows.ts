import type { Machine } from '../../../boards';
import { hex } from '../../../emulator/hex';
import { Packet } from '../../../emulator/coresight/dwt/layout';
import { type Firmware, LineTable } from '../../../emulator/firmware';
import { decode } from '../../../emulator/isa/decoder';
import { disassembleInstruction } from '../../../emulator/isa/disassembler';
import { exceptionWithSource } from '../../../emulator/system/exception-numbers';
import type { TraceList, TraceRow } from '../../protocol/trace';
import type { TraceEntry } from './trace-log';

type Description = Pick<TraceRow, 'what' | 'detail'> & { aside?: string; pc?: number };

const counters = ['CPICNT', 'EXCCNT', 'SLEEPCNT', 'LSUCNT', 'FOLDCNT', 'POSTCNT'];
const exceptionActions = ['Exception', 'Enter', 'Exit', 'Return to'];

const sized = (value: number, size: number) =>
  `0x${value
    .toString(16)
    .toUpperCase()
    .padStart(2 * size, '0')}`;

/** Puts the entries of a `TraceRecorder` into words. */
export class TraceRows {
  private lines: LineTable | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly firmware: Firmware,
  ) {}

  describe(list: TraceList, { cycle, seconds, words }: TraceEntry): TraceRow {
    const { what, detail, aside, pc } = this[list](words);
    return { cycle, seconds, what, detail, aside, code: pc === undefined ? undefined : this.codeAt(pc) };
  }

  private codeAt(address: number): TraceRow['code'] {
    this.lines ??= new LineTable(this.firmware);
    return { address, place: this.firmware.symbols.describe(address), source: this.lines.at(address) };
  }

  private events([value, size, discriminator, lost]: TraceEntry['words']): Description {
    const aside = lost ? 'Lost: the trace port was too slow for it' : undefined;
    return { ...this.packet(discriminator, size, value), aside };
  }

  /** ARMv7-M ARM, D4.3. */
  private packet(discriminator: number, size: number, value: number): Description {
    if (discriminator === Packet.counterWrap) {
      return { what: 'Wrapped', detail: counters.filter((_, bit) => (value >> bit) & 1).join(', ') };
    }
    if (discriminator === Packet.exception) {
      return { what: exceptionActions[(value >> 12) & 3], detail: this.exceptionNamed(value & 0x1ff) };
    }
    if (discriminator === Packet.pcSample) {
      return size === 4 ? { what: 'Sample', detail: hex(value), pc: value } : { what: 'Sample', detail: 'asleep' };
    }
    const comparator = `comparator ${(discriminator >> 1) & 3}`;
    const isOdd = (discriminator & 1) === 1;
    if (discriminator >= Packet.dataValue) {
      return { what: isOdd ? 'Write' : 'Read', detail: `${sized(value, size)}, ${comparator}` };
    }
    if (isOdd) return { what: 'Address', detail: `low half ${sized(value, size)}, ${comparator}` };
    return { what: 'Match', detail: comparator, pc: value };
  }

  private exceptionNamed(number: number): string {
    return number === 0 ? 'Thread mode' : exceptionWithSource(number, this.machine.irqNames);
  }

  private instructions([address, bits, executed, itState]: TraceEntry['words']): Description {
    const inItBlock = (itState & 15) !== 0;
    const [first, second] = bits > 0xffff ? [bits >>> 16, bits & 0xffff] : [bits, 0];
    const instruction = decode(address, first, second, inItBlock);
    const { mnemonic, operands } = disassembleInstruction(instruction, inItBlock ? itState >> 4 : undefined);
    return { what: mnemonic, detail: operands, aside: executed ? undefined : 'Its condition failed', pc: address };
  }

  private accesses([address, value, pc, kind]: TraceEntry['words']): Description {
    const writes = (kind & 8) !== 0;
    const place = this.firmware.symbols.describe(address) ?? hex(address);
    return { what: writes ? 'Write' : 'Read', detail: `${place} ${writes ? '←' : '→'} ${sized(value, kind & 7)}`, pc };
  }
}
