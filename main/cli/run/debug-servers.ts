import type { Machine } from '../../../boards';
import type { Firmware } from '../../../emulator/firmware';
import type { GdbRun } from './gdb-run';
import type { ProbeWait } from './probe-wait';
import type { RunOptions } from './run-command';

/** A file that is written as the run goes cannot follow it back, and a probe's accesses are not logged for a replay. */
const FORWARD_ONLY = ['vcd', 'swo', 'jtag'] as const;

/** Opens all that the options ask for, or none. Each is loaded only if it is wanted, to keep start-up short. */
export async function openDebugServers(machine: Machine, firmware: Firmware, options: RunOptions) {
  const servers: { probe?: ProbeWait; gdb?: GdbRun } = {};
  if (options.jtag !== undefined) {
    const { ProbeWait } = await import('./probe-wait');
    servers.probe = await ProbeWait.open(machine, options.jtag);
  }
  if (options.gdb === undefined) return servers;
  try {
    const { GdbRun } = await import('./gdb-run');
    const forwardOnlyFor = FORWARD_ONLY.find((name) => options[name] !== undefined);
    return { ...servers, gdb: await GdbRun.open(machine, firmware, { port: options.gdb, forwardOnlyFor }) };
  } catch (error) {
    servers.probe?.server.close();
    throw error;
  }
}
