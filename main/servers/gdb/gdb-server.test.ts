import { once } from 'node:events';
import { connect } from 'node:net';
import fc from 'fast-check';
import { afterEach, expect, it } from 'vitest';
import { builtInBoard, Machine } from '../../../boards';
import { DebugSession, endsMotion } from '../../../emulator/debugger/session/debug-session';
import { parseFirmware } from '../../../emulator/firmware';
import { littleEndianWords, writeElf } from '../../../emulator/firmware/testing/elf-writer';
import { Connection } from './connection';
import { GdbServer } from './gdb-server';
import type { GdbTarget } from './gdb-target';
import { frame, LONGEST_PACKET } from './packets';

const RAM = 0x2000_0000;
/** `adds r0, #1`, and a branch back to it. */
const COUNTING = [0xe7fd_3001];

/** The code begins at 8. */
function makeTarget(code = COUNTING) {
  const bytes = littleEndianWords(RAM + 0x1000, 9, ...code);
  const firmware = parseFirmware(writeElf({ segments: [{ address: 0, bytes }] }));
  const machine = new Machine({ board: builtInBoard('sandbox'), engine: 'jit', onConsole() {}, onWarning() {} });
  machine.load(firmware);
  const session = new DebugSession(machine, firmware);
  const calls: string[] = [];
  const target: GdbTarget = {
    machine,
    session,
    canRewind: true,
    input: (input) => machine.input(input),
    resume: (motion) => session.begin(motion),
    pause: () => (calls.push('pause'), session.cancel()),
    kill: () => calls.push('kill'),
    note: (text) => calls.push(text),
  };
  return { target, calls };
}

/** A connection with no socket. After each piece of text, any motion gets a few slices. */
function talkTo(target: GdbTarget) {
  let written = '';
  const connection = new Connection(target, { write: (text) => (written += text), end() {}, claim: () => true });
  return (text: string) => {
    written = '';
    connection.receive(text);
    for (let slice = 0; slice < 3 && target.session.motion; slice++) {
      const stop = target.session.advance(target.machine.processor.scheduler.now + 200);
      if (endsMotion(stop)) connection.execution.stopped(stop);
    }
    return written;
  };
}

it('frames, acknowledges and escapes as the protocol says', () => {
  const say = talkTo(makeTarget().target);
  expect([say('+$m8,'), say('2#03'), say('-'), say('$m8,2#04')]).toEqual(['', '+$0130#c4', '$0130#c4', '-']);
  expect(say(`$m${'0'.repeat(LONGEST_PACKET)},1#ca`)).toBe('-');
  expect([say('$QStartNoAckMode#b0'), say('$vMustReplyEmpty#3a')]).toEqual(['+$OK#9a', '$#00']);
  expect([say(frame('X20000000,2:#}')), say(frame('m20000000,2'))]).toEqual([frame('OK'), frame('237d')]);
  expect([say(frame('c')), say('\x03')]).toEqual(['', frame('T02thread:1;')]);
});

it("stops at the firmware's own BKPT, goes past it, and leaves it a fault once the client has gone", () => {
  // cmp r0, r0; itte ne; bkpt 1; addne r1, #1; addeq r0, #1; and a branch back to the start.
  const { target } = makeTarget([0xbf1a_4280, 0x3101_be01, 0xe7f9_3001]);
  const { cpu, scb } = target.machine.processor.core;
  const say = talkTo(target);
  const placeAfter = (packet: string) => {
    expect(say(frame(packet))).toBe(`+${frame('T05thread:1;')}`);
    return [cpu.pc, cpu.r[0], cpu.r[1]];
  };
  expect(['c', 'c', 's', 'c', 'bs'].map(placeAfter)).toEqual([
    [0xc, 0, 0],
    [0xc, 1, 0],
    [0xe, 1, 0],
    [0xc, 2, 0],
    [0xa, 2, 0],
  ]);
  expect([placeAfter('c'), scb.HFSR.value, scb.DFSR.value]).toEqual([[0xc, 2, 0], 0, 0]);
  say(frame('D'));
  expect([cpu.r[0], scb.HFSR.DEBUGEVT]).toEqual([3, 1]);
});

