import { setTimeout } from 'node:timers/promises';
import { Machine } from '../../../boards';
import { CHUNK_BYTES, type InputSource } from './standard-input';

/** How far we read ahead of the firmware. It is more than any UART can take in one slice of the run. */
const HEAD_START_BYTES = 16 * CHUNK_BYTES;

/** Carries standard input to the machine's console. */
export class ConsoleFeed {
  private fedBytes = 0;
  private ended = false;
  /** The last answer of `couldWake`, which holds until the core runs or more input comes. */
  private verdict: { instructions: number; fedBytes: number; wakes: boolean } | undefined;

  constructor(
    private readonly source: InputSource,
    private readonly machine: Machine,
  ) {}

  /** Passes on what has come, but does not swallow an endless source. */
  feed(): void {
    // An input would replace what is still to be replayed.
    if (this.machine.replaying) return;
    const allowance = HEAD_START_BYTES + this.machine.consoleBytesTaken;
    while (this.fedBytes < allowance && this.feedChunk());
  }

  /** For a machine that can do nothing until it has more. It gives up after `patienceMs`, or at `distraction`. */
  async feedWhenItComes(patienceMs?: number, distraction?: Promise<void>): Promise<'came' | 'silent' | 'distracted'> {
    const outcome = await Promise.race([
      this.source.arrival().then(() => 'came' as const),
      ...(patienceMs === undefined ? [] : [setTimeout(patienceMs, 'silent' as const, { ref: false })]),
      ...(distraction ? [distraction.then(() => 'distracted' as const)] : []),
    ]);
    // A machine that still waits after the end has lost it, with the rest of a future that a debugger has replaced.
    if (outcome === 'came' && this.ended) this.machine.input({ kind: 'console-end' });
    else if (outcome === 'came') this.feedChunk();
    return outcome;
  }

  /** Whether input that is yet to come would end the core's sleep. A copy of the machine is given a byte to find out. */
  couldWake(): boolean {
    if (this.ended) return false;
    const { machine, fedBytes } = this;
    const { instructions } = machine.processor.counters();
    if (this.verdict?.instructions !== instructions || this.verdict.fedBytes !== fedBytes) {
      const copy = new Machine({ board: machine.board, engine: 'interpreter', onConsole() {}, onWarning() {} });
      copy.restore(machine.snapshot());
      copy.input({ kind: 'console', bytes: Uint8Array.of(0x0a) });
      this.verdict = { instructions, fedBytes, wakes: copy.step().reason !== 'asleep' };
    }
    return this.verdict.wakes;
  }

  private feedChunk(): boolean {
    const bytes = this.ended ? undefined : this.source.read();
    if (bytes === undefined) return false;
    this.ended = bytes === 'end';
    this.machine.input(bytes === 'end' ? { kind: 'console-end' } : { kind: 'console', bytes });
    if (bytes !== 'end') this.fedBytes += bytes.length;
    return true;
  }
}
