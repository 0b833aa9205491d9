import type { Core } from '../../core/core';
import { swapBytes } from '../../core/data-access';
import { decode, isWide } from '../../isa/decoder';
import type { Instruction } from '../../isa/instruction';

const MOST_DECODED = 4096;

/** Flash and RAM, as words and as code. Devices read as undefined, like addresses where nothing is. */
export class MemoryView {
  /** A step or a breakpoint's condition may unwind from the same place thousands of times. */
  private readonly decoded = new Map<number, { bits: number; instruction: Instruction }>();

  constructor(private readonly core: Core) {}

  word(address: number): number | undefined {
    const value = this.read(address, 4);
    return value !== undefined && this.core.options.bigEndian ? swapBytes(value, 4) : value;
  }

  vector(exception: number): number | undefined {
    return this.word((this.core.scb.VTOR.value + 4 * exception) >>> 0);
  }

  /** Decoded as if outside an IT block. */
  instruction(address: number): Instruction | undefined {
    const first = this.read(address, 2);
    const second = first !== undefined && isWide(first) ? this.read(address + 2, 2) : 0;
    if (first === undefined || second === undefined) return undefined;
    const bits = (first << 16) | second;
    const known = this.decoded.get(address);
    if (known?.bits === bits) return known.instruction;
    if (this.decoded.size === MOST_DECODED) this.decoded.clear();
    const instruction = decode(address, first, second, false);
    this.decoded.set(address, { bits, instruction });
    return instruction;
  }

  /** The call that leaves this value in LR, if there is one. */
  callBefore(returnAddress: number): Instruction | undefined {
    if ((returnAddress & 1) === 0) return undefined;
    const [wide, narrow] = [this.instruction(returnAddress - 5), this.instruction(returnAddress - 3)];
    if (wide?.op === 'bl') return wide;
    return narrow?.op === 'blx' ? narrow : undefined;
  }

  private read(address: number, size: 2 | 4): number | undefined {
    const window = address % size === 0 ? this.core.bus.windowAt(address) : undefined;
    return window?.bank?.read(address - window.base, size);
  }
}
