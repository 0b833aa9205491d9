import type { Board } from '../../../boards';
import { describePeripherals } from '../../../boards/peripherals/catalogue';
import type { Firmware } from '../../../emulator/firmware';

const wordBytes = 4;
const addressSpace = 2 ** 32;
const numbers = /^(0x[\da-f]+|\d+)(?:\s*(\+|\.\.)\s*(0x[\da-f]+|\d+))?$/i;

/** From a symbol, a peripheral, a memory, `ADDRESS`, `ADDRESS+LENGTH` or `FIRST..LAST`. Undefined for anything else. */
export function parseRange(text: string, board: Board, { symbols }: Firmware) {
  const symbol = symbols.named(text);
  if (symbol) return { address: symbol.address, length: symbol.size || wordBytes };
  const blocks = [...describePeripherals(board), ...board.memory];
  const block = blocks.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  if (block) return { address: block.base, length: block.size };
  const [, start, operator, other] = numbers.exec(text.replaceAll('_', '')) ?? [];
  const address = Number(start);
  const length = operator === undefined ? wordBytes : Number(other) - (operator === '+' ? 0 : address - 1);
  return length > 0 && address + length <= addressSpace ? { address, length } : undefined;
}
