import type { Core } from '../../core/core';
import { type Firmware, initialVectors } from '../../firmware';
import { MemoryView } from '../unwind/memory-view';

/** The use of a stack, in bytes. */
export interface StackUse {
  /** The room that it has, if that is known. */
  readonly size: number | undefined;
  readonly now: number | undefined;
  /** The most that it can be seen to have held. */
  readonly peak: number | undefined;
  /** The least room that it has had left. */
  readonly spare: number | undefined;
}

/** What common linker scripts call the bottom of the stack. */
const LIMIT_NAMES = ['__StackLimit', '__stack_limit', '__stack_bottom', '_sstack', '_stack_end', '__stack_start__'];

/** The lowest address that the stack may reach before it runs into something else. */
function floorOf({ symbols }: Firmware, top: number, bankStart: number): number {
  let floor = bankStart;
  for (const { kind, address, size } of symbols.all) {
    // An object that holds the top of the stack is the stack.
    if (kind === 'object' && address < top) floor = Math.max(floor, address + size >= top ? address : address + size);
  }
  const limits = LIMIT_NAMES.map((name) => symbols.named(name)?.address ?? 0).filter((limit) => limit < top);
  return Math.ceil(Math.max(floor, ...limits) / 4) * 4;
}

/**
 * The main stack's high-water mark, from memory as it is: nothing is painted and nothing is watched. RAM that has never
 * been written is one run of equal words, whether they are the zeros of power-on or the firmware's own paint. So the
 * longest such run between the static data and MSP is taken for the gap between the heap and the stack.
 */
export function mainStackUse(core: Core, firmware: Firmware): (StackUse & { top: number }) | undefined {
  const top = initialVectors(firmware)?.sp ?? new MemoryView(core).vector(0) ?? 0;
  const window = core.bus.windowAt(top - 1);
  if (window?.bank?.options.kind !== 'ram' || top % 4 !== 0) return undefined;
  const { bank, base } = window;
  const floor = floorOf(firmware, top, base);
  const msp = core.cpu.msp >>> 0;
  const now = msp >= base && msp <= top ? top - msp : undefined;
  const start = top - (now ?? 0);

  const words = new Int32Array(bank.bytes.buffer, bank.bytes.byteOffset, (top - base) / 4);
  const lowest = (floor - base) / 4;
  let gap = { end: Math.min(lowest, (start - base) / 4), length: 1 };
  for (let end = (start - base) / 4; end - lowest > gap.length;) {
    let first = end - 1;
    while (first > lowest && words[first - 1] === words[end - 1]) first--;
    if (end - first > gap.length) gap = { end, length: end - first };
    end = first;
  }
  const peak = top - base - 4 * gap.end;
  return { top, size: top - floor, now, peak, spare: gap.length > 1 ? 4 * gap.length : 0 };
}
