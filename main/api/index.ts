import { boardFor } from '../../boards';
import { simulate } from './simulation';
import { openBoard, openFirmware, openProject } from './sources';
import type { LoadOptions, Simulation } from './types';

export type { Counters, Duration, LoadOptions, PartState, Simulation, Source, WaitOptions } from './types';

/** Powers a board on, with firmware in it, and leaves it at its first instruction. */
export async function load(options: LoadOptions): Promise<Simulation> {
  const { firmware: image, project, engine = 'jit' } = options ?? {};
  if (engine !== 'jit' && engine !== 'interpreter') {
    throw new Error(`engine should be jit or interpreter, not "${String(engine)}"`);
  }
  const board = options?.board === undefined ? undefined : await openBoard(options.board);
  if (project !== undefined && image === undefined) return simulate({ ...(await openProject(project, board)), engine });
  if (image === undefined || project !== undefined) throw new Error('load needs either { firmware } or { project }');
  const firmware = await openFirmware([image].flat());
  return simulate({ firmware, board: board ?? boardFor(firmware), engine, warnings: [] });
}
