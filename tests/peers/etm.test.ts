import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { builtInBoard, Machine } from '../../boards';
import { type Firmware, parseFirmware } from '../../emulator/firmware';
import { describeWith } from '../support/describe-with';
import { temporaryFolder } from '../support/folders';
import { runProcess } from '../support/process';
import { buildWithSdk } from '../support/sdk';
import { toolPath } from '../support/tools';
import source from './trace/etm.c?raw';

const [DWT, TPIU, ETM] = [0xe000_1000, 0xe004_0000, 0xe004_1000];
const [STALL, ALL_BRANCHES, TIMESTAMPS] = [1 << 7, 1 << 8, 1 << 28];
const [ALWAYS, NEVER] = [0x6f, 0x406f];
const PARALLEL_4_BITS = { [TPIU + 0xf0]: 0, [TPIU + 4]: 8 };
/** The numbers that the ETM gives to SVCall, PendSV, SysTick, IRQ 0 and IRQ 9. */
const EXCEPTION_CODES: Record<number, number> = { 11: 11, 14: 14, 15: 15, 16: 8, 25: 25 };

let firmware: Firmware;
const addressOf = (name: string) => firmware.symbols.named(name)!.address;

/** Runs the program with the ETM set up as by a probe, and notes the path that the interpreter takes. */
function run(control: number, settings: Record<number, number>) {
  const machine = new Machine({ board: builtInBoard('sandbox'), engine: 'jit', onConsole() {}, onWarning() {} });
  machine.load(firmware);
  const { core, bus } = machine.processor;
  const writes = { [ETM + 0x200]: 2, [ETM + 0x20]: ALWAYS, [ETM + 8]: NEVER, [ETM + 0x28]: 8, ...settings };
  bus.write(0xe000_edfc, 4, 1 << 24);
  for (const [address, value] of Object.entries(writes)) bus.write(Number(address), 4, value);
  bus.write(ETM, 4, 0x800 | control);
  const [path, bytes]: [string[], number[]] = [[], []];
  core.trace.port?.byteListeners.add((byte) => bytes.push(byte));
  core.observers.add({
    retired: ({ address }, executed) => path.push(`${address.toString(16)}${executed ? 'E' : 'N'}`),
    exceptionEntered: (number) => path.push(`exception ${EXCEPTION_CODES[number]}`),
    exceptionReturned: () => path.push('return'),
  });
  expect(machine.run(1e7)).toEqual({ reason: 'exit', exitCode: 0 });
  const cycles = core.scheduler.now;
  core.trace.drain();
  return { path, bytes, control, cycles, code: bus.dump(0, 0x1_0000)! };
}

/** Gives the trace and the program to OpenCSD, as a snapshot in its own format. */
async function decode({ bytes, control, code }: ReturnType<typeof run>) {
  const folder = temporaryFolder({
    'snapshot.ini': '[snapshot]\nversion=1.0\n[device_list]\ncpu=cpu.ini\netm=etm.ini\n[trace]\nmetadata=trace.ini\n',
    'cpu.ini': `[device]\nname=cpu\nclass=core\ntype=Cortex-M4\n[dump]\nfile=code.bin\naddress=0\n`,
    'etm.ini':
      '[device]\nname=etm\nclass=trace_source\ntype=ETM3.5\n[regs]\n' +
      `ETMCR=${control}\nETMIDR=0x4114F250\nETMCCER=0x18541800\nETMTRACEIDR=2\n`,
    'trace.ini':
      '[trace_buffers]\nbuffers=port\n[port]\nname=port\nfile=trace.bin\nformat=coresight\n' +
      '[source_buffers]\netm=port\n[core_trace_sources]\ncpu=etm\n',
    'code.bin': code,
    'trace.bin': Uint8Array.from(bytes),
  });
  const args = ['-ss_dir', folder, '-tpiu', '-decode', '-logstdout'];
  const { stdout } = await runProcess(toolPath('opencsd'), args, { cwd: folder });
  expect(stdout.match(/.*(error|BAD_|RESERVED|NACC|ADDR_UNKNOWN).*/i)?.[0]).toBeUndefined();
  const elements = /range=0x(\w+):.* ([EN]) |_EXCEPTION\(.*num \(0x(\w+)\)|_EXCEPTION_RET/g;
  const path = Array.from(stdout.matchAll(elements), ([, address, atom, exception]) =>
    address ? address + atom : exception ? `exception ${parseInt(exception, 16)}` : 'return',
  );
  return { path, listing: stdout };
}

describeWith(['opencsd'], "the ETM's trace, as OpenCSD reads it", () => {
  beforeAll(async () => {
    firmware = parseFirmware(readFileSync(await buildWithSdk(source)));
  });

  it('is the whole path, interrupts included, from the parallel port', async () => {
    const traced = run(0, PARALLEL_4_BITS);
    const { path, listing } = await decode(traced);
    expect(path).toEqual(traced.path);
    expect(path).toEqual(expect.arrayContaining(Object.values(EXCEPTION_CODES).map((code) => `exception ${code}`)));
    expect(listing).toContain('Periodic');
  });

  it('is the same over a slow SWO that stalls the core, with every branch and timestamps', async () => {
    const traced = run(STALL | ALL_BRANCHES | TIMESTAMPS, { [TPIU + 0xf0]: 2 });
    const { path, listing } = await decode(traced);
    expect(path).toEqual(traced.path);
    const times = Array.from(listing.matchAll(/_TIMESTAMP\(.*TS=0x(\w+)/g), ([, digits]) => parseInt(digits, 16));
    expect(times).toEqual([...times].sort((a, b) => a - b));
    expect(times.at(-1)! / traced.cycles).toBeCloseTo(0.99, 1);
  });

  it('has gaps without the stall, and finds its place after each', async () => {
    const traced = run(0, { [TPIU + 0xf0]: 2, [TPIU + 0x10]: 3 });
    const { path, listing } = await decode(traced);
    expect(listing).toMatch(/TRACE_ON.*overflow/);
    let place = 0;
    const strays = path.filter((step) => (place = traced.path.indexOf(step, place) + 1) === 0);
    expect([strays, path.length > 500, path.length < traced.path.length]).toEqual([[], true, true]);
  });

  it("starts, stops and triggers at the DWT's comparators", async () => {
    const onPc = (n: number, name: string) => ({ [DWT + 0x20 + 16 * n]: addressOf(name), [DWT + 0x28 + 16 * n]: 8 });
    const traced = run(STALL, {
      ...{ ...PARALLEL_4_BITS, ...onPc(0, 'begin'), ...onPc(1, 'finish'), ...onPc(2, 'SVC_Handler') },
      ...{ [ETM + 0x1f0]: 0x2_0001, [ETM + 0x24]: 1 << 25, [ETM + 8]: 0x22 },
    });
    const { path, listing } = await decode(traced);
    const placeOf = (name: string) => traced.path.indexOf(`${addressOf(name).toString(16)}E`);
    expect(path).toEqual(traced.path.slice(placeOf('begin'), placeOf('finish')));
    expect(listing.match(/_EVENT\(/g)).toHaveLength(1);
  });
});
