import type { Firmware } from '../../emulator/firmware';
import { hex } from '../../emulator/hex';
import type { Engine, Stop } from '../../emulator/options';
import { Processor } from '../../emulator/processor';
import type { HostFolder } from '../../emulator/semihosting/files';
import type { Snapshot } from '../../emulator/state/state-registry';
import { isBefore, type Moment } from '../../emulator/time/moment';
import type { Board } from '../board';
import type { Control, PartState } from '../parts/part';
import { setPart } from '../parts/set-part';
import type { Pin } from '../pins/pin';
import { Assembly, irqNames } from './assemble';
import { describeDeadEnd } from './dead-end';
import type { LoggedInput, MachineInput } from './input-log';
import { type Bookmark, Journal } from './journal';
import { LoadedImage } from './loaded-image';
import { type FolderAnswer, replayedFolder } from './replayed-folder';
import { ReplayingRun } from './replaying-run';
import { distinctWarnings } from './warnings';

export type { LoggedInput, MachineInput, PartState };

export interface MachineOptions {
  board: Board;
  engine: Engine;
  /** The files that semihosting may use. Without it, there are none. */
  folder?: HostFolder;
  /** Default true. Without the log, inputs take no memory, but running on from a `restore` replays none. */
  logsInputs?: boolean;
  /**
   * The console UART and semihosting, in simulated order. The bytes are the receiver's to keep. They are `repeated` if a
   * replay writes them, and no new input has come since they were first written.
   */
  onConsole(bytes: Uint8Array, repeated: boolean): void;
  /** Each text comes once. */
  onWarning(text: string): void;
}

export interface MachineSnapshot {
  readonly state: Snapshot;
  readonly inputs: Bookmark<LoggedInput>;
  readonly files: Bookmark<FolderAnswer>;
  readonly consoleBytes: number;
}

/** A processor on a board. Everything from outside goes through `input`, which is what makes a run repeatable. */
export class Machine {
  readonly board: Board;
  readonly processor: Processor;
  /** By IRQ number, such as `timer0` or `uart0 RX`; undefined where nothing is wired. */
  readonly irqNames: readonly (string | undefined)[];
  private readonly assembly: Assembly;
  private readonly warn: (text: string) => void;
  private readonly logsInputs: boolean;
  private readonly image: LoadedImage;
  private readonly log = new Journal<LoggedInput>();
  private readonly fileLog = new Journal<FolderAnswer>();
  private readonly running: ReplayingRun;
  private readonly ownSnapshots = new WeakSet<MachineSnapshot>();
  private consoleBytes = 0;
  /** How far the run had come when it was taken back. */
  private furthest: (Moment & { consoleBytes: number }) | undefined;

  constructor({ board, engine, folder, logsInputs = true, onConsole, onWarning }: MachineOptions) {
    this.board = board;
    this.logsInputs = logsInputs;
    this.irqNames = irqNames(board);
    this.warn = distinctWarnings(onWarning);
    const write = (bytes: Uint8Array) =>
      onConsole(bytes, (this.consoleBytes += bytes.length) <= (this.furthest?.consoleBytes ?? 0));
    const host = {
      write,
      warn: this.warn,
      folder: folder && logsInputs ? replayedFolder(folder, this.fileLog) : folder,
    };
    this.processor = new Processor({ core: board.core, memories: board.memory, engine, host });
    this.assembly = new Assembly(board, this.processor, host, () =>
      this.image.describe(this.processor.instructionAddress),
    );
    this.running = new ReplayingRun(this.processor, this.log, this.assembly.consoleInput, (input) => this.apply(input));
    this.image = new LoadedImage(board, this.processor, this.warn);
  }

  /** Every pin, for looking at: see `PinTrace`. */
  get pins(): readonly Pin[] {
    return this.assembly.allPins;
  }

  /** How many bytes of console input the firmware has taken since power-on. */
  get consoleBytesTaken(): number {
    return this.assembly.consoleInput.taken;
  }

  /** The inputs so far, oldest first. */
  get inputs(): readonly LoggedInput[] {
    return this.log.past;
  }

  /** The memory that logged inputs and answers from the host's files take. */
  get loggedBytes(): number {
    return this.log.bytes + this.fileLog.bytes;
  }

  /** It has been taken back, and has yet to come as far as it was. An input now would replace the rest. */
  get replaying(): boolean {
    return this.furthest !== undefined && isBefore(this.processor.counters(), this.furthest);
  }

  /** Time passes without instructions: the core is asleep, stalled, halted or locked up. */
  get waiting(): boolean {
    return this.running.waiting;
  }

  /**
   * Loads by physical address, then resets. Throws a `FirmwareError` if the image does not fit. Time and the rest of
   * memory are left alone, so a run from power-on takes a new machine.
   */
  load(firmware: Firmware): void {
    this.image.load(firmware);
    this.dropFuture();
    this.log.forgetBefore(this.log.here);
    this.processor.reset();
  }

