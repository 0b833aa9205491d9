import type { Machine } from '../../../boards';
import type { Observer } from '../../../emulator/core/observers';
import type { ItmPacket } from '../../../emulator/coresight/trace/itm';
import type { WatchedRange } from '../../../emulator/memory/access-watch';
import type { TraceList } from '../../protocol/trace';
import { TraceLog } from './trace-log';

const capacity = 2 ** 15;

/**
 * Records one machine's trace, and changes nothing in it. The words of an entry are:
 * - in `ports` and `events`: the value, its size, the DWT's discriminator, and whether the packet was lost;
 * - in `instructions`: the address, the encoding, whether it was executed, and the ITSTATE that it ran under;
 * - in `accesses`: the address, the value, the PC, and the size, plus 8 for a write.
 */
export class TraceRecorder {
  readonly ports = new Map<number, TraceLog>();
  readonly lists: Record<TraceList, TraceLog> = {
    events: new TraceLog(capacity),
    instructions: new TraceLog(capacity),
    accesses: new TraceLog(capacity),
  };
  private stopWatching: (() => void) | undefined;
  private itState = 0;

  private readonly observer: Observer = {
    retired: ({ address, bits }, executed) => {
      const { clocks, scheduler, core } = this.machine.processor;
      const { instructions } = this.lists;
      instructions.add(this.retiredCount, scheduler.now, clocks.seconds, address, bits, Number(executed), this.itState);
      this.itState = core.cpu.itState;
    },
    exceptionEntered: () => (this.itState = 0),
    exceptionReturned: () => (this.itState = this.machine.processor.core.cpu.itState),
  };

  constructor(private readonly machine: Machine) {
    const { core, state, scheduler } = machine.processor;
    core.trace.itm?.listeners.add((packet) => this.recordPacket(packet));
    state.onRestore(() => {
      const { instructions, ...others } = this.lists;
      for (const log of [...this.ports.values(), ...Object.values(others)]) log.dropAfter(scheduler.now);
      instructions.dropAfter(this.retiredCount);
      this.itState = core.cpu.itState;
    });
  }

  /** While this is on, only the interpreter runs. Each time starts a fresh list, which therefore has no gaps. */
  recordInstructions(on: boolean): void {
    const { observers, cpu } = this.machine.processor.core;
    if (!on) return observers.remove(this.observer);
    this.lists.instructions = new TraceLog(capacity);
    this.itState = cpu.itState;
    observers.add(this.observer);
  }

  watch(range: WatchedRange | undefined): void {
    const { core, clocks, scheduler } = this.machine.processor;
    this.stopWatching?.();
    const log = (this.lists.accesses = new TraceLog(capacity));
    this.stopWatching =
      range &&
      core.accessWatch.add(range, ({ address, value, pc, size, write }) => {
        log.add(scheduler.now, scheduler.now, clocks.seconds, address, value, pc, size | (write ? 8 : 0));
      });
  }

  /** Cycles will not do for instructions, since a folded one takes none. */
  private get retiredCount(): number {
    return this.machine.processor.counters().instructions;
  }

  private recordPacket({ origin, address, size, value, lost }: ItmPacket): void {
    const { clocks, scheduler } = this.machine.processor;
    const log = origin === 'hardware' ? this.lists.events : this.logOfPort(address);
    log.add(scheduler.now, scheduler.now, clocks.seconds, value, size, address, Number(lost));
  }

  private logOfPort(port: number): TraceLog {
    const log = this.ports.get(port) ?? new TraceLog(capacity);
    this.ports.set(port, log);
    return log;
  }
}
