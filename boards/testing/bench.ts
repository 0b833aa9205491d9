import type { SleepDepth } from '../../emulator/core/cpu';
import { hex } from '../../emulator/hex';
import { Bus } from '../../emulator/memory/bus';
import type { AccessSize } from '../../emulator/memory/device';
import { StateRegistry } from '../../emulator/state/state-registry';
import { SYSTICK_REFERENCE } from '../../emulator/system/systick';
import { ClockTree } from '../../emulator/time/clock';
import { Scheduler } from '../../emulator/time/scheduler';
import type { Board } from '../board';
import { builtInBoard } from '../loader/built-in';
import { Assembly } from '../machine/assemble';
import type { Socket } from '../machine/socket';
import type { Part } from '../parts/part';

/** A board with a test in the processor's place: it makes the bus accesses, moves time and reads the interrupt lines. */
export class Bench implements Socket {
  readonly state = new StateRegistry();
  readonly scheduler = new Scheduler(this.state);
  readonly clocks: ClockTree;
  readonly assembly: Assembly;
  readonly warnings: string[] = [];
  output = '';
  resetRequests = 0;
  events = 0;
  /** As if the code that makes the accesses ran from RAM. */
  instructionAddress = 0x2000_0000;
  readonly core = this.state.record('core', { held: false, stalls: 0 });
  private readonly resetRequestListeners: (() => void)[] = [];
  private readonly sleepListeners: ((depth: SleepDepth) => void)[] = [];
  private stallLines = 0;
  private readonly lines: { irq: number | 'nmi'; level: boolean }[] = [];

  readonly bus: Bus;

  constructor(boardOrName: Board | string) {
    const board = typeof boardOrName === 'string' ? builtInBoard(boardOrName) : boardOrName;
    this.clocks = new ClockTree(this.scheduler, this.state, board.core.clockHz);
    this.clocks.create(SYSTICK_REFERENCE, board.core.sysTickReferenceHz ?? 0);
    this.bus = new Bus(board.memory, { bytesFor: ({ size }) => new Uint8Array(size) }, this.scheduler, this.state);
    this.assembly = new Assembly(board, this, {
      write: (bytes) => (this.output += String.fromCharCode(...bytes)),
      warn: (text) => this.warnings.push(text),
    });
    this.state.reset();
  }

  interruptLine(name: string, irq: number | 'nmi'): (level: boolean) => void {
    const line = this.state.record(name, { irq, level: false });
    this.lines.push(line);
    return (level) => (line.level = level);
  }

  requestReset(): void {
    this.resetRequests++;
    for (const listener of this.resetRequestListeners) listener();
  }

  onResetRequest(listener: () => void): void {
    this.resetRequestListeners.push(listener);
  }

  holdInReset(): void {
    this.core.held = true;
  }

  onSleep(listener: (depth: SleepDepth) => void): void {
    this.sleepListeners.push(listener);
  }

  /** Tells the board that the core has fallen asleep, or woken. */
  sleep(depth: SleepDepth): void {
    for (const listener of this.sleepListeners) listener(depth);
  }

  sendEvent(): void {
    this.events++;
  }

  setFlashAccess(): void {}

  stallLine(): (stalled: boolean) => void {
    const mask = 1 << this.stallLines++;
    return (stalled) => (this.core.stalls = stalled ? this.core.stalls | mask : this.core.stalls & ~mask);
  }

  /** The interrupt lines that are high. */
  get raised(): (number | 'nmi')[] {
    return this.lines.filter(({ level }) => level).map(({ irq }) => irq);
  }

  /** No event is queued, so a sleeping core would sleep for good. */
  get quiet(): boolean {
    return this.scheduler.nextDue === Infinity;
  }

  read(address: number, size: AccessSize = 4): number | undefined {
    return this.bus.read(this.mapped(address), size);
  }

  peek(address: number, size: AccessSize = 4): number | undefined {
    return this.bus.peek(this.mapped(address), size);
  }

  write(address: number, value: number, size: AccessSize = 4): void {
    this.bus.write(this.mapped(address), size, value);
  }

  advance(cycles: number): void {
    this.scheduler.now += cycles;
    this.scheduler.catchUp();
  }

  type(text: string): void {
    this.assembly.consoleInput.append(new TextEncoder().encode(text));
  }

  part(name: string): Part {
    const part = this.assembly.parts.get(name);
    if (part === undefined) throw new Error(`No part is named ${name}`);
    return part;
  }

  set(name: string, value: number): void {
    this.part(name).set?.(value);
  }

  private mapped(address: number): number {
    if (this.bus.windowAt(address) === undefined) throw new Error(`Nothing answers at ${hex(address)}`);
    return address;
  }
}
