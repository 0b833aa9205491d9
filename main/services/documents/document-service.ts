import type { Handlers } from '../../protocol/bridge';
import type { documentRequests } from '../../protocol/document-requests';
import type { ServiceContext } from '../context';

export class DocumentService {
  readonly handlers: Handlers<typeof documentRequests> = {};

  constructor(private readonly context: ServiceContext) {}

  async close(): Promise<void> {}
}
