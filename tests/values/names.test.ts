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

  it('lists each global as an expression that gives its value', () => {
    const { inspector, runTo } = boot(firmware);
    runTo('finished');
    const { globals } = inspector.debuggee.program;
    expect(Object.fromEntries(globals.map((each) => [each, inspector.evaluate(each, 'globals').number]))).toMatchObject(
      {
        "'Ring<char, 2>::made'": 21,
        "'Ring<float, 4>::made'": 41,
        "'Ring<float, 4>::push::pushes'": 4,
        'poll::polls': 43,
      },
    );
    expect(inspector.evaluate("'Ring<char, 2>::made' + '<'").number).toBe(21 + 60);
  });

  it("has an inlined function's static among its locals", () => {
    const { inspector, stepUntil } = boot(firmware);
    stepUntil(() => inspector.frames(1)[0].function === 'poll');
    expect(inspector.evaluate('polls').number).toBe(40);
  });
}

describe('names from Clang', () => namesFrom('clang'));
describeWith(['gcc'], 'names from GCC', () => namesFrom('gcc'));
