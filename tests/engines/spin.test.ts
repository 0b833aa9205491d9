import { beforeAll, expect, it, vi } from 'vitest';
import { Machine, loadBoard } from '../../boards';
import { FunctionMap } from '../../emulator/profile/functions';
import { callTrees } from '../../emulator/profile/summary';
import { readFirmware } from '../processor/rig';
import { describeWith } from '../support/describe-with';
import { buildWithGcc, mps2LinkerScript } from '../support/gcc';

const source = `
  #include "mps2.h"
  #define FLASH_ACR REGISTER(0x40023C00)
  #define APB1ENR REGISTER(0x40023840)
  #define TIM2(offset) REGISTER(0x40000000 + offset)

  static volatile uint32_t ticks, rounds;
  void SysTick_Handler(void) { ticks++; }
  __attribute__((noipa)) static uint32_t now(void) { return ticks; }
  static void delay(uint32_t span) { for (uint32_t start = now(); now() - start < span;) {} }

  int main(void) {
    static const uint16_t modes[] = { 0, 5, 5 | 1 << 8, 5 | 7 << 8, 2 | 3 << 8 };
    APB1ENR = 1;
    TIM2(0x28) = 4999, TIM2(0x2c) = 40, TIM2(0x14) = 1, TIM2(0) = 1;
    SYST_RVR = 99990, SYST_CSR = 7;
    for (unsigned mode = 0; mode < sizeof modes / sizeof *modes; mode++) {
      FLASH_ACR = modes[mode];
      delay(20);
      for (int wrap = 0; wrap < 5; wrap++) while (!(SYST_CSR & 1 << 16)) {}
      for (int wrap = 0; wrap < 3; wrap++) for (TIM2(0x10) = 0; !(TIM2(0x10) & 1);) {}
      while (TIM2(0x24) != 30) {}
      /* This one leaves a mark on each round, so none may be skipped. */
      for (uint32_t start = now(); now() == start;) rounds++;
    }
    return rounds % 251;
  }`;

describeWith(['gcc'], 'firmware that only waits', () => {
  const linkerScript = mps2LinkerScript()
    .replace('0x00000000, LENGTH = 4M', '0x08000000, LENGTH = 256K')
    .replace('4M', '64K');
  let builds;
  beforeAll(async () => {
    const files = ['-O0', '-O2'].map((optimization) =>
      buildWithGcc({ 'main.c': source }, { optimization, linkerScript }),
    );
    builds = (await Promise.all(files)).map(readFirmware);
  });

  it.each([0, 1])(
    'ends in the state and profile that running every round gives, without running them (build %i)',
    (build) => {
      const run = ({ skips, profiles }) => {
        const board = loadBoard('nucleo-f401re');
        const machine = new Machine({ board, engine: 'jit', onConsole() {}, onWarning() {} });
        const { processor } = machine;
        machine.load(builds[build]);
        if (profiles) processor.setProfiling(new FunctionMap(builds[build].symbols));
        // A watched word that nothing uses is enough to have every round run.
        if (!skips) processor.core.traps.setWatchpoints([{ address: 0x2001_7000, length: 4, access: 'write' }]);
        const step = vi.spyOn(processor.interpreter, 'step');
        const stop = machine.run(1e8);
        const work = processor.translatedCycles + 3 * step.mock.calls.length;
        step.mockRestore();
        const profiler = processor.profile();
        const profile = profiler && {
          instructions: profiler.instructions,
          trees: callTrees(profiler),
          calls: profiler.functions.declared.map((owner) => profiler.tree.nodes.completedCalls(owner)),
        };
        return { stop, state: processor.state.save(), profile, share: work / processor.scheduler.now };
      };
      const whole = run({ skips: false, profiles: true });
      expect(whole.stop.reason).toBe('exit');
      expect(whole.share).toBeGreaterThan(0.9);
      for (const profiles of [false, true]) {
        const skipped = run({ skips: true, profiles });
        expect(skipped.stop).toEqual(whole.stop);
        expect(skipped.state).toEqual(whole.state);
        expect(skipped.profile).toEqual(profiles ? whole.profile : undefined);
        expect(skipped.share).toBeLessThan(0.25);
      }
    },
  );
});
