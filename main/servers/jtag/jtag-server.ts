import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Machine } from '../../../boards';
import { listenLocally, waitForTurn } from '../listen';
import { Bitbang } from './bitbang';

/** The oldest that has yet to say anything makes room for a newer one. */
const MOST_NEWCOMERS = 16;

/** Serves a machine's debug port to one probe at a time, between the slices of its run. */
export class JtagServer {
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private client: { socket: Socket; bitbang: Bitbang } | undefined;
  /** A connection is no client until it speaks, so a silent one keeps no probe out. */
  private readonly newcomers = new Set<Socket>();
  private hasActed = false;
  private wake: (() => void) | undefined;

  private constructor(
    private readonly machine: Machine,
    private readonly note: (text: string) => void,
  ) {}

  /** Port 0 takes any that is free. `note` hears of clients that are turned away. */
  static async listen(machine: Machine, port: number, note: (text: string) => void): Promise<JtagServer> {
    if (machine.processor.core.options.debug === 'none') {
      throw new Error(`${machine.board.name} has no debug port: its board file says "debug: none"`);
    }
    const jtag = new JtagServer(machine, note);
    await listenLocally(jtag.server, port, 'JTAG');
    jtag.server.on('error', ({ message }) => note(`the JTAG server could not accept a client: ${message}`));
    return jtag;
  }

  get address(): AddressInfo {
    return this.server.address() as AddressInfo;
  }

  get hasClient(): boolean {
    return this.client !== undefined;
  }

  /** Resolves when a probe has done something since the last time that this resolved, or after `longestMs`. */
  async activity(longestMs?: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      if (this.hasActed) setImmediate(resolve);
      else if (longestMs !== undefined) timer = setTimeout(resolve, longestMs);
    });
    clearTimeout(timer);
    this.hasActed = false;
  }

  close(): void {
    for (const socket of this.newcomers) socket.destroy();
    this.client?.socket.destroy();
    this.client = undefined;
    this.server.close();
  }

  private accept(socket: Socket): void {
    socket.on('error', () => socket.destroy());
    if (this.newcomers.size >= MOST_NEWCOMERS) this.dismiss([...this.newcomers][0]);
    this.newcomers.add(socket);
    const waits = waitForTurn(socket, () => this.hasClient && this.newcomers.has(socket));
    socket.on('data', (bytes: Buffer) => {
      if (waits(bytes)) return;
      if (this.newcomers.has(socket)) this.admit(socket);
      this.receive(socket, bytes);
    });
    socket.on('drain', () => socket.resume());
    for (const ending of ['end', 'close']) socket.on(ending, () => this.release(socket));
  }

  private admit(socket: Socket): void {
    if (this.client) {
      this.note('a second JTAG client was turned away');
      return this.dismiss(socket);
    }
    this.newcomers.delete(socket);
    this.client = { socket, bitbang: new Bitbang(this.machine) };
  }

  private dismiss(newcomer: Socket): void {
    this.newcomers.delete(newcomer);
    newcomer.destroy();
  }

  private receive(socket: Socket, bytes: Buffer): void {
    if (this.client?.socket !== socket) return;
    const { bitbang } = this.client;
    const answers = bitbang.execute(bytes.toString('latin1'));
    if (answers === undefined) {
      this.note('a JTAG client was dropped, because what it sent is not remote_bitbang');
      socket.destroy();
    } else if (answers !== '' && !socket.write(answers, 'latin1')) {
      // A client that never reads its answers must not fill the memory with them.
      socket.pause();
    }
    if (answers === undefined || bitbang.hasQuit) this.release(socket);
    this.acted();
  }

  private release(socket: Socket): void {
    this.newcomers.delete(socket);
    if (this.client?.socket !== socket) return;
    this.client.bitbang.unplug();
    this.client = undefined;
    socket.destroySoon();
    this.acted();
  }

  private acted(): void {
    this.hasActed = true;
    this.wake?.();
  }
}
