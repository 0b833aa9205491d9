import type { Core } from '../../../emulator/core/core';
import type { FrameChoice, SourceInspector } from '../../../emulator/debugger/values/source-inspector';
import { attempt, ValueError } from '../../../emulator/debugger/values/value';
import { ValueMemory } from '../../../emulator/debugger/values/value-memory';
import type { Firmware } from '../../../emulator/firmware';
import type { Reply } from '../../protocol/bridge';
import type { Args } from '../../protocol/requests';
import type { MemoryReading } from '../../protocol/values';

const mostSymbols = 1000;

export function findMemory(inspector: SourceInspector, frame: FrameChoice, expression: string): Reply<'memory.find'> {
  const find = () => {
    const values = inspector.valuesIn(frame);
    const value = values.evaluator.operand(values.parse(expression));
    const { type, place, field } = value;
    if (place.kind === 'memory' && type.kind !== 'pointer')
      return { address: place.address, size: field?.size ?? type.size };
    const address = values.evaluator.scalar(value);
    if (typeof address !== 'bigint' || address < -(2n ** 31n) || address >= 2n ** 32n) {
      throw new ValueError(`${address} is not an address.`);
    }
    return { address: Number(address) >>> 0, size: type.kind === 'pointer' ? type.target.size : 0 };
  };
  return attempt(find, ({ message }) => ({ problem: message }));
}

export function readMemory(core: Core, firmware: Firmware, { address, length }: Args<'memory.read'>): MemoryReading {
  const memory = new ValueMemory(core);
  const symbols = firmware.symbols.all
    .filter((each) => each.size > 0 && each.address < address + length && each.address + each.size > address)
    .slice(0, mostSymbols);
  return {
    cycles: core.scheduler.now,
    address,
    bytes: memory.peek(address, Math.min(length, 2 ** 32 - address)).map((byte) => byte ?? -1),
    bigEndian: memory.isBigEndian(address),
    symbols: symbols.map(({ name, address, size }) => ({ name, address, size })),
  };
}
