import type { Machine } from '../../../boards';
import { hex } from '../../../emulator/hex';
import type { Stop } from '../../../emulator/options';
import { JtagServer } from '../../servers/jtag/jtag-server';
import { tell } from '../messages';

/** How often a core that stands still is looked at, for the sake of its console input. */
const LOOK_MS = 20;

/** The side of `--jtag` that the run sees: what would end a run, or hang it, waits for a probe instead. */
export class ProbeWait {
  private lastHeard = performance.now();

  private constructor(
    private readonly machine: Machine,
    readonly server: JtagServer,
  ) {}

  static async open(machine: Machine, port: number): Promise<ProbeWait> {
    const server = await JtagServer.listen(machine, port, tell);
    tell(`serving JTAG as remote_bitbang on ${server.address.address}:${server.address.port}`);
    return new ProbeWait(machine, server);
  }

  /** Gives false if it leaves the stop to the run: the core goes on, or no probe has been there for `patienceMs`. */
  async after(stop: Stop, patienceMs: number): Promise<boolean> {
    const { core, scheduler } = this.machine.processor;
    if (stop.reason === 'lockup') tell(`lockup at ${hex(stop.pc)}, waiting for a probe. ${stop.cause}`);
    const isStuck = core.cpu.lockup !== undefined && scheduler.nextDue === Infinity;
    const standsStill = isStuck || ['lockup', 'asleep', 'halted', 'input'].includes(stop.reason);
    if (!standsStill || this.server.hasClient) this.lastHeard = performance.now();
    if (!standsStill || performance.now() - this.lastHeard > patienceMs) return false;
    await this.server.activity(LOOK_MS);
    return true;
  }
}
