import { describe, expect, it } from 'vitest';
import type { TraceLevel } from '../../options';
import { Processor } from '../../processor';

const [ITM, TPIU, ETM, DEMCR] = [0xe000_0000, 0xe004_0000, 0xe004_1000, 0xe000_edfc];
const [TER, TCR] = [ITM + 0xe00, ITM + 0xe80];
const [CSPSR, ACPR, SPPR, FFCR, ITCTRL] = [0x4, 0x10, 0xf0, 0x304, 0xf00].map((offset) => TPIU + offset);
const [ITMENA, TSENA, SYNCENA, TXENA, BUSY] = [1, 2, 4, 8, 1 << 23];
const CORE = { clockHz: 1e6, irqs: 8, priorityBits: 3, fpu: true, mpu: true, bitBand: true, wic: true };

/** A core that never runs, with the test in a probe's place. */
function chip(trace: TraceLevel = 'etm') {
  const sent: number[] = [];
  const printed: number[] = [];
  const processor = new Processor({
    core: { ...CORE, bigEndian: false, trace },
    memories: [{ name: 'ram', kind: 'ram', base: 0, size: 1024 }],
    engine: 'interpreter',
    host: { write: (bytes) => printed.push(...bytes), warn() {} },
  });
  const { bus, scheduler, core } = processor;
  core.trace.port?.byteListeners.add((byte) => sent.push(byte));
  return {
    processor,
    trace: core.trace,
    sent,
    printed,
    read: (address: number) => bus.read(address, 4),
    write: (address: number, value: number, size: 1 | 2 | 4 = 4) => bus.write(address, size, value),
    wait(cycles: number) {
      scheduler.now += cycles;
      scheduler.catchUp();
    },
  };
}

/** NRZ in bypass, at ten cycles a byte. The ITM is enabled at the cycle 100. */
function tracing(control: number) {
  const bench = chip();
  bench.write(DEMCR, 1 << 24);
  bench.write(SPPR, 2);
  bench.write(FFCR, 0);
  bench.write(TER, 0x8000_0003);
  bench.wait(100);
  bench.write(TCR, 0x1_0000 | control);
  return bench;
}

describe('the registers', () => {
  it("have the manual's reset values, and IDs once TRCENA is set", () => {
    const { read, write } = chip();
    const tpiu = [0, 4, 0x10, 0xf0, 0x300, 0x304, 0xfa0, 0xfc8, 0xfcc].map((offset) => read(TPIU + offset));
    expect(tpiu).toEqual([0xb, 1, 0, 1, 8, 0x102, 0xf, 0xca1, 0x11]);
    const etm = [0, 4, 0x10, 0x14, 0x1e0, 0x1e4, 0x1e8, 0x314, 0xfb4].map((offset) => read(ETM + offset));
    expect(etm).toEqual([0x411, 0x8c80_2000, 2, 0x2_0d09, 0x400, 0x4114_f250, 0x1854_1800, 1, 3]);
    expect([TER, TCR, ITM + 0xfb4].map(read)).toEqual([0, 0, 3]);
    const ids = () => [ITM, TPIU, ETM].map((base) => read(base + 0xfe4));
    expect(ids()).toEqual([1, 0, 0xb9]);
    write(DEMCR, 1 << 24);
    expect(ids()).toEqual([0xb0, 0xb9, 0xb9]);
    write(ETM, ~0);
    expect(read(ETM)).toBe(0x1023_2ff1);
  });

  it('read 0 where a block is configured out', () => {
    expect([TPIU + 0xfc8, ETM].map(chip('itm').read)).toEqual([0xca0, 0]);
    expect([ITM, TPIU + 0xfc8, ETM].map(chip('none').read)).toEqual([0, 0, 0]);
  });

  it('force the formatter on for the parallel port, and outlast a system reset', () => {
    const { read, write, processor } = tracing(ITMENA);
    write(SPPR, 0);
    expect(read(FFCR)).toBe(0x102);
    write(SPPR, 2);
    processor.reset();
    expect([FFCR, TCR].map(read)).toEqual([0x100, 0x1_0001]);
  });
});

