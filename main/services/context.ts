import type { Client } from './client';
import type { FileAccess } from './file-access';
import type { UserStore } from './user-store';

/** What the services behind a window share. */
export interface ServiceContext {
  access: FileAccess;
  store: UserStore;
  client(): Client | undefined;
}
