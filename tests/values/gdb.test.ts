import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import type { FrameChoice, SourceInspector } from '../../emulator/debugger/values/source-inspector';
import { attempt } from '../../emulator/debugger/values/value';
import { describeWith } from '../support/describe-with';
import { runProcess } from '../support/process';
import { toolPath } from '../support/tools';
import { boot, build, load } from './rig';

/** By expression. Null is optimised out. */
type Scalars = Record<string, string | null>;

interface Dump {
  stops: { pc: number; frames: { function: string; file: string; line: number; pc: number; values: Scalars }[] }[];
  globals: Scalars;
}

/** GDB starts QEMU itself, and talks to it through a pipe. */
async function askGdb(elf: string, stride: number): Promise<Dump> {
  const cwd = path.dirname(elf);
  const machine = '-machine mps2-an386 -display none -monitor none -serial none -nic none -S -gdb stdio';
  const before = [
    `set $stride = ${stride}`,
    'set trust-readonly-sections on',
    `target remote | "${toolPath('qemu')}" ${machine} -kernel firmware.elf`,
  ].flatMap((command) => ['-ex', command]);
  const args = [...before, '-x', path.join(import.meta.dirname, 'dump.py'), '-ex', 'kill'];
  const { stderr } = await runProcess(toolPath('gdb'), ['-nx', '-batch', elf, ...args], { cwd });
  expect(stderr).not.toContain('Traceback');
  return JSON.parse(readFileSync(path.join(cwd, 'dump.json'), 'utf8'));
}

function differences(inspector: SourceInspector, frame: FrameChoice, expected: Scalars) {
  const values = inspector.valuesIn(frame);
  return Object.entries(expected).flatMap(([expression, text]) => {
    const ours = attempt(
      () => values.evaluator.scalar(values.evaluator.operand(values.parse(expression))),
      ({ brief }) => (brief === 'optimised out' ? null : brief),
    );
    const theirs = text === null ? null : typeof ours === 'number' ? Number(text.replace('inf', 'Infinity')) : text;
    return Object.is(typeof ours === 'bigint' ? String(ours) : ours, theirs) ? [] : [{ expression, ours, theirs }];
  });
}

/** GDB spells a template's arguments in its own way, and makes up a class for a lambda. */
const plainName = (name = '') => name.replace(/<.*>|^.*::(?=operator\(\))/, '');

const summary = (frame: { function?: string; file?: string; line?: number; pc: number }) =>
  `${plainName(frame.function)} ${frame.file}:${frame.line} ${frame.pc}`;

/** With how many instructions pass between comparisons. Unoptimised code is long, and its locations never change. */
const BUILDS = [
  ['gcc', '-O0 -gdwarf-2', 4],
  ['gcc', '-O2 -gdwarf-5', 1],
  ['gcc', '-O2 -gdwarf-4 -flto', 2],
  ['clang', '-O0 -gdwarf-4', 4],
  ['clang', '-O2 -gdwarf-5', 1],
] as const;

type Difference = ReturnType<typeof differences>[number];

/** Where GDB 13 shows a wrong value. values.test.ts has the floats that are right. */
function isGdbsFault(
  { expression, ours, theirs }: Difference,
  frame: { isClangCaller: boolean; wasInterrupted: boolean },
) {
  const fillsMissingHalf = expression === 'sum' && ours === null && theirs === '3589934603';
  const trustsScratchRegister = frame.isClangCaller && ours === null;
  const missesLazyStacking = frame.wasInterrupted && typeof ours === 'number';
  // In main's loop, whose blocks LTO puts side by side: a node's corners[1].x, or outside that block 11² + 4².
  const missesBlock = expression === 'total' && theirs === null && ['3', '7', '137'].includes(String(ours));
  return missesBlock || fillsMissingHalf || trustsScratchRegister || missesLazyStacking;
}

describeWith(['gcc', 'qemu', 'gdb'], 'frames and values, against GDB on QEMU', () => {
  it.each(BUILDS)('agree all through a run from %s %s', async (compiler, flags, stride) => {
    const elf = await build(compiler, flags.split(' '));
    const { stops, globals } = await askGdb(elf, stride);
    const firmware = load(elf);
    const { machine, inspector, runTo } = boot(firmware);
    const { cpu } = machine.processor.core;
    runTo('main');
    const counts = { values: 0, excused: 0 };
    let inEpilogue = false;
    for (const { pc, frames } of stops) {
      // Entering or leaving an exception may be a step of its own here.
      for (let steps = 0; steps <= stride && cpu.pc !== pc; steps++) {
        const before = { sp: cpu.r[13], owner: firmware.symbols.containing(cpu.pc) };
        machine.step();
        inEpilogue = firmware.symbols.containing(cpu.pc) === before.owner && (inEpilogue || cpu.r[13] > before.sp);
      }
      expect(cpu.pc).toBe(pc);
      // Clang does not describe its epilogues, so GDB loses its way in them.
      if (compiler === 'clang' && inEpilogue) continue;

      // GDB stops at main, and leaves out the inlined calls that are just about to begin.
      const all = inspector.frames().slice(0, -1);
      let hidden = 0;
      while (all[hidden].inlined && all.length - hidden > frames.length) hidden++;
      const where = `at 0x${pc.toString(16)}`;
      expect(all.slice(hidden).map(summary), where).toEqual(frames.map(summary));

      frames.forEach(({ values }, index) => {
        const found = differences(inspector, hidden + index, values);
        const frame = {
          isClangCaller: compiler === 'clang' && all[hidden + index].pc !== pc,
          wasInterrupted: all[hidden + index].exception !== cpu.ipsr,
        };
        expect(
          found.filter((each) => !isGdbsFault(each, frame)),
          `${where} in frame ${index}`,
        ).toEqual([]);
        counts.values += Object.keys(values).length;
        counts.excused += found.length;
      });
    }
    expect(counts.values).toBeGreaterThan(400);
    expect(counts.excused).toBeLessThan(counts.values / 50);

    runTo('finished');
    expect(Object.keys(globals).length).toBeGreaterThan(30);
    expect(differences(inspector, 'globals', globals)).toEqual([]);
  });
});
