import { explanationLines } from '../../emulator/debugger/faults/explanation';
import type { PartState } from '../protocol/board';
import type { Frame, Inspection } from '../protocol/frame';
import type { Simulation } from './simulation';

const consoleBytesPerFrame = 32 * 1024;

/** Remembers what one window has been told about one simulation, so that each frame holds only the news. */
export class FrameFeed {
  private lookAtParts: () => Record<string, PartState>;
  private readonly shownParts = new Map<string, string>();
  private shownNotes = 0;
  private consoleRestarts = false;

  constructor(
    private readonly simulation: Simulation,
    private readonly run: number,
  ) {
    this.lookAtParts = simulation.machine.watchParts();
    simulation.transcript.console.rewind();
  }

  /** The last frame had no room for all that there was. */
  get behind(): boolean {
    const { console, notes } = this.simulation.transcript;
    return console.unread || this.shownNotes < notes.length;
  }

  /** The machine has gone back. It may run on before the next frame. */
  rewound(): void {
    const { console, notes } = this.simulation.transcript;
    if (console.taken > console.written || this.shownNotes > notes.length) {
      this.consoleRestarts = true;
      this.shownNotes = 0;
      console.rewind();
    }
    this.lookAtParts = this.simulation.machine.watchParts();
  }

  /** Undefined if there is no news. */
  next(inspection: Inspection | undefined, halted: boolean): Frame | undefined {
    const { run, simulation } = this;
    const silence = { run, parts: {}, consoleRestarts: false, console: undefined, warnings: [], faultLines: [] };
    if (simulation.searching) return inspection && { ...silence, inspection };

    const { consoleRestarts } = this;
    this.consoleRestarts = false;
    const parts = this.changedParts();
    // A second look spans no time, so it finds each LED as it stands, and not its recent average.
    if (halted) Object.assign(parts, this.changedParts());
    const { console, notes } = this.nextText();
    if (!inspection && !console && !consoleRestarts && notes.length + Object.keys(parts).length === 0) return undefined;
    const warnings = notes.flatMap((note) => ('warning' in note ? note.warning : []));
    const faultLines = notes.flatMap((note) => ('fault' in note ? explanationLines(note.fault) : []));
    return { run, parts, consoleRestarts, console, warnings, faultLines, inspection };
  }

  /** The output up to the next notes, and then those. */
  private nextText() {
    const { console: log, notes } = this.simulation.transcript;
    const waiting = notes.slice(this.shownNotes);
    const console = log.take(consoleBytesPerFrame, Math.min(log.written, waiting.at(0)?.at ?? Infinity));
    const firstLater = log.unread ? waiting.findIndex(({ at }) => at > log.taken) : -1;
    const due = firstLater < 0 ? waiting : waiting.slice(0, firstLater);
    this.shownNotes += due.length;
    return { console, notes: due };
  }

  private changedParts(): Record<string, PartState> {
    return Object.fromEntries(Object.entries(this.lookAtParts()).filter(([name, state]) => this.isNews(name, state)));
  }

  private isNews(name: string, state: PartState): boolean {
    if (state.type === 'display') return state.pixels !== undefined;
    // No screen shows finer steps of brightness than these.
    const appearance = state.type === 'led' ? `${Math.ceil(state.brightness * 128)}` : JSON.stringify(state);
    if (this.shownParts.get(name) === appearance) return false;
    this.shownParts.set(name, appearance);
    return true;
  }
}
