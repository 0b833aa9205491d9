import type { SymbolTable } from '../firmware';
import { decode, isWide } from '../isa/decoder';
import { disassembleInstruction } from '../isa/disassembler';
import { advanceItState } from '../isa/instruction';
import type { Bus } from '../memory/bus';
import type { Processor } from '../processor';
import type { DisassembledLine } from './views';

function dataLine(bus: Bus, address: number, end: number): DisassembledLine {
  const size = address % 4 === 0 && address + 4 <= end ? 4 : 2;
  const halfwords = (size === 4 ? [address, address + 2] : [address]).map((at) => bus.peek(at, 2) ?? 0);
  const digits = ((bus.peek(address, size) ?? 0) >>> 0).toString(16).padStart(2 * size, '0');
  return { address, halfwords, mnemonic: size === 4 ? '.word' : '.short', operands: `0x${digits}`, target: undefined };
}

/** Up to `count` lines from `start`. It stops where memory ends. `symbols` tell literal pools and jump tables from code. */
export function disassemble(
  { core: { bus, cpu } }: Processor,
  start: number,
  count: number,
  symbols?: SymbolTable,
): DisassembledLine[] {
  const lines: DisassembledLine[] = [];
  let itState = 0;
  for (let address = (start & ~1) >>> 0; lines.length < count; address += 2 * lines.at(-1)!.halfwords.length) {
    const first = bus.windowAt(address)?.bank && bus.peek(address, 2);
    if (first === undefined) break;
    const dataEnd = address === cpu.pc ? undefined : symbols?.endOfDataAt(address);
    if (dataEnd !== undefined) {
      lines.push(dataLine(bus, address, dataEnd));
      continue;
    }
    const second = isWide(first) ? bus.peek(address + 2, 2) : 0;
    if (second === undefined) break;
    if (address === cpu.pc) itState = cpu.itState;
    const instruction = decode(address, first, second, (itState & 15) !== 0);
    const halfwords = instruction.size === 4 ? [first, second] : [first];
    lines.push({ address, halfwords, ...disassembleInstruction(instruction, itState >> 4) });
    itState = instruction.op === 'it' ? instruction.imm : advanceItState(itState);
  }
  return lines;
}
