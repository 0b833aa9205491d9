import { expect, it } from 'vitest';
import { ENGINES, readFirmware, Rig } from '../processor/rig';
import { describeWith } from '../support/describe-with';
import { buildWithGcc } from '../support/gcc';

const MEMORIES = [
  { name: 'code', kind: 'flash', base: 0, size: 0x10_0000 },
  { name: 'data', kind: 'ram', base: 0x2000_0000, size: 0x40_0000 },
];

const build = async (source: string) =>
  readFirmware(await buildWithGcc({ 'main.c': `#include <stdio.h>\n#include "mps2.h"\n${source}` }));

/** Runs to the end on each engine, and gives the interpreter's rig once the others have been seen to agree with it. */
function runAlike(firmware, prepare = (_: Rig) => {}): Rig {
  const [reference, ...translated] = ENGINES.map((engine) => {
    const rig = new Rig(firmware, engine, { memories: MEMORIES });
    prepare(rig);
    expect(rig.processor.run(1e8), engine.name).toEqual({ reason: 'exit', exitCode: 0 });
    return rig;
  });
  const outcome = ({ output, processor }: Rig) => {
    const { instructionCache, dataCache } = processor.core.flash;
    return { output, counters: processor.counters(), lines: [instructionCache.save(), dataCache.save()] };
  };
  for (const rig of translated) {
    expect(outcome(rig)).toEqual(outcome(reference));
    expect(rig.processor.translatedCycles / rig.processor.scheduler.now).toBeGreaterThan(0.5);
  }
  return reference;
}

/** `loop` works on a, b and kept. */
async function expectLittleRepeated(loop: string): Promise<void> {
  const firmware = await build(`
    static uint32_t kept[8];
    int main(void) {
      uint32_t a = 1, b = 2;
      ${loop}
      printf("%lx", a + kept[b % 8]);
      return 0;
    }`);
  runAlike(firmware);
  const { processor } = new Rig(firmware, ENGINES[2]);
  processor.run(1e8);
  let decoded = 0;
  processor.core.code.forEachSite(() => decoded++);
  const translated = processor.engine.translations.bySlot.reduce((sum, region) => sum + (region?.size ?? 0), 0);
  expect(translated).toBeLessThan(2 * decoded);
}

