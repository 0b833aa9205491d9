import { type AddressInfo, createServer, type Socket } from 'node:net';
import { listenLocally, waitForTurn } from '../listen';
import { Connection } from './connection';
import type { GdbStop, GdbTarget } from './gdb-target';

/** The oldest that has yet to say anything makes room for a newer one. */
const MOST_CONNECTIONS = 16;
/** Replies can be a thousand times the size of their requests, so input is taken a little at a time. */
const PIECE_BYTES = 512;
/** How long a client that has been hung up on has to take its last reply. */
const FAREWELL_MS = 1000;

/** Serves GDB's remote protocol on 127.0.0.1, to one client at a time. */
export class GdbServer {
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private readonly connections = new Set<Connection>();

  private constructor(private readonly target: GdbTarget) {}

  /** Port 0 takes any that is free. Throws an error for the user if the port cannot be had. */
  static async listen(target: GdbTarget, port: number): Promise<GdbServer> {
    const gdb = new GdbServer(target);
    await listenLocally(gdb.server, port, 'GDB');
    gdb.server.on('error', ({ message }) => target.note(`the GDB server could not accept a client: ${message}`));
    return gdb;
  }

  get address(): AddressInfo {
    return this.server.address() as AddressInfo;
  }

  get hasClient(): boolean {
    return this.client !== undefined;
  }

  /** Call when the run has stopped. A client that is waiting hears why. */
  stopped(stop: GdbStop): void {
    this.client?.execution.stopped(stop);
  }

  /** Call when the target has a new machine and session, so that the client's breakpoints carry over. */
  sessionChanged(): void {
    this.client?.execution.lendPoints();
  }

  close(): void {
    for (const connection of this.connections) connection.leave();
    this.server.close();
  }

  private get client(): Connection | undefined {
    return [...this.connections].find(({ isClient }) => isClient);
  }

  private accept(socket: Socket): void {
    if (this.connections.size >= MOST_CONNECTIONS) [...this.connections].find(({ isClient }) => !isClient)?.leave();
    const connection = new Connection(this.target, {
      write: (text) => void (socket.writable && socket.write(text, 'latin1')),
      end: () => {
        this.connections.delete(connection);
        socket.end();
        setTimeout(() => socket.destroy(), FAREWELL_MS).unref();
      },
      claim: () => !this.hasClient,
    });
    this.connections.add(connection);

    const waits = waitForTurn(socket, () => this.hasClient && !connection.isClient);
    socket.on('data', (bytes: Buffer) => {
      if (waits(bytes)) return;
      let taken = 0;
      for (; taken < bytes.length && !socket.writableNeedDrain; taken += PIECE_BYTES)
        connection.receive(bytes.toString('latin1', taken, taken + PIECE_BYTES));
      // A client that does not read its replies must not fill the memory with them.
      if (taken < bytes.length) socket.pause().unshift(bytes.subarray(taken));
    });
    socket.on('drain', () => socket.resume());
    for (const ending of ['end', 'error', 'close']) socket.on(ending, () => connection.leave());
  }
}
