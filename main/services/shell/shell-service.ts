import { z } from 'zod';
import type { Handlers } from '../../protocol/bridge';
import type { Places, shellRequests } from '../../protocol/shell-requests';
import type { ServiceContext } from '../context';

export class ShellService {
  private places: Places | undefined;
  private saving: Promise<unknown> = Promise.resolve();

  readonly handlers: Handlers<typeof shellRequests> = {
    'settings.read': async () => {
      this.places ??= await this.context.store.read(
        'settings',
        z.record(z.string(), z.record(z.string(), z.unknown())),
      );
      return { places: (this.places ??= {}) };
    },
    'settings.write': ({ place, key, json }) => {
      const places = (this.places = {
        ...this.places,
        [place]: { ...this.places?.[place], [key]: json && JSON.parse(json) },
      });
      this.saving = this.context.store.write('settings', places).catch(() => undefined);
    },
  };

  constructor(private readonly context: ServiceContext) {}

  async close(): Promise<void> {
    await this.saving;
  }
}
