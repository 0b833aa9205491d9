import type { Handlers } from '../../protocol/bridge';
import type { shellRequests } from '../../protocol/shell-requests';
import type { ServiceContext } from '../context';

export class ShellService {
  readonly handlers: Handlers<typeof shellRequests> = {};

  constructor(private readonly context: ServiceContext) {}

  async close(): Promise<void> {}
}
