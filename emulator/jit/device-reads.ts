import type { Core } from '../core/core';
import { addressOf } from '../core/execute/memory';
import { type Instruction, PC, SP } from '../isa/instruction';
import { onPrivateBus, PRIVATE_BUS } from '../memory/default-map';
import { type Device, sizeMask } from '../memory/device';
import { Layout } from '../memory/linear-memory';
import { AccessMode } from '../memory/permissions';
import { differsOnPrivateBus } from '../timing/pipeline';
import { SYSTEM_CONTROL } from './device-stores';
import type { Emitter } from './emitter';
import { Import } from './linker';
import { call, type Code, i32, local } from './wasm/code';

const ENTRIES = 64;
/** `live` is 1 if the value must be read again. */
const Word = { instruction: 0, address: 1, value: 2, live: 3 };
const ENTRY_WORDS = 4;
/** A value that holds for fewer cycles is not worth ending a slice for. */
const SHORTEST_USEFUL = 256;
/** A register that is read again and again is asked whether it holds its value ever less often, down to this. */
const MOST_PATIENCE = 64;
/** It is also asked after so many reads by one load and nothing else. */
const POLLING = 3;
const CYCCNT = 0xe000_1004;

/** Whether a read needs nothing of the state that translated code holds back. */
const needsOnlyTime = (address: number) =>
  !onPrivateBus(address) || (address - SYSTEM_CONTROL.base) >>> 0 < SYSTEM_CONTROL.size || address === CYCCNT;

/** What a load has read. */
interface Source {
  readonly instruction: Instruction;
  readonly device: Device;
  readonly offset: number;
  readonly mayBeLive: boolean;
  /** Reads until the register is next asked whether it holds, and between the last two times. */
  countdown: number;
  patience: number;
}

const entryOf = ({ address }: Instruction) => (address >>> 1) % ENTRIES;

export function mayRepeatRead({ op, rd, rn, writeBack, unprivileged }: Instruction): boolean {
  return op === 'load' && rd < SP && rn !== PC && !writeBack && !unprivileged;
}

/**
 * Lets translated code read devices without the interpreter. Once a load has read a register, it may do so again by
 * itself, for as long as nothing could refuse it. While the register holds its value, the load takes that from here.
 */
export class DeviceReads {
  private readonly table: Int32Array;
  private readonly sources: Source[] = [];
  private readonly used: number[] = [];
  private anySteady = false;
  private drops = 0;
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

  /** Anything may have happened. `drops` changes when code may have. */
  distrust(drops: number): void {
    const { core, sources, used } = this;
    if (used.length > 0) {
      const isFree = core.mode === AccessMode.unprotected && core.cpu.privileged && !core.accessWatch.isActive;
      if (isFree && drops === this.drops) this.disturb();
      else this.forget();
      for (const entry of used) sources[entry].countdown = sources[entry].patience = 2;
    }
    this.drops = drops;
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
    const { accessWatch, bus, cpu, dataBus, profiler } = this.core;
    const { rd, width } = instruction;
    const window = bus.windowAt(address);
    if (window?.device === undefined || address % width !== 0 || accessWatch.coversRead(address, width)) {
      this.disturb();
      return Infinity;
    }
    const value = (cpu.r[rd] & sizeMask(width)) >>> 0;
    const [device, offset] = [window.device, (address - window.base) | 0];
    const until = this.steadyUntil(device, offset);
    const holds = until > 0 && bus.peek(address, width) === value;
    if (!holds) this.disturb();
    // A read may end in an exit, after which the profiler would not hear of control falling into another function.
    const endsFunction = profiler?.functions.at(instruction.address) !== profiler?.functions.at(instruction.next);
    const isPlain = dataBus.mostWaitStates === 0 && needsOnlyTime(address);
    const mayBeLive = isPlain && !endsFunction;
    if (!holds && !mayBeLive) return Infinity;

    const entry = entryOf(instruction);
    const at = entry * ENTRY_WORDS;
    if (!this.used.includes(entry)) this.used.push(entry);
    this.sources[entry] = { instruction, device, offset, mayBeLive, countdown: 2, patience: 2 };
    this.table[at + Word.instruction] = instruction.address | 1;
    this.table[at + Word.address] = address;
    this.table[at + Word.value] = value;
    this.table[at + Word.live] = Number(!holds);
    this.anySteady ||= holds;
    return holds ? until : Infinity;
  }

  /** Called at the load's own cycle, in a slice that ends by `deadline`. Gives the cycle past which it may not be extended. */
  readAgain(entry: number, deadline: number): number {
    const { table } = this;
    const source = this.sources[entry];
    const { instruction, device, offset } = source;
    const at = entry * ENTRY_WORDS;
    this.core.faults.instructionAddress = instruction.address;
    const value = device.read(offset, instruction.width) ?? 0;
    table[at + Word.value] = value;
    this.repeats = entry === this.lastEntry ? this.repeats + 1 : 0;
    if (--source.countdown === 0 || this.repeats === POLLING) {
      source.countdown = source.patience = Math.min(2 * source.patience, MOST_PATIENCE);
      const until = this.steadyUntil(device, offset);
      if (until >= deadline && device.peek(offset, instruction.width) === value) {
        table[at + Word.live] = 0;
        this.anySteady = true;
        return until;
      }
      // Only the interpreter's read can shorten the slice.
      if (until > 0 && source.patience === MOST_PATIENCE) table[at + Word.instruction] = 0;
    }
    this.disturb();
    this.lastEntry = entry;
    return Infinity;
  }

  /** 0 if not for long. */
  private steadyUntil(device: Device, offset: number): number {
    const until = device.steadyUntil?.(offset) ?? 0;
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
