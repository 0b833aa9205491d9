import { type Core, Setting } from '../core/core';
import { Detour } from '../core/data-access';
import { PRIVATE_BUS_END } from '../memory/default-map';
import type { AccessSize } from '../memory/device';
import { AccessMode } from '../memory/permissions';
import type { Emitter } from './emitter';
import { Exchange, writeExchange } from './exchange';
import { Import } from './linker';
import { call, type Code, i32, type Value } from './wasm/code';

/** The Peripheral region up to its bit-band alias. */
const PERIPHERALS = { base: 0x4000_0000, size: 0x0200_0000 };

/**
 * A buffered store to a peripheral costs what a store to RAM does, and cannot fault on the spot. So translated code
 * can send it to the bus without the interpreter, which is several times quicker.
 */
export function mayStoreToDevice({ core, isTroubled, meters, mode, step }: Emitter): boolean {
  const { instruction, site } = step;
  const plainBus = mode === AccessMode.unprotected && !(core.settings & Setting.noWriteBuffer);
  const leavesFunction = meters?.crossesFunctions(instruction, instruction.next);
  return (
    isTroubled && plainBus && core.dataBus.mostWaitStates === 0 && !(site.detours & Detour.eventful) && !leavesFunction
  );
}

export function isDeviceAddress(address: Code, width: AccessSize): Code {
  const inRange = i32.or(
    i32.ltU(i32.sub(address, PERIPHERALS.base), PERIPHERALS.size),
    i32.geU(address, PRIVATE_BUS_END),
  );
  return i32.and(inRange, i32.eqz(i32.and(address, width - 1)));
}

/** Call once the store has been charged. If it has set anything in motion, the code exits just after it. */
export function emitDeviceStore(emitter: Emitter, address: Code, value: Value): void {
  const { body, cycles } = emitter;
  const { instruction } = emitter.step;
  body.emit(writeExchange(Exchange.storeAt, instruction.address), writeExchange(Exchange.storeSize, instruction.width));
  body.rarely(call(Import.storeToDevice, address, value, cycles.budget()), () => emitter.exitAfter());
}

export function storeToDevice(core: Core, exchange: Int32Array, address: number, value: number): void {
  const { accessWatch, bus, faults } = core;
  const size = exchange[Exchange.storeSize] as AccessSize;
  faults.instructionAddress = exchange[Exchange.storeAt] >>> 0;
  if (!bus.write(address, size, value)) faults.raiseImprecise(address);
  if (accessWatch.isActive) accessWatch.report(address, size, value, true);
}
