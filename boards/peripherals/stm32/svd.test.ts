import { readFileSync } from 'node:fs';
import path from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import { hex } from '../../../emulator/hex';
import { builtInBoard } from '../../loader/built-in';
import { describePeripherals, type PeripheralDescription } from '../catalogue';
import { DIFFERENCES } from './testing/svd-differences';

interface SvdRegister {
  name: string;
  addressOffset: string;
  resetValue: string;
  fields?: { field: { name: string; bitOffset: string; bitWidth: string }[] };
}

interface SvdPeripheral {
  name: string;
  derivedFrom?: string;
  baseAddress: string;
  interrupt?: { value: string }[];
  registers?: { register: SvdRegister[] };
}

const folder = process.env.TAILCHAIN_SVD_FOLDER;

/** Where the SVD files have another name for a whole peripheral. */
const SVD_NAMES = ['DBG', 'C_ADC', 'ADC_Common'];

function readSvd(file: string): SvdPeripheral[] {
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    isArray: (name) => ['peripheral', 'register', 'field', 'interrupt'].includes(name),
  });
  const { device } = parser.parse(readFileSync(file)) as { device: { peripherals: { peripheral: SvdPeripheral[] } } };
  const all = device.peripherals.peripheral;
  const registersOf = (each: SvdPeripheral | undefined): SvdPeripheral['registers'] =>
    each && (each.registers ?? registersOf(all.find(({ name }) => name === each.derivedFrom)));
  return all.map((each) => ({ ...each, registers: registersOf(each) }));
}

/** The SVD files split some fields into numbered bits, and registers with two uses into two with a suffix. */
function compareRegister(
  ours: PeripheralDescription['registers'][string],
  name: string,
  theirs: SvdRegister[],
): string[] {
  const found = [];
  if (
    !theirs.some(
      (each) => each.name.split('_').includes(name) || each.name.endsWith(name) || each.name.startsWith(`${name}_`),
    )
  ) {
    found.push(`is named ${theirs[0].name}`);
  }
  if (Number(theirs[0].resetValue) !== (ours.reset ?? 0) >>> 0)
    found.push(`resets to ${hex(Number(theirs[0].resetValue))}`);
  const theirFields = theirs.flatMap(({ fields }) => fields?.field ?? []);
  const covers = (bit: number) => Object.values(ours.fields).some(({ low, width }) => bit >= low && bit < low + width);
  for (const { name: field, bitOffset, bitWidth } of theirFields) {
    const [low, width] = [Number(bitOffset), Number(bitWidth)];
    const same = ours.fields[field];
    const agrees =
      same === undefined ? covers(low) && covers(low + width - 1) : same.low === low && same.width === width;
    if (!agrees) found.push(`has ${field} at ${low + width - 1}:${low}`);
  }
  for (const [field, { low, width }] of Object.entries(ours.fields)) {
    const there = theirFields.filter(({ bitOffset }) => Number(bitOffset) >= low && Number(bitOffset) < low + width);
    if (there.length === 0) found.push(`lacks ${field}`);
    else if (!there.some((each) => each.name.toUpperCase().startsWith(field.toUpperCase())))
      found.push(`calls ${field} ${there[0].name}`);
  }
  return found;
}

/** What the SVD file says that the model does not. */
function compare(ours: PeripheralDescription, svd: SvdPeripheral[]): string[] {
  const theirs = svd.find(({ baseAddress }) => Number(baseAddress) === ours.base);
  if (theirs === undefined) return [`${ours.name} is absent`];
  const found = [ours.name, ...SVD_NAMES].includes(theirs.name) ? [] : [`${ours.name} is named ${theirs.name}`];
  const registers = theirs.registers?.register ?? [];
  for (const [name, register] of Object.entries(ours.registers)) {
    const there = registers.filter(({ addressOffset }) => Number(addressOffset) === register.at);
    const remarks = there.length === 0 ? ['is absent'] : compareRegister(register, name, there);
    found.push(...remarks.map((remark) => `${ours.name}.${name} ${remark}`));
  }
  for (const { name, addressOffset } of registers) {
    if (!Object.values(ours.registers).some(({ at }) => at === Number(addressOffset)))
      found.push(`${ours.name}.${name} exists`);
  }
  return found;
}

describe.skipIf(folder === undefined)("ST's SVD files, from TAILCHAIN_SVD_FOLDER", () => {
  it.each([
    ['nucleo-f401re', 'STM32F401.svd'],
    ['stm32f4-discovery', 'STM32F407.svd'],
  ])('agree with %s, but where the manual says otherwise', (board, file) => {
    const svd = readSvd(path.join(folder ?? '', file));
    const found = describePeripherals(builtInBoard(board)).flatMap((each) => compare(each, svd));
    expect(found.filter((remark) => !DIFFERENCES.some(([pattern]) => pattern.test(remark)))).toEqual([]);
  });
});
