import { BASIC_FRAME, BASIC_FRAME_SIZE, EXTENDED_FRAME_SIZE, PADDED, PROCESS_STACK } from '../../core/exceptions';
import type { Core } from '../../core/core';
import { SP } from '../../isa/instruction';
import { Exception } from '../../system/exception-numbers';
import { currentFrame, isExcReturn, type StackFrame } from '../unwind/unwinder';
import type { Debuggee } from './activation';
import { type KernelLayout, kernelLayout } from './freertos-layout';
import type { StackUse } from './stack-mark';

export type TaskState = 'running' | 'ready' | 'blocked' | 'suspended' | 'deleted';

/** `id` is the address of its control block. */
export interface TaskName {
  readonly id: number;
  readonly name: string;
}

export interface Task extends TaskName {
  readonly state: TaskState;
  readonly priority: number;
  /** Lower than `priority` while it holds a mutex that a more urgent task wants. */
  readonly basePriority: number | undefined;
  readonly stack: StackUse;
  /** Its registers, if they can be found. */
  readonly frame: StackFrame | undefined;
}

const MOST_TASKS = 256;
const LARGEST_STACK = 1 << 20;
const PAINT = 0xa5a5_a5a5;
const TO_TASK = 0xffff_fffd;
/** R4 to R11, which every port saves. */
const SAVED_REGISTERS = 8;
const HEAP_BLOCK_IN_USE = 0x8000_0000;
const HEAP_HEADER_SIZE = 8;

/** Reads FreeRTOS's own lists. They may be met half changed, so nothing in them is trusted. */
export class FreeRtos {
  private constructor(
    private readonly core: Core,
    private readonly debuggee: Debuggee,
    private readonly layout: KernelLayout,
  ) {}

  static find(core: Core, debuggee: Debuggee): FreeRtos | undefined {
    const layout = kernelLayout(debuggee);
    return layout && new FreeRtos(core, debuggee, layout);
  }

  /** None until the scheduler has started. */
  current(): TaskName | undefined {
    const { current, started } = this.layout;
    const id = started !== undefined && !this.word(started) ? 0 : this.word(current);
    return this.isControlBlock(id) ? { id, name: this.nameOf(id) } : undefined;
  }

  /** Most urgent first. */
  tasks(): Task[] {
    const states = new Map<number, TaskState>();
    for (const { address, state } of this.layout.lists) {
      for (const id of this.owners(address))
        states.set(id, state === 'suspended' && this.waits(id) ? 'blocked' : state);
    }
    const running = this.current()?.id;
    if (running !== undefined && states.get(running) !== 'deleted') states.set(running, 'running');
    return [...states]
      .slice(0, MOST_TASKS)
      .map(([id, state]) => this.describe(id, state))
      .sort((a, b) => b.priority - a.priority || a.id - b.id);
  }

  private word(address: number): number {
    return this.debuggee.code.word(address) ?? 0;
  }

  private isControlBlock(id: number): boolean {
    return id !== 0 && id % 4 === 0 && this.core.bus.windowAt(id)?.bank?.options.kind === 'ram';
  }

