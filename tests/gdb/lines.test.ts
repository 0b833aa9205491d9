import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Random, SEED } from '../peers/instructions/random';
import { readFirmware, Rig } from '../session/rig';
import { describeWith } from '../support/describe-with';
import { buildWithGcc } from '../support/gcc';
import { buildWithSdk } from '../support/sdk';
import { runGdb, serve } from './clients';

const SOURCE = readFileSync(new URL('tour.c', import.meta.url), 'utf8');
const LINES = SOURCE.split('\n')
  .map((_, index) => index + 1)
  .slice(0, -1);
const LAST_LINE = SOURCE.split('\n').findIndex((text) => text.includes('spin(20000)')) + 1;
const MOST_STEPS = 100;
const COMMANDS = { into: 'step', over: 'next' } as const;

const compilers = {
  GCC: (optimization: string) => buildWithGcc({ 'main.c': SOURCE }, { optimization }),
  Clang: (optimization: string) => buildWithSdk(SOURCE, 'mps2-an386', [optimization]),
};

describeWith(['gcc', 'gdb'], 'Source lines', () => {
  it.each([
    ['GCC', '-O0'],
    ['GCC', '-O2'],
    ['Clang', '-O0'],
    ['Clang', '-O2'],
  ] as const)('have the breakpoints and steps that GDB finds, from %s %s', async (compiler, optimization) => {
    const elf = await compilers[compiler](optimization);
    const rig = new Rig(readFirmware(elf));
    const random = new Random(SEED);
    const start = rig.session.lines.pastPrologue(rig.addressOf('main'));
    rig.go({ kind: 'run-to', addresses: [start] });
    const steps = [];
    while (steps.length < MOST_STEPS && rig.line !== LAST_LINE) {
      const motion = random.pick(['into', 'into', 'over'] as const);
      rig.go(motion);
      // Where Clang needs no prologue, GDB breaks at a function's first line but steps in past it. We stop there.
      const { pc } = rig.cpu;
      const isBareEntry = rig.firmware.symbols.at(pc) && rig.session.lines.at(pc)?.endsPrologue;
      steps.push({
        command: isBareEntry ? `advance *${pc}` : COMMANDS[motion],
        end: `${rig.cpu.pc.toString(16)} ${rig.line}`,
      });
    }

    const server = await serve(elf, '--board', 'mps2-an386');
    const where = ['printf "\\n@%x ", $pc', 'frame'];
    const output = await runGdb(elf, server.port, [
      'tbreak main',
      'continue',
      ...steps.flatMap(({ command }) => [command, ...where]),
      ...LINES.flatMap((line) => [`break main.c:${line}`, `echo \\n=${line}\\n`, 'info breakpoints', 'delete']),
      'kill',
    ]);
    await server.finished;

    const theirSteps = [...output.matchAll(/^@(\w+) #0 .*:(\d+)$/gm)].map(([, pc, line]) => `${pc} ${line}`);
    expect(steps.length).toBeGreaterThan(50);
    expect(steps.map(({ command, end }) => `${command} ${end}`)).toEqual(
      theirSteps.map((end, index) => `${steps[index].command} ${end}`),
    );
    const theirPlaces = output.split(/^=\d+$/m).slice(1);
    const addressesIn = (text: string) => [...text.matchAll(/ y +(0x\w+)/g)].map(([, address]) => Number(address));
    expect(LINES.map((line) => `${line}: ${rig.place(line)?.addresses ?? []}`)).toEqual(
      theirPlaces.map((text, index) => `${LINES[index]}: ${[...new Set(addressesIn(text))]}`),
    );
  });
});
