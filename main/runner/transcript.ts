import type { FaultExplanation } from '../protocol/debug';
import { ConsoleLog } from './console-log';

const consoleBytes = 512 * 1024;

/** Something of the emulator's own to say, after `at` bytes of the firmware's output. */
export type Note = { at: number; cycle: number } & ({ warning: string } | { fault: FaultExplanation });

/** All that the console shows, in order. It goes back with the machine. */
export class Transcript {
  readonly console = new ConsoleLog(consoleBytes);
  /** The machine bounds their number. It gives each only once, so they are kept for when their time comes again. */
  private readonly warnings: Note[] = [];
  private readonly faultNotes: Extract<Note, { fault: unknown }>[] = [];

  constructor(private readonly hasCome: (cycle: number) => boolean) {}

  get notes(): Note[] {
    const warnings = this.warnings.filter(({ cycle }) => this.hasCome(cycle));
    return [...warnings, ...this.faultNotes].sort((a, b) => a.cycle - b.cycle);
  }

  get faults(): FaultExplanation[] {
    return this.faultNotes.map(({ fault }) => fault);
  }

  warn(warning: string, cycle: number): void {
    this.warnings.push({ at: this.console.written, cycle, warning });
  }

  explain(fault: FaultExplanation): void {
    this.faultNotes.push({ at: this.console.written, cycle: fault.cycle, fault });
  }

  save() {
    return { written: this.console.written, faults: this.faultNotes.length };
  }

  restore({ written, faults }: ReturnType<Transcript['save']>): void {
    this.console.truncate(written);
    this.faultNotes.length = faults;
  }
}
