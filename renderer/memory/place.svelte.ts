import { revealPanel } from '../dock/dock';
import { hex } from '../format';
import { app } from '../state/app.svelte';

const firstRam = 0x2000_0000;

/** Where the Memory view is. Other firmware starts it again at the beginning of RAM. */
class MemoryPlace {
  private readonly key = $derived(app.target?.key);
  /** What is in the address box. */
  expression = $derived(this.anew(''));
  /** An address in the first row. */
  top = $derived(this.anew(firstRam));
  cursor = $derived(this.anew(firstRam));
  /** The object that was asked for. */
  sought = $derived<{ address: number; size: number } | undefined>(this.anew(undefined));

  goTo(address: number, size: number): void {
    this.top = this.cursor = address;
    this.sought = { address, size };
  }

  private anew<Value>(initial: Value): Value {
    void this.key;
    return initial;
  }
}

export const place = new MemoryPlace();

export function showInMemory({ address = 0, size = 0 }: { address?: number; size?: number }): void {
  place.expression = hex(address);
  place.goTo(address, size);
  revealPanel('memory', true);
}
