import { once } from 'node:events';
import { connect } from 'node:net';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import type { Machine } from '../../boards';
import { JtagServer } from '../../main/servers/jtag/jtag-server';
import { spinningMachine } from './machine';

describe('The JTAG server', () => {
  let machine: Machine;
  let server: JtagServer;
  let notes: string[];
  beforeEach(async () => {
    [machine, notes] = [spinningMachine(), []];
    server = await JtagServer.listen(machine, 0, (text) => notes.push(text));
  });
  afterEach(() => server.close());

  const open = () => connect(server.address.port, '127.0.0.1').on('error', () => undefined);
  const closed = (socket: ReturnType<typeof open>) => new Promise((resolve) => socket.resume().on('close', resolve));
  const ask = async (socket: ReturnType<typeof open>, letters: string) => {
    socket.write(`${letters}R`);
    return String((await once(socket, 'data'))[0]);
  };

  it('listens on the loopback address alone, and names a port that is in use', async () => {
    const { address, port } = server.address;
    expect(address).toBe('127.0.0.1');
    await expect(JtagServer.listen(machine, port, () => undefined)).rejects.toThrow(`${port}: that port is in use`);
  });

  it.each(['POST / HTTP/1.1\r\nHost: localhost\r\n\r\nsr', 'sr\xff', 'x'.repeat(1 << 20)])(
    'drops a client that talks something else, with the run intact (%#)',
    async (text) => {
      machine.run(100);
      const before = machine.snapshot();
      const socket = open();
      socket.write(text);
      await closed(socket);
      expect([machine.snapshot(), notes.length]).toEqual([before, 1]);
      expect(await ask(open(), '')).toBe('1');
    },
  );

  it('turns a second client away, and goes on serving the first, which no silent one keeps out', async () => {
    await once(open(), 'connect');
    const first = open();
    await ask(first, '04'.repeat(100_000));
    await closed(open().end('R'));
    expect([await ask(first, ''), notes]).toEqual(['1', ['a second JTAG client was turned away']]);
  });

  it('serves a client that comes back before its last connection is seen to have ended', async () => {
    const [first, second] = [open(), open()];
    await Promise.all([once(first, 'connect'), once(second, 'connect')]);
    first.end('04');
    expect([await ask(second, ''), notes]).toEqual(['1', []]);
  });

  it('holds the core in reset under SRST, and lets it go when the client is dropped', async () => {
    const socket = open();
    await ask(socket, 's');
    await server.activity();
    expect(machine.run(1000).reason).toBe('asleep');
    socket.destroy();
    await server.activity();
    expect(machine.run(1000).reason).toBe('limit');
  });
});
