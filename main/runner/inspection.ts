import { inspectCore, inspectFpu, inspectNvic } from '../../emulator/debugger/inspect';
import { disassemble } from '../../emulator/debugger/listing';
import type { DisassembledLine } from '../../emulator/debugger/views';
import type { Inspection, ListingLine } from '../protocol/frame';
import type { Args } from '../protocol/requests';
import { inspectDwt } from './dwt-view';
import type { Simulation } from './simulation';

const firstIrq = 16;
const shownClockRates = 64;

/** The processor's views, with the names that the board and the firmware give to things. */
export function inspect({
  machine,
  firmware,
  clockLog,
  stopwatch,
}: Simulation): Omit<Inspection, 'status' | 'debug' | 'performance'> {
  const { processor, irqNames } = machine;
  const nvic = inspectNvic(processor);
  const exceptions = nvic.exceptions.map((exception) => ({
    ...exception,
    name: irqNames[exception.number - firstIrq] ?? exception.name,
    handlerName: exception.handler ? firmware.symbols.describe(exception.handler) : undefined,
  }));
  return {
    core: inspectCore(processor),
    location: firmware.symbols.describe(processor.pc),
    nvic: { ...nvic, exceptions },
    fpu: inspectFpu(processor),
    dwt: inspectDwt(processor),
    stopwatch: stopwatch.read(),
    clockRates: clockLog.rates.slice(-shownClockRates),
  };
}

/** Thumb cannot be decoded backwards, so this looks for an earlier start that falls into step with `address`. */
function linesBefore({ machine, firmware }: Simulation, address: number, count: number): DisassembledLine[] {
  const floor = Math.min(address, firmware.segments.findLast((segment) => segment.address <= address)?.address ?? 0);
  const earliest = Math.max(floor, address - 4 * count);
  const functionStart = firmware.symbols.containing(address)?.address ?? -1;
  for (const start of [earliest, earliest + 2, functionStart]) {
    if (start < earliest || start >= address) continue;
    const lines = disassemble(machine.processor, start, (address - start) / 2 + 1, firmware.symbols);
    const index = lines.findIndex((line) => line.address === address);
    if (index >= 0) return lines.slice(Math.max(0, index - count), index);
  }
  return [];
}

export function listCode(simulation: Simulation, { address, before, after }: Args<'code.list'>): ListingLine[] {
  const { symbols } = simulation.firmware;
  const aligned = address - (address % 2);
  const lines = [
    ...linesBefore(simulation, aligned, before),
    ...disassemble(simulation.machine.processor, aligned, after, symbols),
  ];
  const costs = simulation.profile.costsOf(lines);
  return lines.map((line, index) => ({
    ...line,
    cost: costs[index],
    label: symbols.at(line.address)?.name,
    targetName: line.target === undefined ? undefined : symbols.describe(line.target),
  }));
}
