import { readFileSync } from 'node:fs';
import path from 'node:path';
import { builtInBoard, Machine } from '../../boards';
import { SourceInspector } from '../../emulator/debugger/values/source-inspector';
import { type Firmware, parseFirmware } from '../../emulator/firmware';
import { CORTEX_M4F, isCxx, runTool } from '../../main/project/toolchain';
import { Zig } from '../../main/project/zig';
import { root, temporaryFolder } from '../support/folders';
import { toolPath } from '../support/tools';

const support = path.join(root, 'tests/support/mps2');
const COMMON = ['-g', '-ffunction-sections', '-fdata-sections', '-ffreestanding', '-fno-exceptions', '-I', support];
const LINKING = ['-T', path.join(support, 'link.ld'), '-o', 'firmware.elf'];

/** Builds files of `firmware/` for mps2-an386 with no library, and gives the path of the ELF. */
export async function build(compiler: 'gcc' | 'clang', flags: string[], names = ['main.c', 'shapes.cpp']) {
  const folder = temporaryFolder();
  const sources = [...names, 'start.c'].map((name) => path.join(import.meta.dirname, 'firmware', name));
  const zig = new Zig();
  const objects = sources.map((source) => `${path.parse(source).name}.o`);
  const commands =
    compiler === 'gcc'
      ? [
          {
            program: toolPath('gcc'),
            args: [...CORTEX_M4F, ...COMMON, ...flags, ...sources, '-nostdlib', '-Wl,--gc-sections', ...LINKING],
          },
        ]
      : [
          ...sources.map((source) =>
            zig.compile(source, [...COMMON, ...flags, ...(isCxx(source) ? ['-fno-rtti'] : [])]),
          ),
          zig.command('ld.lld', [...objects, '--gc-sections', '--nmagic', ...LINKING]),
        ];
  for (const command of commands) {
    const { succeeded, messages } = await runTool(command, folder);
    if (!succeeded) throw new Error(messages);
  }
  return path.join(folder, 'firmware.elf');
}

export const load = (elf: string) => parseFirmware(readFileSync(elf));

export function boot(firmware: Firmware) {
  const board = builtInBoard('mps2-an386');
  const machine = new Machine({ board, engine: 'interpreter', onConsole() {}, onWarning() {} });
  machine.load(firmware);
  const inspector = new SourceInspector(machine.processor.core, firmware);
  const stepUntil = (reached: () => boolean) => {
    for (let steps = 0; !reached(); steps++) {
      if (steps > 100_000) throw new Error('The firmware never got there');
      machine.step();
    }
  };
  const runTo = (name: string) => stepUntil(() => machine.processor.pc === firmware.symbols.named(name)?.address);
  return { machine, inspector, stepUntil, runTo };
}
