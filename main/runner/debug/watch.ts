import { hex } from '../../../emulator/hex';
import type { StackFrame } from '../../../emulator/debugger/unwind/unwinder';
import { type SourceInspector, ValueError } from '../../../emulator/debugger/values/source-inspector';
import type { Value } from '../../../emulator/debugger/values/value';
import { SP } from '../../../emulator/isa/instruction';

/** The bytes that a watchpoint covers, and how to read them. It holds for every run of one image. */
export interface Watched {
  address: number;
  length: number;
  value: Value;
  inHex: boolean;
  /** For bytes on the stack: the call that they belong to. */
  holder: string | undefined;
}

/** What is reached through a null pointer lies below this. */
const nullReach = 0x400;

/** What has just been popped, or stacked by an exception, lies within this much below a stack pointer. */
const belowStack = 128;
const mostFrames = 256;

/** Names the call in whose frame an address lies. It is '' if that part of the stack is free, and undefined if it is elsewhere. */
function holderOf(address: number, { debuggee: { unwinder, program } }: SourceInspector): string | undefined {
  const frames: StackFrame[] = [];
  for (const frame of unwinder.frames()) if (frames.push(frame) === mostFrames) break;
  let isFree = false;
  for (const [depth, frame] of frames.entries()) {
    const [sp = Infinity, caller] = [frame.registers[SP], frames.at(depth + 1)];
    // What an exception interrupted may be on the other stack.
    const top = caller && caller.interruptedBy === undefined ? caller.registers[SP] : unwinder.cfaOf(frame);
    if (top !== undefined && address >= sp && address < top) {
      return `${program.info.firmware.symbols.containing(frame.site)?.address} ${top}`;
    }
    isFree ||= (depth === 0 || frame.interruptedBy !== undefined) && address < sp && address >= sp - belowStack;
  }
  return isFree ? '' : undefined;
}

/** Its function has returned, and the stack is in other use. Another task's stack cannot be told, and so still counts. */
export function isOutOfScope({ address, holder }: Watched, inspector: SourceInspector): boolean {
  return holder !== undefined && (holderOf(address, inspector) ?? holder) !== holder;
}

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
  return {
    address,
    length: size,
    value,
    inHex: isAddress,
    holder: isAddress ? undefined : holderOf(address, inspector) || undefined,
  };
}

export function textOf({ value, inHex }: Watched, inspector: SourceInspector): string {
  return inspector.valuesIn('globals').describe(value, inHex).text;
}
