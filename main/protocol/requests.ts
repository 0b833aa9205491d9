import { z } from 'zod';
import { debugRequests } from './debug-requests';
import { documentRequests } from './document-requests';
import { shellRequests } from './shell-requests';
import { traceRequests } from './trace-requests';
import { valueRequests } from './value-requests';
import { viewRequests } from './view-requests';
import { workspaceRequests } from './workspace-requests';

const runnerRequests = { ...viewRequests, ...debugRequests, ...valueRequests, ...traceRequests };

/** Each request that the window can make, with its arguments. */
const schemas = { ...workspaceRequests, ...documentRequests, ...shellRequests, ...runnerRequests };

/** The requests that the worker answers. */
export type RunnerRequestName = keyof typeof runnerRequests;
export const isForRunner = (name: RequestName): name is RunnerRequestName => Object.hasOwn(runnerRequests, name);

export type RequestName = keyof typeof schemas;
export type Args<Name extends RequestName> = z.infer<(typeof schemas)[Name]>;
export type Speed = Args<'run.speed'>;
export type Move = Args<'run.move'>;
export type Spot = Extract<Move, { kind: 'to' }>['spot'];
export type FileKind = Args<'file.choose'>['kind'];
export type Span = Args<'performance.watch'>['span'];

export function parseName(raw: unknown): RequestName {
  if (typeof raw !== 'string' || !Object.hasOwn(schemas, raw)) throw new Error('There is no such request.');
  return raw as RequestName;
}

export function parseArgs<Name extends RequestName>(name: Name, raw: unknown): Args<Name> {
  const parsed = schemas[name].safeParse(raw);
  if (!parsed.success) throw new Error(`Invalid ${name} request: ${z.prettifyError(parsed.error)}`);
  return parsed.data as Args<Name>;
}
