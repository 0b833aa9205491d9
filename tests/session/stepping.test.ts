import { beforeAll, describe, expect, it } from 'vitest';
import type { Firmware } from '../../emulator/firmware';
import { Exception } from '../../emulator/system/exception-numbers';
import { describeWith } from '../support/describe-with';
import { buildWithGcc } from '../support/gcc';
import { firmwareSource, readFirmware, Rig } from './rig';

const SOURCE = firmwareSource('scenes.c');
const LABELS = SOURCE.split('\n').map((text) => /\/\/ @(\S+)/.exec(text)?.[1]);
const lineOf = (label: string) => LABELS.indexOf(label) + 1;

class Scene extends Rig {
  get label(): string | number | undefined {
    return LABELS[(this.line ?? 0) - 1] ?? this.line;
  }

  breakAt(label: string, condition?: () => boolean): void {
    this.session.setBreakpoints('window', [{ id: 1, ...this.place(lineOf(label))!, condition }]);
  }

  runTo(label: string): this {
    this.breakAt(label);
    expect(this.go('continue').reason).toBe('breakpoint');
    this.session.setBreakpoints('window', []);
    return this;
  }

  /** Where each of these motions ends. */
  walk(...motions: Parameters<Rig['go']>[0][]) {
    return motions.map((motion) => (this.go(motion), this.label));
  }
}

