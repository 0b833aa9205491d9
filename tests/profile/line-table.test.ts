import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { LineTable, parseFirmware } from '../../emulator/firmware';
import { Random, SEED } from '../peers/instructions/random';
import { describeWith } from '../support/describe-with';
import { buildWithGcc } from '../support/gcc';
import { runProcess } from '../support/process';
import { buildWithSdk, examplePath } from '../support/sdk';
import { toolPath } from '../support/tools';

const CALLS = readFileSync(new URL('calls.c', import.meta.url), 'utf8');
const SORTING = `
  #include <stdio.h>
  #include <stdlib.h>
  static inline int sign(int value) { return (value > 0) - (value < 0); }
  static int compare(const void *a, const void *b) { return sign(*(const int *)a - *(const int *)b); }
  int discarded_by_the_linker(int value) {
    for (int i = 0; i < value; i++) printf("%d %d %d\\n", i, sign(value - 3), rand());
    return value;
  }
  int main(void) {
    int values[8];
    for (int i = 0; i < 8; i++) values[i] = rand();
    qsort(values, 8, sizeof values[0], compare);
    return values[0];
  }`;

/** Each halfword of the named functions, as `file:line` with the file's whole path. */
async function expectLinesOfAddr2line(elf: string, functions: string[]): Promise<void> {
  const firmware = parseFirmware(readFileSync(elf));
  const table = new LineTable(firmware);
  const addresses = functions.flatMap((name) => {
    const { address, size } = firmware.symbols.named(name)!;
    return Array.from({ length: size / 2 }, (_, index) => address + 2 * index);
  });
  const { stdout } = await runProcess(toolPath('addr2line'), [
    '-e',
    elf,
    ...addresses.map((each) => each.toString(16)),
  ]);
  const theirs = stdout
    .trim()
    .split('\n')
    .map((line) => line.replace(/ \(.*/, '').replace(/.*:[0?]$/, 'none'));
  const ours = addresses.map((address) => table.at(address)).map((at) => (at ? `${at.file}:${at.line}` : 'none'));
  expect(table.warning).toBeUndefined();
  expect(new Set(ours).size).toBeGreaterThan(3);
  expect(ours).toEqual(theirs);
}

describeWith(['gcc', 'addr2line'], 'source lines equal those of addr2line', () => {
  for (const version of [2, 3, 4, 5]) {
    it.each(['-O0', '-O2'])(`from GCC %s, DWARF ${version}`, async (optimization) => {
      const elf = await buildWithGcc({ 'calls.c': CALLS }, { optimization, flags: [`-gdwarf-${version}`] });
      await expectLinesOfAddr2line(elf, ['outer', 'fibonacci', 'catcher', 'Reset_Handler', 'main']);
    });

    it(`from Clang, DWARF ${version}`, async () => {
      const elf = await buildWithSdk(SORTING, 'sandbox', [`-gdwarf-${version}`]);
      await expectLinesOfAddr2line(elf, ['main', 'compare']);
    });
  }

  it('gives no line to the vector table, over which a linker leaves discarded code', async () => {
    const flags = ['-ffunction-sections', '-Wl,--gc-sections'];
    const firmware = parseFirmware(readFileSync(await buildWithGcc({ 'main.c': SORTING }, { flags })));
    expect(firmware.symbols.named('discarded_by_the_linker')).toBeUndefined();
    const table = new LineTable(firmware);
    expect([table.at(0), table.at(16)]).toEqual([undefined, undefined]);
    expect(table.at(firmware.symbols.named('main')!.address)?.line).toBe(10);
  });
});

describe('a damaged line table', () => {
  it('costs a warning and no more', () => {
    const random = new Random(SEED);
    const firmware = parseFirmware(readFileSync(examplePath('welcome')));
    const { bytes } = firmware.debugSections.get('.debug_line')!;
    const intact = Uint8Array.from(bytes);
    const warnings = Array.from({ length: 200 }, () => {
      bytes.set(intact);
      for (let hits = 0; hits < 20; hits++)
        bytes[random.below(random.pick([64, bytes.length]))] = random.pick([0, 0xff, random.word()]);
      return new LineTable(firmware).warning;
    }).filter((warning) => warning !== undefined);
    expect(warnings.length).toBeGreaterThan(50);
    for (const warning of warnings) expect(warning).toMatch(/^The debug information is damaged: .*no source lines$/);
  });
});
