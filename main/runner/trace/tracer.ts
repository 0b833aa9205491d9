import type { MachineInput } from '../../../boards';
import { dwtSourceWrite, swoViewerWrites } from '../../../boards/machine/swo-viewer';
import type { Args } from '../../protocol/requests';
import { done, failure, type Result } from '../../protocol/result';
import type { PortContent, TracePage, TraceStatus, TraceSwitch } from '../../protocol/trace';
import type { Simulation } from '../simulation';
import { lookBack } from './look-back';
import { parseRange } from './parse-range';
import { portContent } from './port-content';
import { TraceRecorder } from './trace-recorder';
import { TraceRows } from './trace-rows';

/** What the user has asked for. It outlasts a power-on. */
export interface TraceChoices {
  switches: Record<TraceSwitch, boolean>;
  watched: string;
}

/** The Trace view's side of one simulation. */
export class Tracer {
  private readonly recorder: TraceRecorder;
  private readonly rows: TraceRows;

  /** Make it before the simulation runs. */
  constructor(
    private readonly simulation: Simulation,
    private readonly choices: TraceChoices,
  ) {
    const { machine, firmware } = simulation;
    this.recorder = new TraceRecorder(machine);
    this.rows = new TraceRows(machine, firmware);
    this.recorder.watch(this.rangeOf(choices.watched));
    if (choices.switches.instructions) this.recorder.recordInstructions(true);
    for (const name of ['viewer', 'exceptions', 'samples'] as const) {
      if (this.itm && choices.switches[name]) for (const write of this.writesFor(name, true)) machine.input(write);
    }
  }

  status(): TraceStatus {
    const { switches, watched } = this.choices;
    const ports = [...this.recorder.ports].map(([port, { end }]) => ({ port, writes: end }));
    return {
      itm: this.itm === undefined ? 'absent' : this.itm.enabled ? 'on' : 'off',
      switches,
      watched: watched === '' ? undefined : { text: watched, range: this.rangeOf(watched) },
      ports: ports.filter(({ writes }) => writes > 0).sort((a, b) => a.port - b.port),
    };
  }

  /** `deliver` gives the machine an input. */
  flip({ name, on }: Args<'trace.switch'>, deliver: (input: MachineInput) => void): Result {
    const { switches } = this.choices;
    if (name === 'instructions') {
      this.recorder.recordInstructions(on);
    } else {
      if (!this.itm) return failure('This core is configured without trace, so it has no ITM.');
      if (on && name !== 'viewer' && !this.itm.forwardsHardware) this.flip({ name: 'viewer', on }, deliver);
      this.writesFor(name, on).forEach((write) => deliver(write));
    }
    switches[name] = on;
    return done;
  }

  lookBack(): Result {
    const { simulation, choices } = this;
    if (simulation.moving) return failure('Pause before you look back.');
    if (simulation.condition.kind === 'failed') return failure('The emulator has failed, so it cannot go back.');
    choices.switches.instructions = false;
    this.recorder.recordInstructions(false);
    lookBack(simulation, this.recorder);
    return done;
  }

  watch(text: string): Result {
    const range = this.rangeOf(text);
    if (text !== '' && !range) {
      return failure(`"${text}" is not a global variable, a peripheral, an address or a range such as 0x20000000+64.`);
    }
    this.choices.watched = text;
    this.recorder.watch(range);
    return done;
  }

  port({ port, format }: Args<'trace.port'>): PortContent | undefined {
    const log = this.recorder.ports.get(port);
    return log && portContent(port, log, format);
  }

  page({ list, from, count }: Args<'trace.page'>): TracePage {
    const log = this.recorder.lists[list];
    const page = log.read(count, from);
    const rows = page.entries.map((entry) => this.rows.describe(list, entry));
    return { list, first: log.first, end: log.end, from: page.from, rows };
  }

  private get itm() {
    return this.simulation.machine.processor.core.trace.itm;
  }

  /** A probe that is taken away leaves the ITM as it is. */
  private writesFor(name: Exclude<TraceSwitch, 'instructions'>, on: boolean): MachineInput[] {
    const { machine } = this.simulation;
    if (name === 'viewer') return on ? swoViewerWrites(machine) : [];
    return [dwtSourceWrite(machine, name, on)];
  }

  private rangeOf(text: string) {
    const { machine, firmware } = this.simulation;
    return text === '' ? undefined : parseRange(text, machine.board, firmware);
  }
}
