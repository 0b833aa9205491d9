import { expect, it } from 'vitest';
import { inspectCore, inspectFpu, inspectNvic } from '../../emulator/debugger/inspect';
import { disassemble } from '../../emulator/debugger/listing';
import type { Rig } from './rig';
import { Address, describeScenes } from './scenes';

const IRQ0 = 16;
const viewOf = (rig: Rig, number: number) => inspectNvic(rig.processor).exceptions.find((e) => e.number === number);

describeScenes('The views', (stage) => {
  it('show a handler, its stack and the reserved FP frame', () => {
    const rig = stage('with_floats');
    rig.setRegister(0, 0xbf80_0000);
    rig.runFor(100);
    expect(inspectFpu(rig.processor)).toMatchObject({ enabled: true, contextActive: true, lazySavePending: false });
    rig.pulse(1);
    rig.stepTo('irq1');
    const frame = 0x2040_0000 - 0x68;
    const core = inspectCore(rig.processor);
    expect(core).toMatchObject({ mode: 'handler', privileged: true, sleeping: false, msp: frame });
    expect([...core.r.slice(13), core.xpsr & 0x1ff]).toEqual([frame, 0xffff_ffe9, rig.addressOf('irq1'), IRQ0 + 1]);
    const fpu = inspectFpu(rig.processor);
    expect(fpu).toMatchObject({ contextActive: false, lazySavePending: true, reservedFrame: frame + 0x20 });
    expect(fpu.s[0]).toBe(0xbf80_0000);
  });

  it('show nesting, and why each pending exception waits', () => {
    const rig = stage('busy');
    rig.write(Address.IPR, 0x4060_8020);
    rig.pulse(1);
    rig.stepTo('irq1');
    [0, 2, 3].forEach((irq) => rig.pulse(irq));
    rig.processor.edit({ kind: 'exception-enabled', number: IRQ0 + 3, enabled: false });
    rig.processor.scheduler.catchUp();
    expect([0, 2, 3].map((irq) => viewOf(rig, IRQ0 + irq)?.waiting)).toEqual([
      { kind: 'next' },
      { kind: 'outranked', by: IRQ0 },
      { kind: 'disabled' },
    ]);
    rig.stepTo('irq0');
    expect(inspectNvic(rig.processor).nesting).toEqual([IRQ0 + 1, IRQ0]);
    expect(viewOf(rig, IRQ0 + 2)?.waiting).toEqual({ kind: 'active', by: IRQ0 });
    expect(viewOf(rig, IRQ0)).toMatchObject({ active: true, entries: 1, handler: rig.addressOf('irq0') });
  });

  it('name the mask that holds an exception off', () => {
    const rig = stage('masked_spin');
    rig.pulse(0, rig.now + 50);
    rig.runFor(100);
    expect(inspectNvic(rig.processor).mask).toEqual({ register: 'FAULTMASK', priority: -1 });
    expect(viewOf(rig, IRQ0)?.waiting).toEqual({ kind: 'faultmask' });
  });

  it('split a priority by PRIGROUP, counting only the bits that exist', () => {
    const rig = stage('spin', { core: { priorityBits: 4 } });
    rig.write(Address.AIRCR, 0x05fa_0500);
    rig.processor.edit({ kind: 'exception-priority', number: IRQ0, priority: 0xbf });
    expect(viewOf(rig, IRQ0)).toMatchObject({ priority: 0xb0, group: 2, subPriority: 3 });
    const numbers = inspectNvic(rig.processor).exceptions.map(({ number }) => number);
    expect([numbers[0], numbers[1], numbers.at(-1)]).toEqual([2, 3, IRQ0]);
  });

  it('refuse edits that firmware could not make', () => {
    const rig = stage('spin');
    const before = rig.processor.state.save();
    rig.processor.edit({ kind: 'exception-pending', number: 3, pending: true });
    rig.processor.edit({ kind: 'exception-enabled', number: 2, enabled: false });
    rig.processor.edit({ kind: 'exception-priority', number: 3, priority: 0 });
    rig.processor.edit({ kind: 'exception-pending', number: IRQ0 + 32, pending: true });
    rig.setRegister(16, 1);
    expect(rig.processor.state.save()).toEqual(before);
  });

  it('disassemble through an IT block, and stop where memory ends', () => {
    const rig = stage('spin');
    const lines = disassemble(rig.processor, rig.addressOf('load_in_it_at') - 2, 3);
    expect(lines.map(({ mnemonic }) => mnemonic.replace(/\.w$|ia/, ''))).toEqual(['it', 'ldmeq', 'add']);
    expect(disassemble(rig.processor, 0x6800_0ffc, 10)).toHaveLength(2);
    expect(disassemble(rig.processor, Address.SYST_CSR, 10)).toEqual([]);
  });

  it('change nothing, not even COUNTFLAG', () => {
    const rig = stage('with_floats');
    rig.write(Address.SYST_RVR, 99);
    rig.write(Address.SYST_CSR, 5);
    rig.runFor(1000);
    const before = rig.processor.state.save();
    for (const view of [inspectCore, inspectNvic, inspectFpu]) view(rig.processor);
    for (let address = 0xe000_0000; address < 0xe000_f000; address += 4) rig.read(address);
    expect(rig.read(Address.SYST_CSR)).toBe(0x1_0005);
    expect(rig.processor.state.save()).toEqual(before);
  });
});
