import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { Bitbang } from '../../main/servers/jtag/bitbang';
import { describeWith } from '../support/describe-with';
import { temporaryFolder } from '../support/folders';
import { runProcess } from '../support/process';
import { toolPath } from '../support/tools';
import { spinningMachine } from './machine';
import { Ack, SwdHost } from './swd-host';

const [ABORT, CTRL_STAT, SELECT, RESEND, RDBUFF] = [0, 4, 8, 8, 12];
const [CSW, TAR, DRW] = [0, 4, 12];
const RAM = 0x2000_0000;

function connected() {
  const machine = spinningMachine();
  const bitbang = new Bitbang(machine);
  const host = new SwdHost(bitbang);
  host.connect();
  const idcode = host.read('DP', 0).value;
  host.write('DP', CTRL_STAT, 0x5000_0000);
  const readAp = (address: number) => (host.read('AP', address), host.read('DP', RDBUFF).value);
  const aim = (csw: number, tar: number) => [host.write('AP', CSW, 0x2300_0000 | csw), host.write('AP', TAR, tar)];
  return { bus: machine.processor.bus, bitbang, host, idcode, readAp, aim };
}

describe('The SW-DP and the AHB-AP', () => {
  it('identify themselves', () => {
    const { host, idcode, readAp } = connected();
    expect([idcode, host.read('DP', CTRL_STAT).value, readAp(CSW)]).toEqual([0x2ba0_1477, 0xf000_0000, 0x2300_0040]);
    host.write('DP', SELECT, 0xf0);
    expect([readAp(8), readAp(12)]).toEqual([0xe00f_f003, 0x2477_0011]);
    host.write('DP', SELECT, 0x0100_00f0);
    expect(readAp(12)).toBe(0);
  });

  it('post reads, and wrap the address within 4 KB', () => {
    const { bus, host, aim } = connected();
    aim(0x12, RAM + 0x1ffc);
    for (const value of [11, 22]) host.write('AP', DRW, value);
    expect([bus.peek(RAM + 0x1ffc, 4), bus.peek(RAM + 0x1000, 4)]).toEqual([11, 22]);
    aim(0x12, RAM + 0x1ffc);
    const reads = [host.read('AP', DRW), host.read('AP', DRW), host.read('DP', RDBUFF), host.read('DP', RESEND)];
    expect(reads.map(({ value }) => value)).toEqual([0, 11, 22, 22]);
  });

  it('use byte lanes, pack, and reach the banked registers', () => {
    const { bus, host, aim, readAp } = connected();
    aim(0x10, RAM + 2);
    host.write('AP', DRW, 0x4433_2211);
    expect([bus.peek(RAM, 4), readAp(TAR)]).toEqual([0x33_0000, RAM + 3]);
    aim(0x21, RAM + 6);
    host.write('AP', DRW, 0x4433_2211);
    expect([bus.peek(RAM + 6, 4), readAp(TAR)]).toEqual([0x2211_4433, RAM + 10]);
    host.write('DP', SELECT, 0x10);
    expect([readAp(0), readAp(8)]).toEqual([0x33_0000, 0x2211]);
  });

  it('refuse everything after a bus error or bad parity, until an abort', () => {
    const { host, aim, readAp } = connected();
    aim(0x12, 0x3000_0000);
    expect([host.write('AP', DRW, 1), host.read('AP', TAR).ack]).toEqual([Ack.OK, Ack.FAULT]);
    expect(host.read('DP', CTRL_STAT).value).toBe(0xf000_0020);
    host.write('DP', ABORT, 4);
    host.write('AP', TAR, 1, 0);
    expect(host.read('DP', CTRL_STAT).value).toBe(0xf000_0080);
    host.write('DP', ABORT, 8);
    expect(readAp(TAR)).toBe(0x3000_0000);
  });

  it('set STICKYCMP when a pushed verify fails', () => {
    const { host, aim } = connected();
    aim(0x02, 0);
    host.write('DP', CTRL_STAT, 0xf04);
    const flagsAfter = (value: number) => (host.write('AP', DRW, value), host.read('DP', CTRL_STAT).value! & 0x10);
    expect([flagsAfter(0x2000_8000), flagsAfter(0x2000_8001)]).toEqual([0, 0x10]);
  });

  it('keep silent after a bad request, until a line reset, then want IDCODE read first, and go back to JTAG', () => {
    const { bitbang, host } = connected();
    host.send(0x85, 10);
    expect(host.read('DP', 0).ack).toBe(Ack.none);
    host.connect();
    expect(host.read('DP', CTRL_STAT).ack).toBe(Ack.FAULT);
    expect(host.read('DP', 0).ack).toBe(Ack.OK);
    host.lineReset();
    host.send(0xff_e73c, 24);
    const bits = bitbang.execute(`04260404${'0R4'.repeat(32)}`)!;
    expect(parseInt([...bits].reverse().join(''), 2)).toBe(0x4ba0_0477);
  });
});

describeWith(['sigrok'], "sigrok's swd decoder", () => {
  it('reads a conversation with the SW-DP', async () => {
    const { host, aim, readAp } = connected();
    aim(0x02, 0);
    readAp(DRW);
    host.send(0, 8);
    const file = path.join(temporaryFolder(), 'swd.bin');
    writeFileSync(file, Uint8Array.from(host.samples.flatMap((sample) => [sample, sample])));
    const input = ['-I', 'binary:numchannels=2:samplerate=4000000', '-i', file];
    const { stdout } = await runProcess(toolPath('sigrok'), [...input, '-P', 'swd:swclk=0:swdio=1']);
    expect(stdout.replaceAll('swd-1: ', '').trim().split(/\r?\n/).join(', ')).toBe(
      'LINERESET, JTAG->SWD, LINERESET, IDCODE, OK, 0x2ba01477, W CTRL/STAT, OK, 0x50000000, W AP0, OK, 0x23000002, ' +
        'W AP4, OK, 0x00000000, R APc, OK, 0x00000000, RDBUFF, OK, 0x20008000',
    );
  });
});