it('refuses what cannot be done, and changes nothing', () => {
  const { target } = makeTarget();
  const say = talkTo(target);
  const refused = ['m30000000,4', 'M20000000,4:00', 'Mfffffffe,4:00000000', 'M30000000,1:00', 'P63=00000000', 'P0=00'];
  refused.push(
    'G00',
    'p63',
    'vFlashErase:20000000,100',
    'vFlashErase:0,ffffff00',
    'Z2,0,0',
    'Z9,0,2',
    'mzz',
    'vCont;x',
  );
  for (const packet of refused) expect([packet, say(frame(packet))]).toEqual([packet, `+${frame('E01')}`]);
  expect(target.machine.inputs).toEqual([]);
});

it('survives any packets and bytes, and answers the next good one', () => {
  const names = `g G p P m M X c s C S bc bs Z z H T R ? ! q qRcmd, qSupported vCont; vFlashErase: vFlashWrite: vRun;
    qXfer:features:read:target.xml: qXfer:memory-map:read::`.split(/\s+/);
  const field = fc.oneof(
    fc.constantFrom('0', '1', '2', '4', '8', 'f', '00000000', '20000000', 'e000ed0c', 'ffffffff', '1'.repeat(30), '-1'),
    fc.string({ unit: 'binary-ascii', maxLength: 6 }),
  );
  const part = fc.tuple(field, fc.constantFrom(',', ',', ':', '=', ';', '')).map((pair) => pair.join(''));
  const packet = fc
    .tuple(fc.constantFrom(...names), fc.array(part, { maxLength: 2 }), fc.option(field, { nil: '' }))
    .map(([name, parts, last]) => frame(name + parts.join('') + last));
  const noise = fc.uint8Array({ maxLength: 20 }).map((bytes) => Buffer.from(bytes).toString('latin1'));
  const say = talkTo(makeTarget().target);
  say(frame('?'));
  fc.assert(
    fc.property(fc.array(fc.oneof(packet, packet, noise), { maxLength: 8 }), (pieces) => {
      for (const piece of pieces) expect(say(piece)).toMatch(/^([+-]|\$[^$#]*#[\da-f]{2})*$/);
      expect(say(frame('?'))).toBe(`+${frame('T05thread:1;')}`);
    }),
    { seed: 1, numRuns: 600 },
  );
});

let server: GdbServer | undefined;
afterEach(() => server?.close());

async function dial(text: string) {
  const socket = connect(server!.address.port, '127.0.0.1').on('error', () => {});
  await once(socket, 'connect');
  socket.write(text, 'latin1');
  return socket;
}

it('listens on this computer only, and lets neither a web page, a second client nor a dropped one harm the run', async () => {
  const { target, calls } = makeTarget();
  server = await GdbServer.listen(target, 0);
  expect(server.address.address).toBe('127.0.0.1');
  await expect(GdbServer.listen(target, server.address.port)).rejects.toThrow('that port is in use');

  await once((await dial(`POST / HTTP/1.1\r\n\r\n${frame('k')}`)).resume(), 'close');
  expect(calls).toEqual([expect.stringContaining("not GDB's protocol")]);

  const first = await dial(frame('Z0,a,2'));
  await once(first, 'data');
  await once((await dial(frame('k'))).resume(), 'close');
  expect(target.session.advance(1000).reason).toBe('breakpoint');

  // Many megabytes of replies, which it never reads.
  first.pause().end(frame('m0,2000').repeat(2000), () => first.destroy());
  await expect.poll(() => server?.hasClient, { timeout: 60_000 }).toBe(false);
  expect(target.session.advance(1000).reason).toBe('limit');
  expect(calls).not.toContain('kill');
});

it('serves a client that comes back before its last connection is seen to have ended', async () => {
  server = await GdbServer.listen(makeTarget().target, 0);
  const [first, second] = await Promise.all([dial(''), dial('')]);
  first.end(frame('?'));
  second.write(frame('qC'));
  expect(String((await once(second, 'data'))[0])).toMatch(/^\+/);
});
