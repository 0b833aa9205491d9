import { type Core, Derived, Setting } from '../core/core';
import { Detour } from '../core/data-access';
import { onPrivateBus, PRIVATE_BUS_END } from '../memory/default-map';
import type { AccessSize } from '../memory/device';
import { AccessMode } from '../memory/permissions';
import { type Emitter, readDerived } from './emitter';
import { Exchange, writeExchange } from './exchange';
import type { Exit } from './exit';
import { Import } from './linker';
import { call, type Code, i32, type Value } from './wasm/code';

/** The Peripheral region up to its bit-band alias. */
const PERIPHERALS = { base: 0x4000_0000, size: 0x0200_0000 };
/** The System Control Space up to the debug registers, which may look at state that translated code holds back. */
export const SYSTEM_CONTROL = { base: 0xe000_e000, size: 0xdf0 };

/** The access may end in an exit, after which the profiler would not hear of control falling into another function. */
const leavesFunction = ({ meters, step: { instruction } }: Emitter) =>
  meters?.crossesFunctions(instruction, instruction.next) === true;

/**
 * A buffered store to a peripheral costs what a store to RAM does, and cannot fault on the spot. So translated code
 * can send it to the bus without the interpreter, which is several times quicker.
 */
export function mayStoreToDevice(emitter: Emitter): boolean {
  const { core, isTroubled, mode, step } = emitter;
  const plainBus = mode === AccessMode.unprotected && !(core.settings & Setting.noWriteBuffer);
  const isQuiet = !(step.site.detours & Detour.eventful);
  return isTroubled && plainBus && core.dataBus.mostWaitStates === 0 && isQuiet && !leavesFunction(emitter);
}

/** The same for a store that has only gone to the private bus, until its guard has often failed. */
export function mayStoreToSystem(emitter: Emitter): boolean {
  const { instruction, site } = emitter.step;
  return !instruction.unprivileged && !(site.detours & Detour.varied) && !leavesFunction(emitter);
}

export function guardSystemStore(emitter: Emitter, address: Code, width: AccessSize): void {
  const isElsewhere = i32.geU(i32.sub(address, SYSTEM_CONTROL.base), SYSTEM_CONTROL.size);
  emitter.guard(i32.or(i32.or(isElsewhere, i32.and(address, width - 1)), i32.eqz(readDerived(Derived.privileged))));
}

export function isDeviceAddress(address: Code, width: AccessSize): Code {
  const inRange = i32.or(
    i32.ltU(i32.sub(address, PERIPHERALS.base), PERIPHERALS.size),
    i32.geU(address, PRIVATE_BUS_END),
  );
  return i32.and(inRange, i32.eqz(i32.and(address, width - 1)));
}

/** Call once the store has been charged. If it has set anything in motion, the code exits just after it. */
export function emitDeviceStore(emitter: Emitter, address: Code, value: Value, exit?: Exit['kind']): void {
  const { body, cycles } = emitter;
  const { instruction } = emitter.step;
  body.emit(writeExchange(Exchange.storeAt, instruction.address), writeExchange(Exchange.storeSize, instruction.width));
  body.rarely(call(Import.storeToDevice, address, value, cycles.budget()), () => emitter.exitAfter(exit));
}

export function storeToDevice(core: Core, exchange: Int32Array, address: number, value: number): void {
  const { accessWatch, bus, data, faults } = core;
  const size = exchange[Exchange.storeSize] as AccessSize;
  faults.instructionAddress = exchange[Exchange.storeAt] >>> 0;
  if (onPrivateBus(address)) data.storingAs = 'privileged';
  if (!bus.write(address, size, value)) faults.raiseImprecise(address);
  data.storingAs = undefined;
  if (accessWatch.isActive) accessWatch.report(address, size, value, true);
}
