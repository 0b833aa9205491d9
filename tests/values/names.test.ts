import { beforeAll, describe, expect, it } from 'vitest';
import { functionEntries } from '../../emulator/debugger/session/function-entries';
import type { Firmware } from '../../emulator/firmware';
import { describeWith } from '../support/describe-with';
import { boot, build, load } from './rig';

function namesFrom(compiler: 'gcc' | 'clang') {
  let firmware: Firmware;
  beforeAll(async () => void (firmware = load(await build(compiler, ['-O2'], ['names.cpp']))));

  it.each([
    ['start', ['motor::Driver::start', 'motor::Driver::start', 'start']],
    ['Driver::start', ['motor::Driver::start', 'motor::Driver::start']],
    ['Ring::push', ['Ring<float, 4>::push', 'Ring<char, 2>::push']],
    ['Ring<char, 2>::push', ['Ring<char, 2>::push']],
    ['poll', ['poll', 'poll']],
    ['::restart', ['restart']],
    ['::push', []],
    ['sink', []],
  ])('stops in each function that goes by %s', (name, expected) => {
    const { machine, inspector, stepUntil } = boot(firmware);
    const entries = functionEntries(firmware, name);
    const stops: (string | undefined)[] = [];
    stepUntil(() => {
      if (entries.includes(machine.processor.pc)) stops.push(inspector.frames(1)[0].function);
      return machine.processor.pc === firmware.symbols.named('finished')!.address;
    });
    expect([entries.length, stops]).toEqual([expected.length, expected]);
  });
}

describe('names from Clang', () => namesFrom('clang'));
describeWith(['gcc'], 'names from GCC', () => namesFrom('gcc'));
