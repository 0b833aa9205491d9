import { once } from 'node:events';
import type { Server } from 'node:net';

/** A debug server has all power over the run and asks for no password, so no other computer may reach it. */
const LOOPBACK = '127.0.0.1';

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