describeWith(['gcc'], 'Stepping', () => {
  describe.each(['-O0', '-O2'])('at %s', (optimization) => {
    let firmware: Firmware;
    beforeAll(async () => {
      const flags = ['-ffunction-sections', '-Wl,--gc-sections'];
      firmware = readFirmware(await buildWithGcc({ 'main.c': SOURCE }, { optimization, flags }));
    });
    const at = (label: string) => new Scene(firmware).runTo(label);

    it('goes over every kind of line and back again, in the states of a free run', () => {
      const scene = at('main-recursion');
      const labels = LABELS.filter((label) => label?.startsWith('main-'));
      const start = scene.cycles;
      expect(labels.slice(1).map(() => scene.walk('over')[0])).toEqual(labels.slice(1));
      expect(scene.word('ticks')).toBeGreaterThan(300);
      expect(scene.machine.processor.translatedCycles).toBeGreaterThan(scene.cycles / 2);

      const free = new Rig(firmware);
      free.machine.run(scene.cycles);
      expect(scene.differencesFrom(free)).toEqual([]);

      expect(labels.slice(1).map(() => scene.walk('back-line')[0])).toEqual(labels.slice(0, -1).reverse());
      expect(scene.cycles).toBe(start);
    });

    it('keeps to its own call of a recursion, in both directions', () => {
      const scene = at('recursion-call');
      expect(scene.walk('over')).toEqual(['recursion-after']);
      const sp = scene.cpu.msp;
      expect(scene.word('sink')).toBe(3);
      expect(scene.walk('back-line', 'into')).toEqual(['recursion-call', expect.anything()]);
      scene.runTo('recursion-call').go('out');
      expect([scene.cpu.r[0], scene.cpu.msp]).toEqual([4, sp]);
    });

    it('enters a tail call, or goes over it to the caller', () => {
      expect(at('tail-call').walk('into')).toEqual(['tail-callee']);
      const scene = at('tail-call');
      while (scene.label !== 'main-before-inlined') expect(scene.walk('over')).not.toEqual(['tail-callee']);
      expect(scene.word('sink')).toBe(4);
    });

    it('treats an inlined call as a call, and breaks in each copy', () => {
      const scene = at('main-inlined');
      expect(scene.walk('into', 'over', 'out')).toEqual(['inlined-first', 'inlined-second', 'main-inlined-again']);
      expect(scene.place(lineOf('inlined-second'))?.addresses).toHaveLength(2);
    });

    it('does not enter code without lines, and leaves it from inside', () => {
      const scene = at('main-no-lines');
      expect(scene.walk('into', 'back-line')).toEqual(['main-sleep', 'main-no-lines']);
      scene.go({ kind: 'run-to', addresses: [scene.addressOf('no_lines') + 4] });
      expect(scene.walk('over')).toEqual(['main-sleep']);
    });

    it('runs a loop on one line as translated code', () => {
      const scene = at('one-line-loop');
      expect(scene.walk('into')).toEqual(['after-loop']);
      expect(scene.machine.processor.translatedCycles).toBeGreaterThan(scene.cycles / 2);
      expect(scene.walk('back-line')).toEqual(['one-line-loop']);
      expect(scene.word('history', 1)).toBe(0);
    });

    it('steps by instruction past interrupts, and back along the same path', () => {
      const scene = at('one-line-loop');
      const ticks = scene.word('ticks')!;
      const registers = () => [scene.cpu.pc, scene.cpu.xpsr, ...scene.cpu.r];
      const path = [];
      for (; scene.word('ticks')! < ticks + 2; scene.go('instruction')) path.push(registers());
      expect(path.filter(([, xpsr]) => xpsr & 0x1ff)).toEqual([]);
      for (const expected of path.reverse().slice(0, 8))
        expect((scene.go('back-instruction'), registers())).toEqual(expected);
    });

    it('hits a breakpoint in a handler during a step, and steps out to what was interrupted', () => {
      const scene = at('main-slow');
      scene.breakAt('handler-first');
      expect(scene.go('over')).toMatchObject({ reason: 'breakpoint', hits: [{ owner: 'window', id: 1 }] });
      expect(scene.cpu.ipsr).toBe(Exception.SysTick);
      const ticks = scene.word('ticks')!;
      expect(scene.walk('over')).toEqual(['handler-second']);
      expect(scene.go('out').reason).toBe('arrived');
      expect([scene.cpu.ipsr, scene.word('ticks')]).toEqual([0, ticks + 1]);
      scene.go('back-instruction');
      expect(scene.cpu.ipsr).toBe(Exception.SysTick);
    });

    it('stays with its task while a kernel switches to another in the same code', () => {
      const scene = at('task-call');
      const sp = scene.cpu.psp;
      const id = sp - scene.addressOf('stacks') > 1024 ? 1 : 0;
      const trail = () => [scene.label, scene.cpu.psp, scene.word('rounds', id)];
      for (let round = 0; round < 4; round++) {
        do scene.go('over');
        while (scene.label !== 'task-after');
        expect(trail()).toEqual(['task-after', sp, round]);
      }
      expect(scene.word('rounds', 1 - id)).toBeGreaterThan(1);
      scene.go('back-line');
      expect(trail()).toEqual(['task-call', sp, 3]);
    });

    it('ends a step in the handler of a fault, and steps back to its cause', () => {
      const scene = at('main-tasks');
      scene.go('over');
      expect(scene.cpu.ipsr).toBe(Exception.HardFault);
      expect(scene.walk('back-instruction')).toEqual(['fault']);
      expect(scene.machine.processor.bus.peek(scene.cpu.pc, 2)).toBe(0xde00);
      scene.go('instruction');
      expect(scene.cpu.pc).toBe(scene.addressOf('Default_Handler'));
    });

    it('asks conditions in both directions, and puts no breakpoint in a discarded function', () => {
      const scene = at('main-recursion');
      scene.breakAt('handler-first', () => scene.word('ticks')! % 100 === 50);
      const ticksAfter = (...motions: ('continue' | 'back-continue')[]) =>
        motions.map((motion) => (scene.go(motion), scene.word('ticks')));
      expect(ticksAfter('continue', 'continue', 'continue', 'back-continue', 'continue')).toEqual([
        50, 150, 250, 150, 250,
      ]);
      expect(scene.place(lineOf('discarded'))?.line).toBeGreaterThanOrEqual(lineOf('handler-first') - 1);
    });
  });
});
