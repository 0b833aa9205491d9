import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { builtInBoard, Machine, type MachineOptions } from '../../boards';
import { DebugSession, endsMotion, type Motion, type SessionStop } from '../../emulator/debugger/session/debug-session';
import type { HistoryOptions } from '../../emulator/debugger/session/history';
import { callLineOf } from '../../emulator/debugger/session/source-lines';
import { type Firmware, parseFirmware } from '../../emulator/firmware';

export const firmwareSource = (name: string) => readFileSync(new URL(`firmware/${name}`, import.meta.url), 'utf8');
export const readFirmware = (elf: string) => parseFirmware(readFileSync(elf));

const SLICE_CYCLES = 100_000;
const MOST_SLICES = 5000;

/** A machine under a session, which is driven to the end of each motion. */
export class Rig {
  readonly machine: Machine;
  readonly session: DebugSession;

  constructor(
    readonly firmware: Firmware,
    options: Partial<MachineOptions> = {},
    history?: HistoryOptions,
  ) {
    const board = options.board ?? builtInBoard('mps2-an386');
    this.machine = new Machine({ board, engine: 'jit', onConsole() {}, onWarning() {}, ...options });
    this.machine.load(firmware);
    this.session = new DebugSession(this.machine, firmware, history);
  }

  get cpu() {
    return this.machine.processor.core.cpu;
  }

  get cycles(): number {
    return this.machine.processor.scheduler.now;
  }

  /** As the user sees it. */
  get line(): number | undefined {
    const { lines, hiddenFrames } = this.session;
    return hiddenFrames > 0 ? callLineOf(lines.scopesAt(this.cpu.pc)[hiddenFrames - 1]) : lines.at(this.cpu.pc)?.line;
  }

  go(motion: Motion | Exclude<Motion['kind'], 'run-to' | `go-to-${string}`>): SessionStop {
    this.session.begin(typeof motion === 'string' ? { kind: motion } : motion);
    for (let slice = 0; slice < MOST_SLICES; slice++) {
      const stop = this.session.advance(this.cycles + SLICE_CYCLES);
      if (endsMotion(stop)) return stop;
      if (stop.reason !== 'limit') throw new Error(`The motion waits: ${stop.reason}`);
    }
    throw new Error(`The motion does not end, and is at line ${this.line}`);
  }

  place(line: number, file = 'main.c') {
    const { lines } = this.session;
    return lines.place(
      lines.files.filter((name) => name === file || name.endsWith(`/${file}`)),
      line,
    );
  }

  /** The names of the parts of the state in which another machine differs. */
  differencesFrom(other: Rig): string[] {
    const theirs = other.machine.snapshot().state;
    return [...this.machine.snapshot().state].flatMap(([name, ours]) =>
      isDeepStrictEqual(ours, theirs.get(name)) ? [] : name,
    );
  }

  addressOf(symbol: string): number {
    return this.firmware.symbols.named(symbol)!.address;
  }

  word(symbol: string, index = 0): number | undefined {
    return this.machine.processor.bus.peek(this.addressOf(symbol) + 4 * index, 4);
  }
}
