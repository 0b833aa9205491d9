import type { StateRegistry } from '../../state/state-registry';
import { SYNC_PERIOD_BYTES } from './etm-layout';
import * as packets from './etm-packets';
import { SYNCHRONISATION } from './source';

export const FIFO_BYTES = 24;

/** The ETM's FIFO, and what the compression remembers of the packets that went into it. */
export class EtmStream {
  private readonly own;

  constructor(
    state: StateRegistry,
    /** `mayOverflow` is false while the core is held back instead. */
    private readonly fifo: { mayOverflow(): boolean; changed(): void; overflowed(): void },
  ) {
    this.own = state.record('etm.stream', {
      bytes: [] as number[],
      /** Instructions that have run and are in no packet yet. */
      atoms: 0,
      address: 0,
      time: undefined as number | undefined,
      sinceSync: SYNC_PERIOD_BYTES,
      overflowed: false,
    });
  }

  get bytes(): number[] {
    return this.own.bytes;
  }

  /** Everything is dropped from an overflow until the next `synchronise`. */
  get overflowed(): boolean {
    return this.own.overflowed;
  }

  get syncDue(): boolean {
    return this.own.sinceSync >= SYNC_PERIOD_BYTES;
  }

  /** The next `synchronise` is one that a reader can begin at. */
  restart(): void {
    this.own.sinceSync = SYNC_PERIOD_BYTES;
  }

  /** Says where the next instruction is. */
  synchronise(address: number, reason: packets.SyncReason): void {
    const { own } = this;
    own.overflowed = false;
    if (this.syncDue && this.send(SYNCHRONISATION)) own.sinceSync = 0;
    this.send(packets.instructionSync(address, reason));
    Object.assign(own, { address, time: undefined });
  }

  instruction(executed: boolean): void {
    if (!executed || ++this.own.atoms === packets.MOST_ATOMS) this.sendAtoms(!executed);
  }

  branch(address: number, exception?: number): void {
    this.send(packets.branch(address, this.own.address, exception));
    this.own.address = address;
  }

  timestamp(time: number): void {
    this.send(packets.timestamp(time, this.own.time));
    this.own.time = time;
  }

  flush(): void {
    if (this.own.atoms > 0) this.sendAtoms(false);
  }

  send(packet: readonly number[]): boolean {
    this.flush();
    const { own, fifo } = this;
    if (own.overflowed) return false;
    own.overflowed = own.bytes.length + packet.length > FIFO_BYTES && fifo.mayOverflow();
    if (own.overflowed) {
      fifo.overflowed();
      return false;
    }
    own.bytes.push(...packet);
    own.sinceSync += packet.length;
    fifo.changed();
    return true;
  }

  private sendAtoms(thenSkipped: boolean): void {
    const header = packets.atoms(this.own.atoms, thenSkipped);
    this.own.atoms = 0;
    this.send([header]);
  }
}
