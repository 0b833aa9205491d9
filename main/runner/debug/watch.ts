import { hex } from '../../../emulator/debugger/faults/explanation';
import { type SourceInspector, ValueError } from '../../../emulator/debugger/values/source-inspector';
import type { Value } from '../../../emulator/debugger/values/value';

/** The bytes that a watchpoint covers, and how to read them. It holds for every run of one image. */
export interface Watched {
  address: number;
  length: number;
  value: Value;
  inHex: boolean;
}

/** What is reached through a null pointer lies below this. */
const nullReach = 0x400;

/** A number stands for the word at that address, and a pointer that is no variable for what it points to. */
export function watchedBy(expression: string, inspector: SourceInspector, frame: number): Watched {
  const values = inspector.valuesIn(frame);
  let value = values.valueOf(expression);
  const isAddress = value.place.kind === 'computed' && value.type.kind !== 'pointer';
  if (value.place.kind === 'computed') value = values.valueOf(`*${isAddress ? '(unsigned *)' : ''}(${expression})`);
  const { address, size } = values.describe(value);
  if (address === undefined || !size) {
    throw new ValueError(`${expression} is not in memory here. The compiler may keep it in a register.`);
  }
  if (address < nullReach && !isAddress && /\*|->|\[/.test(expression)) {
    throw new ValueError(`${expression} is at ${hex(address)}, so its pointer has not been set yet.`);
  }
  return { address, length: size, value, inHex: isAddress };
}

export function textOf({ value, inHex }: Watched, inspector: SourceInspector): string {
  return inspector.valuesIn('globals').describe(value, inHex).text;
}
