import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli';
import { describeWith } from '../support/describe-with';
import { root, temporaryFolder } from '../support/folders';
import { buildFolder, projectFolder } from '../support/project';

const TOUR_OUTPUT = [
  '+1 1.4142 7.389 1099511627776 26 1500',
  '2.0 s, time 2, 1',
  'Thu 29 Feb 2024 12:00 1709208000',
  '16a2c48 80563412 34128056 ffff8056 80123456 3 20 ffffff80 ff 7fffffff 80000000 12345697 2468acff 12345686 7f007f 12345681',
  '+1.5 +2 2.25 8 0 -1.5 -2 -1 ',
].join('\n');

const MAIN = 'int main(void) { return 0; }\n';

function behavesWith(toolchain: string, boards: readonly string[]): void {
  const project = (files: Record<string, string | Uint8Array>, more = '') =>
    projectFolder(files, `toolchain: ${toolchain}\n${more}`);
  const run = (folder: string, ...args: string[]) => runCli(['run', folder, '--max-time', '5s', ...args]);

  it.each(boards)('runs C, C++ and assembly on %s', async (board) => {
    const folder = project({});
    cpSync(path.join(root, 'tests/projects/tour'), folder, { recursive: true });
    expect(await run(folder, '--board', board)).toMatchObject({ status: 42, stdout: TOUR_OUTPUT, stderr: '' });
  });

  it('builds sources that Windows saved, and blames the originals', async () => {
    const wide = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const folder = project({
      'main.c':
        '#include "lib/word.h"\n#include "extra.def"\nextern int two;\nint main(void) { return sizeof WORD + two + EXTRA; }\n',
      'extra.def': '#define EXTRA 10\n',
      'lib/word.h': wide('#define WORD "é"\n#warning wide\n'),
      'two.s': '\ufeff.data\r\n.align 2\r\n.global two\r\ntwo: .word 2\r\n',
    });
    const { status, stderr } = await run(folder);
    expect(stderr).toContain(`${path.join(folder, 'lib', 'word.h')}:2:2: warning`);
    expect(status).toBe(3 + 2 + 10);
  });

  it('reads the console, and explains a failed assertion', async () => {
    const source = `#include <assert.h>\n#include <stdio.h>\nint main(void) { int n; scanf("%d", &n); assert(n != 7); }`;
    const outcome = await runCli(['run', project({ 'main.c': source })], { input: '7\n' });
    expect(outcome).toMatchObject({ status: 134, stdout: expect.stringMatching(/n != 7.*[("]main\.c/) });
  });

  it('gives each mistake a file, a line and a column', async () => {
    const cwd = project({
      'main.c': `#include "a.h"\n${MAIN}`,
      'a.h': '\nint a = missing;\n',
      'b.s': 'nop\nnope r0\n',
    });
    const { status, stdout, stderr } = await runCli(['build'], { cwd });
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr.match(/^\S.*?(error|failed)/gm)).toEqual([
      'b.s:2:1: error',
      'a.h:2:9: error',
      'tailchain: the build failed',
    ]);
  });

  it("places the linker's errors too", async () => {
    const folder = project({ 'main.c': 'int absent(void);\nint main(void) {\n  return absent();\n}\n' });
    const place = { file: path.join(folder, 'main.c'), line: 3, column: 1 };
    await expect(buildFolder(folder)).rejects.toMatchObject({
      diagnostics: [{ severity: 'error', place, message: expect.stringMatching(/undefined.*absent/) }],
    });
    writeFileSync(place.file, 'volatile char large[200000];\nint main(void) { return large[0]; }');
    await expect(buildFolder(folder)).rejects.toThrow(/error: .*will not fit in region .RAM/);
  });

  it('compiles again only what a change reaches, and remembers warnings', async () => {
    const folder = project(
      {
        'main.c': '#include "outer.h"\nint main(void) { int unused; return VALUE; }\n',
        'other.c': 'int other;\n',
        'data.s': '.data\n.incbin "data.bin"\n',
        'data.bin': 'a',
        'outer.h': '#include "inner é.h"\n',
        'lib/inner é.h': '#define VALUE 1\n',
      },
      'includes: lib\n',
    );
    const after = async (name: string, text: string) => {
      writeFileSync(path.join(folder, name), text);
      const { compiled, warnings } = await buildFolder(folder);
      expect(warnings).toMatchObject([{ severity: 'warning', place: { line: 2, column: 22 } }]);
      return compiled.map((file) => path.basename(file));
    };
    expect(await after('notes.txt', '')).toContain('startup.c');
    expect(await after('data.bin', 'b')).toEqual(['data.s']);
    expect(await after('lib/inner é.h', '#define VALUE 2\n')).toEqual(['data.s', 'main.c']);
    expect(await after('inner é.h', '#define VALUE 3\n')).toEqual(['data.s', 'main.c']);
    const settings = readFileSync(path.join(folder, 'tailchain.yaml'), 'utf8');
    expect(await after('tailchain.yaml', `${settings}optimisation: 0`)).toEqual(['data.s', 'main.c', 'other.c']);
    expect(await run(folder)).toMatchObject({ status: 3, stdout: '' });
  });

  it('takes a program with its own start-up code and linker script', async () => {
    const files = {
      'start.S': `.syntax unified
        .word 0x20001000, Reset_Handler
        .global Reset_Handler
        .thumb_func
        Reset_Handler: movs r0, #0x20; adr r1, request; bkpt 0xab
        .align 2
        request: .word 0x20026, STATUS\n`,
      'ld/own.ld': 'ENTRY(Reset_Handler)\nINCLUDE status.ld\nSECTIONS { .text 0 : { *(.text*) } }\n',
      'ld/status.ld': 'STATUS = 9;\n',
    };
    expect(await run(project(files, 'linkerScript: ld/own.ld'))).toMatchObject({ status: 9, stderr: '' });
  });
}

describe('the bundled toolchain', () => {
  behavesWith('bundled', ['mps2-an386', 'stm32f4-discovery']);

  it("has libc++'s containers and algorithms", async () => {
    const source = `#include <algorithm>
      #include <cstdio>
      #include <new>
      #include <string>
      #include <vector>
      #include "device.h"
      int main() {
        std::vector<int> numbers{3, 1, 2};
        std::sort(numbers.begin(), numbers.end());
        std::string text = "a string that is too long to be kept inline:";
        for (int number : numbers) text += std::to_string(number);
        char *volatile too_much = new (std::nothrow) char[1 << 20];
        std::printf("%s %d ", text.c_str(), too_much == nullptr);
        return numbers.at(3);
      }`;
    expect(await runCli(['run', projectFolder({ 'main.cpp': source })])).toMatchObject({
      status: 134,
      stdout: expect.stringMatching(/^a string .*:123 1 .*out_of_range/),
      stderr: '',
    });
  });
});

describeWith(['gcc'], 'GCC with newlib', () => behavesWith('gcc', ['sandbox', 'nucleo-f401re']));

it('says so when GCC is chosen and missing', async () => {
  const folder = projectFolder({ 'main.c': MAIN }, 'toolchain: gcc');
  expect(await runCli(['build', folder], { env: { PATH: temporaryFolder() } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('arm-none-eabi-gcc is not on the PATH'),
  });
});

it("takes STM32 code that is spelled as for ST's headers", async () => {
  const expected = {
    '&GPIOA->AFR[1]': 0x40020024,
    '&SYSCFG->EXTICR[3]': 0x40013814,
    '&DMA2_Stream3->M0AR': 0x40026464,
    'GPIO_MODER_MODE5_0 | GPIO_MODER_MODER6_1': 0x2400,
    'GPIO_ODR_OD5 | GPIO_IDR_ID13': 0x2020,
    GPIO_AFRH_AFSEL9_2: 0x40,
    'DMA_SxCR_MINC | DMA_SxCR_DIR_0': 0x440,
    'RCC_CFGR_SWS_PLL | RCC_CFGR_PPRE1_DIV4 | RCC_CFGR_HPRE_DIV64': 0x14c8,
    'RCC_PLLCFGR_PLLSRC_HSE | FLASH_ACR_LATENCY_5WS': 0x400005,
  };
  const prints = Object.keys(expected).map((expression) => `printf("%u ", (unsigned)(${expression}));`);
  const source = `#include <stdio.h>\n#include "device.h"\nint main(void) { ${prints.join('\n')} }`;
  const outcome = await runCli(['run', projectFolder({ 'main.c': source }), '--board', 'nucleo-f411re']);
  expect(outcome).toMatchObject({ stdout: `${Object.values(expected).join(' ')} `, stderr: '' });
});

it("works out SystemCoreClock from an STM32's clock tree", async () => {
  const source = `#include <stdio.h>
    #include "device.h"
    int main() {
      RCC->CR |= RCC_CR_HSEON;
      RCC->PLLCFGR = RCC_PLLCFGR_PLLSRC_HSE | 8 | 336 << RCC_PLLCFGR_PLLN_Pos | RCC_PLLCFGR_PLLP_0 | RCC_PLLCFGR_PLLQ_3;
      while (!(RCC->CR & RCC_CR_HSERDY)) {}
      RCC->CR |= RCC_CR_PLLON;
      while (!(RCC->CR & RCC_CR_PLLRDY)) {}
      RCC->CFGR = RCC_CFGR_SW_PLL | RCC_CFGR_HPRE_DIV4;
      while ((RCC->CFGR & RCC_CFGR_SWS) != RCC_CFGR_SWS_PLL) {}
      SystemCoreClockUpdate();
      printf("%u", SystemCoreClock);
    }`;
  const outcome = await runCli(['run', projectFolder({ 'main.cpp': source }), '--board', 'stm32f4-discovery']);
  expect(outcome).toMatchObject({ stdout: '21000000', stderr: '' });
});
