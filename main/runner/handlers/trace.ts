import type { Handlers } from '../../protocol/bridge';
import type { traceRequests } from '../../protocol/trace-requests';
import type { Runner } from '../runner';

export function traceHandlers(runner: Runner): Handlers<typeof traceRequests> {
  return {};
}
