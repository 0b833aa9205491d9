import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Machine } from '../../../boards';
import type { ScenarioRun } from '../../../boards/scenario';
import { Pacer } from '../../runner/pacer';
import type { Interruption } from '../interruption';
import type { ConsoleFeed } from './console-feed';
import { type Ending, outputEnding } from './ending';
import type { ProbeWait } from './probe-wait';
import type { GdbRun } from './gdb-run';
import type { StandardOutput } from './standard-output';

/** Streams and signals are served between slices. Their length is simulated time, so it is the same in every run. */
const FLAT_OUT_SLICE_CYCLES = 2_000_000;
/** A probe waits for the end of a slice at each of its round trips. */
const PROBED_SLICE_CYCLES = 2 ** 15;
const REALTIME_SLICE_SECONDS = 0.02;
/** A limit must end a run even if standard input stays open and silent, as it does under many test runners. */
const PATIENCE_MS = 5000;

export interface RunLimits {
  maxCycles?: number;
  /** Simulated seconds. */
  maxTime?: number;
  realtime?: boolean;
}

export interface Surroundings {
  input: ConsoleFeed;
  output: StandardOutput;
  interruption: Interruption;
  /** If there is one, it drives the machine and gives all its input. */
  scenario?: ScenarioRun;
  /** If there is one, it says when and how the machine runs. */
  gdb?: GdbRun;
  /** Gives the reason, if a file that is written as the run goes can take no more. */
  afterSlice?: () => string | undefined;
  probe?: ProbeWait;
}

export async function runToEnd(
  machine: Machine,
  limits: RunLimits,
  { input, output, interruption, scenario, afterSlice, probe, gdb }: Surroundings,
): Promise<Ending> {
  const { scheduler, clocks } = machine.processor;
  const { maxCycles = Infinity, maxTime = Infinity, realtime } = limits;
  const pacer = realtime ? new Pacer(1, performance.now(), clocks.seconds) : undefined;

  for (;;) {
    while (gdb?.isStopped && !gdb.isKilled && !interruption.signal) await interruption.or(gdb.activity());
    if (interruption.signal) return { reason: 'interrupted', signal: interruption.signal };
    if (gdb?.isKilled) return { reason: 'killed' };
    // Worked out afresh, since firmware may change the clock's rate.
    const limit = Math.min(maxCycles, clocks.cycleAt(maxTime));
    if (scheduler.now >= limit) return { reason: 'limit' };
    const flatOut = probe?.server.hasClient ? PROBED_SLICE_CYCLES : FLAT_OUT_SLICE_CYCLES;
    const slice = pacer ? Math.ceil(clocks.core.hz * REALTIME_SLICE_SECONDS) : flatOut;
    const sliceEnd = Math.min(limit, scheduler.now + slice);

    input.feed();
    const stop = (scenario ?? gdb ?? machine).run(sliceEnd, maxTime);
    const distraction = gdb?.activity();
    const fileFailure = afterSlice?.();
    await interruption.or(output.flush());
    if (output.failure) return outputEnding(output.failure);
    if (fileFailure !== undefined) return { reason: 'output-failed', cause: fileFailure };
    if (stop.reason === 'exit' || stop.reason === 'scenario') return stop;
    if (gdb?.isStopped && stop.reason !== 'lockup') continue;
    if (probe && (await probe.after(stop, limit === Infinity ? Infinity : PATIENCE_MS))) continue;
    if (stop.reason === 'lockup') return stop;
    if (stop.reason === 'halted') machine.idle(limit);

    if (stop.reason === 'input') await interruption.or(input.feedWhenItComes(undefined, distraction));
    if (stop.reason === 'asleep') {
      const couldWake = input.couldWake();
      if (!couldWake && limit === Infinity) {
        if (distraction === undefined) return stop;
        await interruption.or(distraction);
        continue;
      }
      const patience = limit === Infinity ? undefined : PATIENCE_MS;
      const sleepsOn =
        pacer || !couldWake || (await interruption.or(input.feedWhenItComes(patience, distraction))) === 'silent';
      if (sleepsOn) machine.idle(Math.min(pacer ? sliceEnd : maxCycles, clocks.cycleAt(maxTime)));
    }

    pacer?.forgiveLag(clocks.seconds, performance.now());
    const aheadMs = pacer?.waitFor(clocks.seconds, performance.now()) ?? 0;
    await (aheadMs > 0 ? setTimeout(aheadMs) : setImmediate());
  }
}
