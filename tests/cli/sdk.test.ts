import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadBoard } from '../../boards';
import { LineTable } from '../../emulator/firmware';
import { readFirmware } from '../processor/rig';
import { runCli } from '../support/cli';
import { describeWith } from '../support/describe-with';
import { temporaryFolder } from '../support/folders';
import { runOnQemu } from '../support/qemu';
import { buildWithSdk } from '../support/sdk';

const HEADERS = ['assert', 'ctype', 'errno', 'math', 'setjmp', 'stddef', 'stdio', 'stdlib', 'string']
  .map((name) => `#include <${name}.h>\n`)
  .join('');
const withHeaders = (source: string) => `${HEADERS}#include "device.h"\n${source}`;

async function run(source: string, input?: string) {
  return runCli(['run', await buildWithSdk(withHeaders(source)), '--board', 'sandbox', '--max-time', '10s'], { input });
}

const LIBRARY_TOUR = withHeaders(`
  static jmp_buf escape;
  static volatile double two = 2;
  static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
  static void last(void) { puts("last"); }
  __attribute__((constructor)) static void first(void) { puts("first"); }

  int main(void) {
    atexit(last);
    printf("%.10f %.5f %.5f %g %lld\\n", sqrt(two), sinf(two), atan2f(two, two), pow(two, -20), -(1ll << 40));
    int numbers[] = {3, -1, 2};
    qsort(numbers, 3, sizeof(int), ascending);
    printf("%d %d %d %c %s\\n", numbers[0], numbers[1], numbers[2], toupper('x'), strstr(strdup("haystack"), "st"));
    strtol("99999999999", NULL, 10);
    printf("%d %d %g\\n", errno == ERANGE, fopen("file", "r") == NULL, strtod("1.5e3", NULL));
    int jumped = setjmp(escape);
    if (!jumped) longjmp(escape, 5);
    return jumped;
  }`);
const TOUR_RESULT = {
  status: 5,
  stdout: 'first\n1.4142135624 0.90930 0.78540 9.53674e-07 -1099511627776\n-1 2 3 X stack\n1 1 1500\nlast\n',
};

describe('the C library', () => {
  it.each([
    ['sandbox', '-O0'],
    ['mps2-an386', '-O2'],
  ])('works on %s at %s', async (board, optimization) => {
    const elf = await buildWithSdk(LIBRARY_TOUR, board, [optimization]);
    expect(await runCli(['run', elf, '--board', board])).toMatchObject({ ...TOUR_RESULT, stderr: '' });
  });

  describeWith(['qemu'], 'on QEMU', () => {
    it('works the same', async () => {
      expect(await runOnQemu(await buildWithSdk(LIBRARY_TOUR, 'mps2-an386'))).toMatchObject(TOUR_RESULT);
    });
  });

  it('reads the console', async () => {
    const source = 'int main(void) { int a; float b; scanf("%d %f", &a, &b); printf("%g", a * b); }';
    expect(await run(source, '6 1.5\r')).toMatchObject({ status: 0, stdout: '9' });
  });

  it('has a heap that keeps blocks apart, runs out politely, and joins what is freed', async () => {
    const source = `
      static unsigned char *volatile blocks[50];
      static size_t sizes[50];
      int main(void) {
        for (int i = 0; i < 5000; i++) {
          int slot = rand() % 50;
          size_t size = 1 + rand() % 900;
          if (i % 2) blocks[slot] = realloc(blocks[slot], size);
          for (size_t j = 0; j < sizes[slot] && j < size; j++) assert(blocks[slot][j] == slot);
          if (i % 2 == 0) free(blocks[slot]), blocks[slot] = aligned_alloc(64, size);
          assert(blocks[slot] && (size_t)blocks[slot] % (i % 2 ? 8 : 64) == 0);
          memset(blocks[slot], slot, sizes[slot] = size);
        }
        void *volatile large = malloc(100000);
        assert(!large);
        for (int slot = 0; slot < 50; slot++) free(blocks[slot]);
        assert((large = malloc(100000)));
        assert(!(large = malloc(-1)) && !(large = calloc(1 << 20, 1 << 20)));
      }`;
    expect(await run(source)).toMatchObject({ status: 0, stdout: '' });
  });

  it('explains a failed assertion', async () => {
    const { status, stdout } = await run('int main(void) { assert(1 + 1 == 3); }');
    expect(stdout).toMatch(/Assertion failed: 1 \+ 1 == 3/);
    expect(status).toBe(134);
  });
});

