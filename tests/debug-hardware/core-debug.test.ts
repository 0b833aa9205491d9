import { expect, it } from 'vitest';
import {
  BKPT,
  C_HALT,
  C_MASKINTS,
  C_STEP,
  DCRDR,
  DCRSR,
  DEMCR,
  describeOnBench,
  DHCSR,
  HALTED,
  MON_EN,
  MON_STEP,
  SPARE,
  TRCENA,
  VCATCH,
} from './bench';

const [S_HALT, S_SLEEP, S_LOCKUP, S_RESET_ST] = [1 << 17, 1 << 18, 1 << 19, 1 << 25];
const [AIRCR, SHCSR, SYST_CSR, SYST_RVR, SYST_CVR] = [0xe000_ed0c, 0xe000_ed24, 0xe000_e010, 0xe000_e014, 0xe000_e018];
const [DWT_CTRL, CYCCNT, PCSR, FP_CTRL, ROM] = [0xe000_1000, 0xe000_1004, 0xe000_101c, 0xe000_2000, 0xe00f_f000];

describeOnBench('Core debug', (stage) => {
  it('lets only a probe with the key enable it, and clears the sticky bits on a read', () => {
    const bench = stage('counting');
    bench.write(DHCSR, 0xa05f_0003);
    bench.probeWrite(DHCSR, 3);
    expect([bench.probeRead(DHCSR), bench.probeRead(DHCSR)]).toEqual([0x0301_0000, 0x0001_0000]);
    expect(bench.control(C_HALT).probeRead(DHCSR)).toBe(0x0003_0003);
    expect([bench.runFor(100).reason, bench.takeCause()]).toEqual(['halted', HALTED]);
  });

  it('stops SysTick and CYCCNT while halted, and retires nothing', () => {
    const bench = stage('counting');
    [
      [DEMCR, TRCENA],
      [DWT_CTRL, 1],
      [SYST_RVR, 9999],
      [SYST_CSR, 5],
    ].forEach(([at, value]) => bench.write(at, value));
    bench.runFor(1000);
    const look = () => [bench.read(CYCCNT), bench.read(SYST_CVR), bench.processor.counters().instructions];
    const [before, cycle] = [look(), bench.control(C_HALT).now];
    bench.processor.idle(cycle + 5000);
    expect([...look(), bench.now, bench.read(PCSR)]).toEqual([...before, cycle + 5000, 0xffff_ffff]);
    bench.control(0).runFor(100);
    expect(bench.read(CYCCNT)).toBe(bench.now - 5000 - cycle + before[0]!);
  });

  it('steps an instruction, into a pending interrupt, or past it under C_MASKINTS', () => {
    const bench = stage('counting').control(C_HALT);
    expect(bench.control(C_STEP).isAt('loads_literal')).toBe(true);
    bench.write(0xe000_e200, 1);
    expect(
      bench
        .control(C_HALT | C_MASKINTS)
        .control(C_STEP | C_MASKINTS)
        .isAt('adds_literal'),
    ).toBe(true);
    expect(bench.control(C_HALT).control(C_STEP).isAt('handler')).toBe(true);
    expect(stage('calling').control(C_HALT).control(C_STEP).isAt('handler')).toBe(true);
  });

  it('wakes a sleeping core to halt it', () => {
    const bench = stage('asleep');
    bench.runFor(100);
    expect(bench.probeRead(DHCSR)! & (S_SLEEP | S_HALT)).toBe(S_SLEEP);
    expect(bench.control(C_HALT).probeRead(DHCSR)! & (S_SLEEP | S_HALT)).toBe(S_HALT);
  });

  it('ends a lockup with a halt', () => {
    const bench = stage('undefined');
    bench.processor.edit({ kind: 'special-register', name: 'faultmask', value: 1 });
    expect(bench.runFor(100).reason).toBe('lockup');
    expect(bench.probeRead(DHCSR)! & S_LOCKUP).toBe(S_LOCKUP);
    expect(bench.control(C_HALT).probeRead(DHCSR)! & (S_LOCKUP | S_HALT)).toBe(S_HALT);
  });

  it('transfers registers, but only while halted', () => {
    const bench = stage('counting');
    const transfer = (selector: number, value: number) => {
      bench.probeWrite(DCRDR, value);
      bench.probeWrite(DCRSR, 0x1_0000 | selector);
      bench.probeWrite(DCRSR, selector);
      return bench.probeRead(DCRDR);
    };
    transfer(4, 77);
    expect(bench.register(4)).toBe(0);
    bench.control(C_HALT);
    const selectors = [4, 13, 15, 18, 20, 33, 95, 96];
    const ones = [0xffff_ffff, 0xffff_fffc, 0xffff_fffe, 0xffff_fffc, 0x0701_ff01, 0xf7c0_009f, 0xffff_ffff, 0];
    expect(selectors.map((selector) => transfer(selector, -1))).toEqual(ones);
  });

  it('halts at a BKPT, and still serves semihosting', () => {
    const bench = stage('breaking').control(0);
    expect([bench.runFor(100).reason, bench.isAt('breaking'), bench.takeCause()]).toEqual(['halted', true, BKPT]);
    expect(bench.jumpTo('exiting').control(0).runFor(100)).toEqual({ reason: 'exit', exitCode: 0 });
  });

  it.each([
    ['VC_STATERR', 1 << 7, 1 << 18, true],
    ['VC_STATERR after escalation', 1 << 7, 0, true],
    ['VC_HARDERR', 1 << 10, 0, true],
    ['VC_HARDERR with UsageFault enabled', 1 << 10, 1 << 18, false],
    ['the other catches', 0x370, 0, false],
  ])('applies %s to an undefined instruction', (_name, catches, enables, halts) => {
    const bench = stage('undefined').control(0);
    bench.write(DEMCR, catches);
    bench.write(SHCSR, enables);
    expect([bench.runFor(100).reason, bench.isAt('fault'), bench.takeCause()]).toEqual([
      halts ? 'halted' : 'limit',
      true,
      halts ? VCATCH : 0,
    ]);
  });

  it('survives a system reset, which ends a halt unless it is caught', () => {
    const bench = stage('counting').control(C_HALT);
    bench.probeWrite(FP_CTRL, 3);
    bench.probeRead(DHCSR);
    bench.probeWrite(AIRCR, 0x05fa_0004);
    expect([bench.probeRead(DHCSR), bench.probeRead(FP_CTRL)]).toEqual([S_RESET_ST | 0x1_0001, 0x261]);
    bench.probeWrite(DEMCR, 1);
    bench.takeCause();
    bench.probeWrite(AIRCR, 0x05fa_0004);
    expect([bench.runFor(100).reason, bench.isAt('Reset_Handler'), bench.takeCause()]).toEqual([
      'halted',
      true,
      VCATCH,
    ]);
  });

  it('enters the monitor after each instruction under MON_STEP', () => {
    const bench = stage('counting');
    bench.setRegister(9, SPARE);
    bench.write(DEMCR, MON_EN | MON_STEP);
    bench.runFor(300);
    const labels = ['loads_literal', 'adds_literal', 'stores', 'loops', 'counting'];
    expect(labels.map((_, index) => bench.read(SPARE + 4 * index))).toEqual(
      labels.map((each) => bench.addressOf(each)),
    );
    expect(bench.takeCause()).toBe(HALTED);
  });

  it.each([
    [{}, 0x4000_0000, 0x260, [0xfff0_1003, 0xfff4_1003, 0xfff4_2003]],
    [{ trace: 'itm' }, 0x4000_0000, 0x260, [0xfff0_1003, 0xfff4_1003, 0xfff4_2002]],
    [{ trace: 'none' }, 0x4f00_0000, 0x260, [0xfff0_1002, 0xfff4_1002, 0xfff4_2002]],
    [{ debug: 'minimum', trace: 'none' }, 0x1f00_0000, 0x20, [0xfff0_1002, 0xfff4_1002, 0xfff4_2002]],
    [{ debug: 'none' }, 0, 0, []],
  ] as const)('follows the options %j', (core, dwtCtrl, fpCtrl, traceEntries) => {
    const bench = stage('asleep', { core });
    const entries = traceEntries.length > 0 ? [0xfff0_f003, 0xfff0_2003, 0xfff0_3003, ...traceEntries, 0] : [0];
    expect(entries.map((_, index) => bench.read(ROM + 4 * index))).toEqual(entries);
    expect([bench.read(DWT_CTRL), bench.read(FP_CTRL)]).toEqual([dwtCtrl, fpCtrl]);
  });
});