  private nameOf(id: number): string {
    const { name } = this.layout.task;
    const bytes = this.debuggee.memory.peek(id + name.offset, name.size);
    return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte ?? 0)).split('\0')[0];
  }

  private *owners(list: number): Generator<number> {
    const { end, next, owner } = this.layout.list;
    let item = this.word(list + end + next);
    for (let left = MOST_TASKS; left > 0 && item !== 0 && item !== list + end; left--, item = this.word(item + next)) {
      const id = this.word(item + owner);
      if (this.isControlBlock(id)) yield id;
    }
  }

  /** A task that waits with no time-out is kept with the suspended ones. */
  private waits(id: number): boolean {
    const { task, list } = this.layout;
    const notifications =
      task.notifications && this.debuggee.memory.peek(id + task.notifications.offset, task.notifications.size);
    return this.word(id + task.eventItem + list.container) !== 0 || (notifications?.includes(1) ?? false);
  }

  private describe(id: number, state: TaskState): Task {
    const { task } = this.layout;
    const frame = (state === 'running' ? this.threadFrame() : undefined) ?? this.savedFrame(id);
    const priority = this.word(id + task.priority);
    const basePriority = task.basePriority === undefined ? undefined : this.word(id + task.basePriority);
    const stack = this.stackOf(id, frame?.registers[SP]);
    return { id, name: this.nameOf(id), state, priority, basePriority, stack, frame };
  }

  private stackOf(id: number, sp: number | undefined): StackUse {
    const bottom = this.word(id + this.layout.task.stack);
    const size = this.stackSize(id, bottom);
    // A stack that the kernel has not painted still has the zeros that it began with, unless it is reused memory.
    const fill = this.layout.paintsStacks || this.word(bottom) === PAINT ? PAINT : 0;
    let unused = 0;
    while (unused < (size ?? LARGEST_STACK) && this.debuggee.code.word(bottom + unused) === fill) unused += 4;
    const spare = unused > 0 || fill === PAINT ? unused : undefined;
    if (size === undefined) return { size, now: undefined, peak: undefined, spare };
    // An MPU port runs system calls on a stack of their own.
    const now = sp !== undefined && sp >= bottom && sp <= bottom + size ? bottom + size - sp : undefined;
    const peak = spare === undefined ? undefined : Math.max(size - spare, now ?? 0);
    return { size, now, peak, spare: peak === undefined ? undefined : size - peak };
  }

  private stackSize(id: number, bottom: number): number | undefined {
    const { stackEnd } = this.layout.task;
    const recorded = stackEnd && Math.ceil((this.word(id + stackEnd) + 4 - bottom) / 8) * 8;
    const size = recorded ?? this.arraySize(bottom) ?? this.heapBlockSize(bottom) ?? 0;
    return size > 0 && size <= LARGEST_STACK ? size : undefined;
  }

  /** Of the array that begins here, which may be one row of an array of stacks. */
  private arraySize(address: number): number | undefined {
    const { program } = this.debuggee;
    const symbol = program.info.firmware.symbols.containing(address);
    if (symbol?.kind !== 'object') return undefined;
    const type = program.types.read(program.find('variable', symbol.name)?.type);
    const size = type.kind === 'array' && type.element.kind === 'array' ? type.element.size : symbol.size;
    return (address - symbol.address) % size === 0 ? size : undefined;
  }

  /** From the header that heap_4 and heap_5 put before a block. */
  private heapBlockSize(address: number): number | undefined {
    const isBlock = this.word(address - HEAP_HEADER_SIZE) === 0;
    return isBlock ? this.word(address - 4) - HEAP_BLOCK_IN_USE - HEAP_HEADER_SIZE : undefined;
  }

  /** Where the running task is, under any handlers. In the middle of a switch, PSP may belong to another. */
  private threadFrame(): StackFrame | undefined {
    if (this.core.nvic.isActive(Exception.PendSV)) return undefined;
    let left = MOST_TASKS;
    for (const frame of this.debuggee.unwinder.frames()) {
      if (frame.exception === 0) return frame;
      if (--left === 0) break;
    }
    return undefined;
  }

  /** Undoes what PendSV does in the Cortex-M3, M4F and MPU ports. */
  private savedFrame(id: number): StackFrame | undefined {
    const top = this.word(id);
    const returnsToTask = (address: number) => isExcReturn(this.word(address)) && this.word(address) & PROCESS_STACK;
    if (this.layout.keepsContextAside) {
      // S16 to S31, S0 to S15 and FPSCR if need be; CONTROL, R4 to R11, EXC_RETURN, PSP, and a copy of the basic frame.
      const copy = top - BASIC_FRAME_SIZE;
      const excReturn = this.word(copy - 8);
      const frame = this.resume(copy - 8 - 4 * SAVED_REGISTERS, excReturn | BASIC_FRAME, copy);
      const size = excReturn & BASIC_FRAME ? BASIC_FRAME_SIZE : EXTENDED_FRAME_SIZE;
      const sp = this.word(copy - 4) + size + (this.word(top - 4) & PADDED ? 4 : 0);
      return frame && { ...frame, registers: frame.registers.map((value, index) => (index === SP ? sp : value)) };
    }
    // The older MPU port puts CONTROL first.
    const registers = [top, top + 4].find((address) => returnsToTask(address + 4 * SAVED_REGISTERS));
    if (registers === undefined) return this.resume(top, TO_TASK, top + 4 * SAVED_REGISTERS);
    const excReturn = this.word(registers + 4 * SAVED_REGISTERS);
    const floats = registers + 4 * SAVED_REGISTERS + 4;
    return excReturn & BASIC_FRAME
      ? this.resume(registers, excReturn, floats)
      : this.resume(registers, excReturn, floats + 64, floats);
  }

  private resume(saved: number, excReturn: number, stacked: number, savedFloats?: number): StackFrame | undefined {
    const { code, unwinder } = this.debuggee;
    const now = currentFrame(this.core);
    const registers = now.registers.map((_, r) => (r >= 4 && r <= 11 ? code.word(saved + 4 * (r - 4)) : undefined));
    const floats = now.floats.map((_, s) =>
      savedFloats && s >= 16 ? code.word(savedFloats + 4 * (s - 16)) : undefined,
    );
    const frame = unwinder.unstacked({ ...now, registers, floats, exception: Exception.PendSV }, excReturn, stacked);
    return frame && { ...frame, interruptedBy: undefined };
  }
}