  /**
   * Runs to a cycle or a simulated time, whichever comes first: firmware may change the clock's rate on the way.
   * Stops with `input` only when no console input is queued and its end has not come.
   */
  run(untilCycle: number, untilSeconds = Infinity): Stop {
    const stop = this.running.run(untilCycle, untilSeconds);
    const deadEnd = describeDeadEnd(this.processor, this.irqNames, (address) => this.image.describe(address));
    if (stop.reason === 'limit' && deadEnd !== undefined) this.warn(deadEnd);
    return stop;
  }

  /** Runs one instruction or takes one exception. With `untilCycle`, a wait ends there or at the next event. */
  step(untilCycle = Infinity): Stop {
    return this.running.step(untilCycle);
  }

  /** Lets time pass after an `asleep` stop. A replayed input ends it early. */
  idle(untilCycle: number): void {
    this.running.idle(untilCycle);
  }

  /** Applies an input now and logs it. After a `restore`, it replaces whatever was still to be replayed. */
  input(input: MachineInput): void {
    const kept = 'bytes' in input ? { ...input, bytes: Uint8Array.from(input.bytes) } : input;
    const { cycles, instructions } = this.processor.counters();
    const precedesReset = this.processor.core.cpu.resetRequested;
    this.apply(kept);
    this.dropFuture();
    if (!this.logsInputs) return;
    this.log.append({ cycles, instructions, precedesReset, input: kept }, 'bytes' in kept ? kept.bytes.length : 0);
  }

  snapshot(): MachineSnapshot {
    const { log, fileLog, consoleBytes } = this;
    const snapshot = { state: this.processor.state.save(), inputs: log.here, files: fileLog.here, consoleBytes };
    this.ownSnapshots.add(snapshot);
    return snapshot;
  }

  /**
   * Running on from here replays the inputs that followed the snapshot, each at its own moment. Another machine's
   * snapshot brings only the state.
   */
  restore(snapshot: MachineSnapshot): void {
    const { state, inputs, files, consoleBytes } = snapshot;
    if (!this.replaying) this.furthest = { ...this.processor.counters(), consoleBytes: this.consoleBytes };
    this.processor.state.restore(state);
    if (!this.ownSnapshots.has(snapshot)) return this.dropFuture();
    this.log.here = inputs;
    this.fileLog.here = files;
    this.consoleBytes = consoleBytes;
  }

  /** Frees what only an earlier snapshot would replay. */
  forgetBefore({ inputs, files }: MachineSnapshot): void {
    this.log.forgetBefore(inputs);
    this.fileLog.forgetBefore(files);
  }

  /**
   * Returns a function that gives the state of every part, by name. LED brightness and changed pixels are relative to
   * that function's previous call, so keep one for each viewer. Looking changes nothing in the machine.
   */
  watchParts(): () => Record<string, PartState> {
    const watchers = [...this.assembly.parts].map(([name, part]) => ({ name, look: part.watch() }));
    return () => Object.fromEntries(watchers.map(({ name, look }) => [name, look()]));
  }

  /** As `watchParts`, for one part. */
  watchPart(name: string): () => PartState {
    const part = this.assembly.parts.get(name);
    if (part === undefined) throw new Error(`${this.board.name} has no part named "${name}"`);
    return part.watch();
  }

  /** The names of the parts that take an input. */
  get settableParts(): string[] {
    return [...this.assembly.parts].filter(([, part]) => part.set !== undefined).map(([name]) => name);
  }

  /** What can be set on a sensor. Set it through `input`. */
  controlsOf(name: string): ReadonlyMap<string, Control> {
    return this.assembly.parts.get(name)?.controls ?? new Map();
  }

  pinNamed(name: string): Pin {
    const pin = this.pins.find((each) => each.name === name);
    if (pin === undefined) throw new Error(`${this.board.name} has no pin named "${name}"`);
    return pin;
  }

  /** Whether a peripheral's clock is off, so that it reads 0 and loses writes. */
  isGated(peripheral: string): boolean {
    return this.assembly.isGated(peripheral);
  }

  private dropFuture(): void {
    this.log.dropFuture();
    this.fileLog.dropFuture();
    this.furthest = undefined;
  }

  private apply(input: MachineInput): void {
    this.processor.scheduler.catchUp();
    switch (input.kind) {
      case 'console':
        return this.assembly.consoleInput.append(input.bytes);
      case 'console-end':
        return this.assembly.consoleInput.end();
      case 'part':
        return setPart(this.assembly.parts.get(input.name), input, this.board.name);
      case 'pin':
        return this.pinNamed(input.name).drive('lead', input.level);
      case 'bus-write':
        if (this.processor.bus.write(input.address, input.size, input.value)) return;
        throw new Error(`Nothing at ${hex(input.address)} takes that write`);
      case 'memory-write':
        return this.writeMemory(input.address, input.bytes);
      case 'core':
        return this.processor.edit(input.edit);
      case 'reset':
        return this.processor.reset();
    }
  }

  private writeMemory(address: number, bytes: Uint8Array): void {
    if (!this.processor.bus.load(address, bytes))
      throw new Error(`The ${bytes.length} bytes at ${hex(address)} are not all in RAM or flash`);
    this.image.noteDebuggerWrite(address, bytes.length);
  }
}