describeWith(['gcc'], "translated code's short cuts", () => {
  it('keep the flash caches in order while their stamps are renumbered', async () => {
    const firmware = await build(`
      #include <math.h>
      int main(void) {
        double sum = 0;
        for (int i = 1; i < 1500; i++) sum += sin(i * 0.01) / sqrt(i + 0.5);
        printf("%.9f", sum);
        return 0;
      }`);
    const access = { waitStates: 5, prefetch: true, instructionCache: true, dataCache: true };
    const { processor } = runAlike(firmware, ({ processor }) => processor.setFlashAccess('code', access));
    expect(processor.scheduler.now).toBeGreaterThan(2 ** 22);
    expect(processor.core.flash.instructionCache.save()).toHaveLength(64);
  });

  it('round and flag results around the smallest normal float', async () => {
    const firmware = await build(`
      static uint32_t state = 1, hash, underflows;
      static uint32_t next(void) { return state = state * 1664525u + 1013904223u; }
      /* With few bits or many, so that some results are exact, and some just below a power of two. */
      static uint32_t near(int exponent) {
        uint32_t fraction = next() >> 9, kept = ~0u << (next() >> 16) % 24;
        return (next() & 1u << 31) | (exponent + (next() >> 30)) << 23 | (next() >> 30 ? fraction & kept : 0x7fffff);
      }
      #define TRY(op, d, n, m) do { \\
          uint32_t result = d, status = next() >> 29 ? 0 : 1 << 24; \\
          __asm volatile("vmov s0, %0; vmov s1, %2; vmov s2, %3; vmsr fpscr, %1;" op "; vmrs %1, fpscr; vmov %0, s0" \\
                         : "+r"(result), "+r"(status) : "r"(n), "r"(m) : "s0", "s1", "s2"); \\
          hash = (hash * 33 + result) * 33 + status, underflows += status >> 3 & 1; \\
        } while (0)
      int main(void) {
        for (int i = 0; i < 2000; i++) {
          int small = 62 - i % 16;
          TRY("vmul.f32 s0, s1, s2", 0, near(small), near(62));
          TRY("vmul.f32 s0, s1, s2", 0, near(0), near(125));
          TRY("vmla.f32 s0, s1, s2", near(0), near(small), near(62));
          TRY("vfma.f32 s0, s1, s2", near(0), near(small), near(62));
          TRY("vfma.f32 s0, s1, s2", near(0), near(0), near(125));
          TRY("vadd.f32 s0, s1, s2", 0, near(0), near(0));
          TRY("vdiv.f32 s0, s1, s2", 0, near(0), near(125));
          TRY("vabs.f32 s1, s1; vsqrt.f32 s0, s1", 0, near(0), 0);
          TRY("vcmp.f32 s1, s2", 0, near(0), near(0));
          TRY("vcvt.s32.f32 s0, s1", 0, near(0), 0);
        }
        printf("%lu %lx", underflows, hash);
        return 0;
      }`);
    expect(Number.parseInt(runAlike(firmware).output)).toBeGreaterThan(2000);
  });

  it("fault at a system register once privilege has gone, and at one that the MPU's change hides", async () => {
    const firmware = await build(`
      #define CFSR REGISTER(0xE000ED28)
      static volatile uint32_t faults, causes;
      static uint32_t word[8] __attribute__((aligned(32)));
      __attribute__((used)) static void skip(uint32_t *frame) {
        frame[6] += 4, faults++, causes |= CFSR, CFSR = CFSR;
      }
      __attribute__((naked)) void HardFault_Handler(void) { __asm("mov r0, sp; b skip"); }
      void SVC_Handler(void) { __asm volatile("msr control, %0" ::"r"(0)); }
      __attribute__((noipa)) static void touch(void) {
        for (int i = 0; i < 50; i++)
          __asm volatile("ldr.w r3, [%0]; strb.w %1, [%2]" ::"r"(&SYST_CVR), "r"(i), "r"(NVIC_IPR) : "r3");
      }
      int main(void) {
        for (int round = 0; round < 200; round++) touch();
        __asm volatile("msr control, %0; isb" ::"r"(1));
        touch();
        __asm volatile("svc 0");
        printf("%lu %lx, ", faults, causes);

        faults = causes = 0;
        REGISTER(0xE000ED9C) = (uint32_t)word | 0x10;
        REGISTER(0xE000ED94) = 5;
        for (int round = 0; round < 4000; round++) {
          uint32_t attributes = (round % 1000 == 999 ? 0 : 3 << 24) | 4 << 1 | 1;
          __asm volatile("ldr.w r3, [%0]; str %1, [%2]; ldr.w r3, [%0]; str %3, [%2]"
                         ::"r"(word), "r"(attributes), "r"(0xE000EDA0), "r"(attributes | 3 << 24) : "r3");
        }
        printf("%lu %lx", faults, causes);
        return 0;
      }`);
    // PRECISERR with BFARVALID for both accesses of 50 rounds, then DACCVIOL with MMARVALID.
    expect(runAlike(firmware).output).toBe('100 8200, 4 82');
  });

  it('translate a long function with side paths about once', async () => {
    const statements = Array.from(
      { length: 400 },
      (_, n) =>
        `a = a * ${2 * n + 3} + b; if (__builtin_expect(a >> ${20 + (n % 9)} & 1, ${n % 2})) kept[a % 8] = b ^ ${n}; else b += kept[b % 8];`,
    );
    await expectLittleRepeated(`for (int i = 0; i < 300; i++) { ${statements.join('\n')} }`);
  });

  it('translate each case of a long switch about once', async () => {
    const cases = Array.from(
      { length: 200 },
      (_, n) => `case ${n}: a = a * ${2 * n + 3} + b; b ^= a >> ${1 + (n % 20)}; kept[${n % 8}] += a ^ ${n}; break;`,
    );
    await expectLittleRepeated(`for (uint32_t i = 0; i < 20000; i++) switch (i * 7 % 200) { ${cases.join('\n')} }`);
  });
});
