import { readFileSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { temporaryFolder } from '../../../../tests/support/folders';
import type { Client } from '../../client';
import type { ServiceContext } from '../../context';
import { FileAccess } from '../../file-access';
import { UserStore } from '../../user-store';
import { DocumentService } from '../document-service';

/** The service as a window sees it, with `folder` opened. It is closed when the test ends. */
export async function serviceOn(folder: string, data = temporaryFolder()) {
  const access = new FileAccess();
  await access.grant(folder);
  const events: unknown[] = [];
  const client: Client = { send: (name, event) => void events.push({ name, ...event }) };
  const service = new DocumentService({ access, store: new UserStore(data), client: () => client } as ServiceContext);
  onTestFinished(() => service.close());
  const { handlers } = service;
  const at = (name: string) => path.join(folder, name);
  const open = async (name: string) => handlers['document.open']({ path: at(name) });

  /** Opens a file, and saves what `change` makes of its text. */
  async function edit(name: string, change: (text: string) => string, asUtf8?: boolean) {
    const { disk } = await open(name);
    const text = change(disk.kind === 'text' ? disk.text : '');
    return handlers['document.save']({ path: at(name), text, base: disk.version, asUtf8 });
  }
  return { service, handlers, access, events, data, at, open, edit, bytesOf: (name: string) => readFileSync(at(name)) };
}
