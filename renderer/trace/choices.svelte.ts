import type { PortFormat, TraceList, TraceSwitch } from '../../main/protocol/trace';
import { app } from '../state/app.svelte';

/** What the Trace view shows. */
class Choices {
  page = $state<'ports' | TraceList>('ports');
  port = $state<number>();
  formats = $state<Record<number, PortFormat | undefined>>({});
  /** Counts the changes made to what is recorded, so that whatever shows a recording asks for it again. */
  changes = $state(0);

  async flip(name: TraceSwitch, on: boolean): Promise<void> {
    await app.request('trace.switch', { name, on });
    this.changes++;
  }

  async lookBack(): Promise<void> {
    await app.request('trace.lookBack', {});
    this.changes++;
  }

  async watch(text: string): Promise<void> {
    await app.request('trace.watch', { text });
    this.changes++;
  }

  /** For `poll`: the same arguments, made afresh at each change. */
  afresh<Args>(args: Args): Args {
    void this.changes;
    return args;
  }
}

export const choices = new Choices();
