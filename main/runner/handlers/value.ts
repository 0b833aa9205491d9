import type { Handlers } from '../../protocol/bridge';
import type { valueRequests } from '../../protocol/value-requests';
import type { Runner } from '../runner';

export function valueHandlers(runner: Runner): Handlers<typeof valueRequests> {
  return {};
}