describe('the ITM', () => {
  it("sends each enabled port's writes at their own size, and prints port 0", () => {
    const { write, wait, sent, printed } = tracing(ITMENA);
    write(ITM, 0x4241, 2);
    write(ITM + 4, 0x7f, 1);
    write(ITM + 8, 0x55, 1);
    write(ITM + 124, 0x1234_5678);
    wait(200);
    expect(sent).toEqual([0x02, 0x41, 0x42, 0x09, 0x7f, 0xfb, 0x78, 0x56, 0x34, 0x12]);
    expect(printed).toEqual([0x41, 0x42]);
  });

  it('puts software before the DWT, and both before their timestamps', () => {
    const { write, wait, sent, trace } = tracing(ITMENA | TSENA | TXENA | (3 << 10));
    wait(200);
    trace.hardwarePacket(1, 2, 0x100f);
    write(ITM, 0x41, 1);
    wait(1000);
    const global = [0x94, 0xac, 0x82, 0x80, 0x40, 0xb4, 0x80, 0x80, 0x80, 0x00];
    expect(sent).toEqual([0x01, 0x41, 0x0e, 0x0f, 0x10, 0xc0, 0xc8, 0x01, ...global]);
  });

  it('has a short form for small prescaled timestamps, and sends one when the counter is full', () => {
    const { write, wait, sent } = tracing(ITMENA | TSENA | (1 << 8));
    wait(12);
    write(ITM, 0x41, 1);
    wait(8_000_100);
    expect(sent).toEqual([0x01, 0x41, 0x30, 0xc0, 0xff, 0x88, 0x7a]);
  });

  it("synchronises and forwards the DWT's packets only when told to", () => {
    const { write, wait, sent, trace } = tracing(ITMENA);
    trace.synchronise();
    trace.hardwarePacket(0, 1, 0x20);
    write(TCR, ITMENA | SYNCENA);
    trace.synchronise();
    wait(200);
    expect(sent).toEqual([0, 0, 0, 0, 0, 0x80]);
  });

  it('is full until the port has made room, and marks what it loses', () => {
    const { read, write, wait, sent } = tracing(ITMENA);
    let written = 0;
    while (read(ITM) === 1) write(ITM + 4, ++written);
    write(ITM + 4, 0xee);
    write(ITM + 4, 0xee);
    expect(read(TCR)! & BUSY).toBe(BUSY);
    // Two bursts of three bytes, at ten cycles a byte.
    wait(30);
    expect([sent.length, read(ITM)]).toEqual([3, 0]);
    wait(30);
    expect([sent.length, read(ITM)]).toEqual([6, 1]);
    wait(1000);
    const kept = Array.from({ length: written }, (_, index) => [0x0b, index + 1, 0, 0, 0]);
    expect(sent).toEqual([...kept.flat(), 0x70]);
    expect(read(TCR)! & BUSY).toBe(0);
  });

  it('goes on from a snapshot taken in the middle of a packet', () => {
    const { write, wait, sent, processor } = tracing(ITMENA | TSENA);
    write(FFCR, 2);
    write(ITM, 0x1234_5678);
    wait(55);
    const snapshot = processor.state.save();
    const rest = () => {
      sent.length = 0;
      write(ITM + 4, 9);
      wait(1000);
      return [...sent];
    };
    const first = rest();
    processor.state.restore(snapshot);
    expect([first.length, rest()]).toEqual([4 + 16 + 16 - 6, first]);
  });
});

describe('the TPIU', () => {
  it.each([
    [1, 128],
    [2, 64],
    [8, 32],
  ])('with CSPSR %i sends a frame in %i cycles', (size, cycles) => {
    const { write, wait, sent } = tracing(ITMENA);
    write(SPPR, 0);
    write(CSPSR, size);
    wait(100);
    write(ITM, 0x41, 1);
    while (sent.length < 8) wait(1);
    wait((cycles * 3) / 4 - 1);
    expect(sent).toHaveLength(16);
    wait(1);
    // ID 1, the header, then the null ID, which is flagged as applying after the character.
    expect(sent).toEqual([0xff, 0xff, 0xff, 0x7f, 0x03, 0x01, 0x01, 0x41, ...Array(11).fill(0), 0x02]);
  });

  it('sends Manchester as a start bit and the bits, lowest first, each in two halves', () => {
    const { write, wait, trace } = tracing(ITMENA);
    write(SPPR, 1);
    write(ACPR, 4);
    wait(100);
    write(ITM, 0x41, 1);
    wait(1);
    const halves = [...('10' + '10' + '01'.repeat(7))].reduceRight((all, level) => 2 * all + Number(level), 0);
    expect(trace.port?.signalOn('SWO')).toEqual({ start: 201, cell: 5, count: 18, levels: halves, rest: 0 });
  });

  it('gives the bytes to the integration registers in data test mode', () => {
    const { read, write, wait, sent } = tracing(ITMENA);
    write(ITCTRL, 2);
    write(ITM, 0x4443_4241);
    wait(100);
    expect(read(TPIU + 0xef8)).toBe(1);
    expect([0, 1, 2].map(() => read(TPIU + 0xefc))).toEqual([0x3842_4103, 0x3000_4443, 0]);
    expect([read(TPIU + 0xef8), sent]).toEqual([0, []]);
  });
});
