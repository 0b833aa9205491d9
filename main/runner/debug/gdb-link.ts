import type { MachineInput } from '../../../boards';
import type { Motion } from '../../../emulator/debugger/session/debug-session';
import type { GdbView } from '../../protocol/debug';
import { messageOf } from '../../protocol/result';
import { GdbServer } from '../../servers/gdb/gdb-server';
import type { GdbStop, GdbTarget } from '../../servers/gdb/gdb-target';
import type { Runner } from '../runner';
import { planOf } from './plans';

/** The window's GDB server. GDB moves the machine as the window does, so each sees the other's stops. */
export class GdbLink implements GdbTarget {
  readonly canRewind = true;
  readonly outlivesKill = true;
  private wantedPort: number | undefined;
  private serving: { server: GdbServer; port: number } | undefined;
  private problem: string | undefined;
  /** The client has resumed the run, and has yet to hear of a stop. */
  private isAwaited = false;
  private opening = Promise.resolve();

  constructor(private readonly runner: Runner) {
    runner.powerOnListeners.push(() => this.poweredOn());
  }

  get machine() {
    return this.runner.simulation!.machine;
  }

  get session() {
    return this.runner.simulation!.session;
  }

  get view(): GdbView {
    const { serving, problem } = this;
    return { port: serving?.server.address.port, connected: serving?.server.hasClient ?? false, problem };
  }

  /** A client is at its prompt, and takes the machine to be standing still. */
  get holds(): boolean {
    return this.view.connected && !this.isAwaited;
  }

  /** With no port, it stops serving. */
  serve(port: number | undefined): void {
    this.wantedPort = port;
    this.problem = undefined;
    if (port !== this.serving?.port) this.close();
    this.open();
    this.runner.changed();
  }

  /** Call before the machine goes. It opens again for the next. */
  close(): void {
    this.serving?.server.close();
    this.serving = undefined;
  }

  input(input: MachineInput): void {
    // The window may have started the run since GDB last looked.
    this.runner.pause();
    // Firmware that has exited runs no more until a reset, whatever is loaded over it.
    if (input.kind !== 'reset' && this.runner.simulation!.ended) this.input({ kind: 'reset' });
    const result = this.runner.input(input);
    if (!result.ok) throw new Error(result.message);
    if (input.kind === 'reset') this.runner.control!.restAtReset();
  }

  resume(motion: Motion): void {
    if (this.runner.simulation!.condition.kind === 'failed') return this.tell({ reason: 'paused' });
    this.runner.control!.begin(planOf(motion));
    this.isAwaited = true;
  }

  pause(): void {
    this.isAwaited = false;
    this.runner.pause();
  }

  kill(): void {
    this.pause();
    this.runner.reset();
  }

  note(): void {
    this.runner.changed();
  }

  private poweredOn(): void {
    this.runner.control!.restListeners.push((stop) => this.tell(stop ?? { reason: 'paused' }));
    this.serving?.server.sessionChanged();
    this.open();
    // Whoever has powered it on may yet start it.
    queueMicrotask(() => this.runner.running || this.tell({ reason: 'paused' }));
  }

  private tell(stop: GdbStop): void {
    this.isAwaited = false;
    this.serving?.server.stopped(stop);
  }

  private open(): void {
    this.opening = this.opening.then(async () => {
      const port = this.wantedPort;
      if (port === undefined || this.serving || !this.runner.simulation) return;
      try {
        const server = await GdbServer.listen(this, port);
        if (port === this.wantedPort && this.runner.simulation) this.serving = { server, port };
        else server.close();
        this.problem = undefined;
      } catch (error) {
        if (port === this.wantedPort) this.problem = `Tailchain ${messageOf(error)}.`;
      }
      this.runner.changed();
    });
  }
}
