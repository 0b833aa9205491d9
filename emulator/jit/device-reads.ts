import type { Core } from '../core/core';
import { addressOf } from '../core/execute/memory';
import { type Instruction, PC, SP } from '../isa/instruction';
import type { BusWindow } from '../memory/bus';
import { onPrivateBus, PRIVATE_BUS } from '../memory/default-map';
import { sizeMask } from '../memory/device';
import { Layout } from '../memory/linear-memory';
import { differsOnPrivateBus } from '../timing/pipeline';

import type { Emitter } from './emitter';
import { Import } from './linker';
import { call, type Code, i32, local } from './wasm/code';

const ENTRIES = 64;
/** `live` is 1 if the value must be read again. */
const Word = { instruction: 0, address: 1, value: 2, live: 3 };
const ENTRY_WORDS = 4;
/** A value that holds for fewer cycles is not worth ending a slice for. */
const SHORTEST_USEFUL = 256;
/** After so many reads by one load and nothing else, it is asked again whether the value holds. */
const POLLING = 8;
/** SysTick's count and the DWT's. The core's other registers may depend on state that translated code holds back. */
const PRIVATE_CLOCKS = [0xe000_e018, 0xe000_1004];

const entryOf = ({ address }: Instruction) => (address >>> 1) % ENTRIES;

export function mayRepeatRead({ op, rd, rn, writeBack, unprivileged }: Instruction): boolean {
  return op === 'load' && rd < SP && rn !== PC && !writeBack && !unprivileged;
}

/**
 * Lets translated code read devices without the interpreter. Once a load has read a register, it may do so again by
 * itself, until the slice ends or the interpreter does anything else. While the register holds its value, the load
 * takes that from here.
 */
export class DeviceReads {
  private readonly table: Int32Array;
  private readonly sources: { instruction: Instruction; window: BusWindow; mayBeLive: boolean }[] = [];
  private readonly used: number[] = [];
  private anySteady = false;
  private lastEntry = -1;
  private repeats = 0;

  constructor(private readonly core: Core) {
    this.table = core.linear.words(Layout.deviceReads, ENTRIES * ENTRY_WORDS);
  }

  forget(): void {
    const { table, used } = this;
    for (let entry = used.pop(); entry !== undefined; entry = used.pop()) table[entry * ENTRY_WORDS] = 0;
    this.anySteady = false;
  }

  /** Something has happened to a device, so no value can be relied on. */
  disturb(): void {
    this.lastEntry = -1;
    if (!this.anySteady) return;
    this.anySteady = false;
    for (const entry of this.used) {
      if (this.sources[entry].mayBeLive) this.table[entry * ENTRY_WORDS + Word.live] = 1;
      else this.table[entry * ENTRY_WORDS + Word.instruction] = 0;
    }
  }

  /** Ask before the instruction runs. */
  addressRead(instruction: Instruction | undefined): number | undefined {
    return instruction && mayRepeatRead(instruction) ? addressOf(this.core.cpu, instruction) : undefined;
  }

  /** After the interpreter has run the load. Gives the cycle at which the slice must end. */
  note(instruction: Instruction, address: number): number {
    const { bus, cpu, dataBus, profiler } = this.core;
    const { rd, width } = instruction;
    const window = bus.windowAt(address);
    if (window?.device === undefined || address % width !== 0) {
      this.disturb();
      return Infinity;
    }
    const value = (cpu.r[rd] & sizeMask(width)) >>> 0;
    const until = this.steadyUntil(window, address);
    const holds = until > 0 && bus.peek(address, width) === value;
    if (!holds) this.disturb();
    // A read may end in an exit, after which the profiler would not hear of control falling into another function.
    const endsFunction = profiler?.functions.at(instruction.address) !== profiler?.functions.at(instruction.next);
    const isPlain = dataBus.mostWaitStates === 0 && (!onPrivateBus(address) || PRIVATE_CLOCKS.includes(address));
    const mayBeLive = isPlain && !endsFunction;
    if (!holds && !mayBeLive) return Infinity;

    const entry = entryOf(instruction);
    const at = entry * ENTRY_WORDS;
    if (!this.used.includes(entry)) this.used.push(entry);
    this.sources[entry] = { instruction, window, mayBeLive };
    this.table[at + Word.instruction] = instruction.address | 1;
    this.table[at + Word.address] = address;
    this.table[at + Word.value] = value;
    this.table[at + Word.live] = Number(!holds);
    this.anySteady ||= holds;
    return holds ? until : Infinity;
  }

  /** Called at the load's own cycle. */
  readAgain(entry: number): void {
    const { table } = this;
    const { instruction, window } = this.sources[entry];
    const at = entry * ENTRY_WORDS;
    const address = table[at + Word.address] >>> 0;
    this.core.faults.instructionAddress = instruction.address;
    table[at + Word.value] = window.device?.read(address - window.base, instruction.width) ?? 0;
    this.repeats = entry === this.lastEntry ? this.repeats + 1 : 0;
    this.disturb();
    this.lastEntry = entry;
    if (this.repeats === POLLING && this.steadyUntil(window, address) > 0) table[at + Word.instruction] = 0;
  }

  /** 0 if not for long. */
  private steadyUntil({ device, base }: BusWindow, address: number): number {
    const until = device?.steadyUntil?.(address - base) ?? 0;
    return until > this.core.scheduler.now + SHORTEST_USEFUL ? until : 0;
  }
}

const wordOf = (instruction: Instruction, word: number) =>
  i32.load(0, Layout.deviceReads + 4 * (entryOf(instruction) * ENTRY_WORDS + word));

/** Whether the load being translated has read this address before, and may do so without the interpreter. */
export function isRepeatedRead({ cycles, step: { instruction } }: Emitter, address: Code): Code {
  const isOwn = i32.eq(wordOf(instruction, Word.instruction), instruction.address | 1);
  const same = i32.and(isOwn, i32.eq(wordOf(instruction, Word.address), address));
  const deviates = cycles.pipeline((state) => Number(differsOnPrivateBus(state, instruction)));
  return deviates === 0 ? same : i32.and(same, i32.or(i32.eqz(deviates), i32.ltU(address, PRIVATE_BUS)));
}

/** Call once the load has been charged. If it has set anything in motion, the code exits just after it. */
export function emitRepeatedRead(emitter: Emitter, deliver: (value: Code) => void): void {
  const { body, cycles } = emitter;
  const { instruction } = emitter.step;
  const stops = emitter.temporary();
  body.emit(local.set(stops, wordOf(instruction, Word.live)));
  body.when(local.get(stops), () =>
    body.emit(local.set(stops, call(Import.readDevice, entryOf(instruction), 0, cycles.budget()))),
  );
  deliver(wordOf(instruction, Word.value));
  body.rarely(local.get(stops), () => emitter.exitAfter());
}
