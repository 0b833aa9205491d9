import { once } from 'node:events';
import type { Server, Socket } from 'node:net';

/** A debug server has all power over the run and asks for no password, so no other computer may reach it. */
const LOOPBACK = '127.0.0.1';
/** Long enough to read the end of a connection that was closed just before. */
const HANDOVER_MS = 200;

/** Port 0 takes any that is free. Throws an error for the user if it cannot. */
export async function listenLocally(server: Server, port: number, service: string): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'that port is in use' : message;
    throw new Error(`cannot serve ${service} on ${LOOPBACK}:${port}: ${cause}`, { cause: error });
  }
}

/**
 * A client that reconnects at once may be heard before its old connection's end is. So the first bytes that come while
 * the server `isTaken` are put back, to come again a little later. The function that this gives says if it has done so.
 */
export function waitForTurn(socket: Socket, isTaken: () => boolean): (bytes: Buffer) => boolean {
  let hasWaited = false;
  return (bytes) => {
    if (hasWaited || !isTaken()) return false;
    hasWaited = true;
    socket.pause().unshift(bytes);
    setTimeout(() => socket.resume(), HANDOVER_MS).unref();
    return true;
  };
}