describe('the start-up code', () => {
  it('names an exception that has no handler', async () => {
    const outcome = await run('int main(void) { NVIC_EnableIRQ(IRQ12_IRQn); NVIC_SetPendingIRQ(IRQ12_IRQn); }');
    expect(outcome).toMatchObject({ status: 128 + 16 + 12, stdout: '\nException 28 has no handler\n' });
  });

  it('serves a board that has one RAM and no UART', async () => {
    const yaml = `format: 1
name: bare
core: { clock: 8MHz, irqs: 2, priorityBits: 3 }
memory:
  - { name: ram, kind: ram, base: 0, size: 64K }`;
    const board = loadBoard('bare.yaml', { read: () => Buffer.from(yaml), resolve: (_, name) => name });
    const source = 'int main(void) { for (int key; (key = getchar()) != EOF;) putchar(key + 1); }';
    const file = path.join(temporaryFolder({ 'bare.yaml': yaml }), 'bare.yaml');
    const outcome = await runCli(['run', await buildWithSdk(withHeaders(source), board), '--board', file], {
      input: 'HAL',
    });
    expect(outcome).toMatchObject({ status: 0, stdout: 'IBM' });
  });
});

describe('the headers', () => {
  const coreRegisters = {
    'SCB->SHP[11]': 'e000ed23',
    'SCB->CFSR': 'e000ed28',
    'SCB->CPACR': 'e000ed88',
    'NVIC->ICPR[0]': 'e000e280',
    'NVIC->IABR[0]': 'e000e300',
    'NVIC->IP[0]': 'e000e400',
    'NVIC->STIR': 'e000ef00',
    'SysTick->CALIB': 'e000e01c',
    'DWT->FOLDCNT': 'e0001018',
    'CoreDebug->DEMCR': 'e000edfc',
    'FPU->FPCCR': 'e000ef34',
  };
  const sandboxRegisters = {
    'LEDS->TOGGLE': '400b100c',
    'TIMER3->STATUS': '400b700c',
    'PWM->DUTY7': '400ba02c',
    'PWM->DUTY[7]': '400ba02c',
    'SEGMENTS->DECIMAL': '400bb014',
    'DISPLAY->PIXELS[1]': 'e0101002',
  };

  it("put registers where Arm's manual and the sandbox's do", async () => {
    const expected = { ...coreRegisters, ...sandboxRegisters };
    const prints = Object.keys(expected).map((name) => `printf("${name} %x\\n", (unsigned)&${name});`);
    const { stdout } = await run(`int main(void) { ${prints.join('\n')} }`);
    expect(
      Object.fromEntries(
        stdout
          .trim()
          .split('\n')
          .map((line) => line.split(' ')),
      ),
    ).toEqual(expected);
  });

  it('name fields and interrupts, and give the intrinsics', async () => {
    const { stdout } = await run(`int main(void) {
      printf("%x %d %d ", ADC_CTRL_CHANNEL_Msk, ADC_CTRL_CHANNEL_Pos, UART_TX_IRQn);
      NVIC_SetPriority(PendSV_IRQn, NVIC_EncodePriority(5, 2, 3));
      __set_BASEPRI(0x40);
      printf("%x %x %x %d", SCB->SHP[10], __get_BASEPRI(), __RBIT(1), __SSAT(300, 8));
    }`);
    expect(stdout).toBe('30 4 7 b0 40 80000000 127');
  });

  it("make an intrinsic part of its caller's line, even at -O0", async () => {
    const source = `#include "device.h"
      int main(void) {
        uint32_t own;
        __asm__ volatile("mov %0, sp" : "=r"(own));
        return __get_MSP() == own ? 7 : 1;
      }`;
    const elf = await buildWithSdk(source, 'sandbox', ['-O0']);
    expect(await runCli(['run', elf, '--board', 'sandbox', '--max-time', '1s'])).toMatchObject({ status: 7 });
    const firmware = readFirmware(elf);
    const { address, size } = firmware.symbols.named('main');
    const lines = new LineTable(firmware);
    const places = Array.from({ length: size / 2 }, (_, index) => lines.at(address + 2 * index)).filter(Boolean);
    expect(new Set(places.map(({ file }) => path.basename(file)))).toEqual(new Set(['main.c']));
  });
});

it("a failed build gives the compiler's diagnostics", async () => {
  await expect(buildWithSdk('int main(void) {\n  return missing;\n}')).rejects.toThrow(
    /main\.c:2:10: error: .*missing/,
  );
});
