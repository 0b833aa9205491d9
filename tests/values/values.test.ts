import { beforeAll, describe, expect, it } from 'vitest';
import type { SourceInspector } from '../../emulator/debugger/values/source-inspector';
import type { Firmware } from '../../emulator/firmware';
import { DebugInfo } from '../../emulator/firmware/dwarf/debug-info';
import { boot, build, load } from './rig';

let firmware: Firmware;
let inspector: SourceInspector;

beforeAll(async () => {
  firmware = load(await build('clang', ['-O2', '-DWITH_UNUSED']));
  const started = boot(firmware);
  started.runTo('finished');
  ({ inspector } = started);
});

describe('expressions', () => {
  it.each([
    ['first.corners', '{{x = 1, y = -2}, {x = 3, y = 4}}', 'point_t [2]'],
    ['header', '{kind = 5, delta = -1000, stamp = 78187493530, valid = true}', 'struct header'],
    ['first.next->label', '"last\\n"', 'const char *'],
    ['greeting', '"hé \\"you\\""', 'char [12]'],
    ['greeting[0]', "104 'h'", 'char'],
    ['first.real', '0.1', 'float'],
    ['last.bits == 0xbf000000', '1', 'int'],
    ['last.next', 'NULL', 'struct node *'],
    ['callback', 'consume', 'void (*volatile)(int)'],
    ['callback == consume', '1', 'int'],
    ['grid', '{{1, 2, 3}, {4, 5, -6}}', 'int [2][3]'],
    ['*(grid[1] + 2)', '-6', 'int'],
    ['&grid[1][1] - &grid[0][0]', '4', 'int'],
    ['*(int (*)[3])grid[1]', '{4, 5, -6}', 'int [3]'],
    ['grid[0][2]@2', '{3, 4}', 'int [2]'],
    ['mode', 'BROKEN', 'enum mode'],
    ['flags', 'READABLE | RUNNABLE', 'enum flags'],
    ['(enum mode)4', '4', 'enum mode'],
    ['mode < IDLE && BUSY == 5', '1', 'int'],
    ['huge', '18364758544493064720', 'uint64_t'],
    ['debt / 1000', '-5000000', 'long long'],
    ['ratio * 3', '1', 'double'],
    ['sizeof(struct node) + sizeof first.corners + sizeof(point_t *)', '32', 'unsigned int'],
    ['(int)&((struct node *)0)->bits', '16', 'int'],
    ['*(const volatile uint16_t *)&samples[249]', '9', 'uint16_t'],
    ["'main.c'::shared + 'shapes.cpp'::shared", '33', 'int'],
    ['factorial::calls', '3', 'int'],
    ['box.Named::id + box.Sized::id + box.width', '33', 'int'],
    ['box.unit == geometry::Unit::inch', '1', 'int'],
    ['geometry::Box::count + geometry::made', '13', 'int'],
    ['$pc == (unsigned)finished - 1', '1', 'int'],
    // C's conversions.
    ['-1 < 1u', '0', 'int'],
    ['-1 < 1ll', '1', 'int'],
    ['header.kind - 6', '-1', 'int'],
    ['0xffffffff + 1', '0', 'unsigned int'],
    ['4294967295 + 1', '4294967296', 'long long'],
    ['-7 / 2 * 10 + -7 % 2', '-31', 'int'],
    ['-8 >> 1 | 1 << 1', '-2', 'int'],
    ['(signed char)200 + (uint8_t)-1 + (int)-2.9', '197', 'int'],
    ['1 / 3.0f', '0.33333334', 'float'],
    ["010 + 0b11 + '\\n'", '21', 'int'],
    ['last.next && last.next->bits ? 1 : ~0u', '4294967295', 'unsigned int'],
    ['*(int *)0x70000000', '<unmapped>', 'int'],
    ['unused_variable', '<optimised out>', 'int'],
  ])('%s is %s', (expression, text, type) => {
    expect(inspector.evaluate(expression)).toMatchObject({ text, type });
  });

  it('say where a value is', () => {
    const { address } = firmware.symbols.named('grid')!;
    expect(inspector.evaluate('grid[1][2]')).toMatchObject({ address: address + 20, size: 4, number: -6 });
  });

  it.each([
    ['', 'empty'],
    ['1 +', 'ends where a value should follow'],
    ['mode = 1', 'write =='],
    ['consume(1)', 'cannot call'],
    ['0x', 'not a number'],
    ['99999999999999999999', 'too large'],
    ['nothing', 'Nothing is named nothing'],
    ['first.nothing', 'struct node has no member named nothing'],
    ['(struct nothing *)0', 'no type named struct nothing'],
    ['first + 1', 'not a number or a pointer'],
    ['&header.kind', 'bit field'],
    ['1 / 0', 'divides by zero'],
    ['1.5 % 2', 'needs integers'],
    ['$r99', 'no register'],
    ['*(int *)0x70000000 + 1', 'Nothing is mapped at 0x70000000'],
    ['('.repeat(5000), 'more than 400 parts'],
  ])('refuse bad one %#', (expression, message) => {
    expect(() => inspector.evaluate(expression)).toThrow(message);
  });
});

describe('a running program', () => {
  it('has a condition tested in the frame of the moment', () => {
    const { inspector, machine, runTo } = boot(firmware);
    const failures: string[] = [];
    const holds = inspector.condition('value == 16', (message) => failures.push(message));
    const results = [1, 2, 3].map(() => {
      machine.step();
      runTo('consume');
      return holds();
    });
    expect([results, failures]).toEqual([[false, true, false], []]);
    runTo('finished');
    expect([holds(), failures]).toEqual([true, ['Nothing is named value here.']]);
    expect(() => inspector.condition('value ==')).toThrow('ends where');
  });

  it('keeps the floats of interrupted code, before and after they are lazily stacked', () => {
    const { inspector, machine, runTo } = boot(firmware);
    const { FPCCR } = machine.processor.core.scb;
    runTo('SVC_Handler');
    const lazy = new Set<number>();
    for (; machine.processor.core.cpu.ipsr !== 0; machine.step()) {
      const index = inspector.frames().findIndex(({ interruptedBy }) => interruptedBy === 11);
      const seen = [
        ['product', 0],
        ['bias', 0],
        ['weight', 1],
        ['outer', 2],
      ] as const;
      // From main.c: outer = 1.5 × 1.5, weight = outer + 1, and product = weight × 1.5 × 4.25.
      expect(seen.map(([name, out]) => inspector.evaluate(name, index + out).number)).toEqual([
        20.71875, 4.25, 3.25, 2.25,
      ]);
      lazy.add(FPCCR.LSPACT);
    }
    expect([...lazy]).toEqual([1, 0]);
  });

  it('is not confused by a function that the linker discarded', () => {
    const info = DebugInfo.of(firmware);
    const functions = firmware.symbols.all.filter(({ kind, mangled }) => kind === 'function' && !mangled);
    expect(functions.map(({ address }) => info.scopesAt(address).at(-1)?.name)).toEqual(
      functions.map(({ name }) => name),
    );
    expect(info.scopesAt(4)).toEqual([]);
    expect(inspector.debuggee.program.globals).not.toContain('unused_variable');
    expect(info.warning).toBeUndefined();
  });

  it('has its values changed in memory, in bit fields and in registers', () => {
    const { inspector, machine, runTo } = boot(firmware);
    runTo('widen');
    const assign = (to: string, from: string, frame = 0) => {
      for (const change of inspector.valuesIn(frame).assignment(to, from)) machine.input(change);
    };
    assign('header.delta', '-2');
    assign('debt', 'debt * 2');
    assign('first.real', '1 + 2');
    assign('mode', 'BUSY');
    assign('$s3', '0.5');
    assign('$r2', '7');
    expect(['header', 'debt', 'first.real', 'mode', '$s3'].map((name) => inspector.evaluate(name).text)).toEqual([
      '{kind = 5, delta = -2, stamp = 78187493530, valid = true}',
      '-10000000000',
      '3',
      'BUSY',
      '0.5',
    ]);
    expect(machine.processor.core.cpu.r[2]).toBe(7);
    expect(() => assign('header.kind', '8')).toThrow('does not fit');
    expect(() => assign('first.label[0]', '0x100')).toThrow('does not fit');
    expect(() => assign('first', '0')).toThrow('Only a number');
    expect(() => assign('$r4', '0', 1)).toThrow('innermost frame');
  });

  it("shows the main stack's high-water mark, and not the heap's", () => {
    const { inspector, machine, stepUntil } = boot(firmware);
    const { cpu } = machine.processor.core;
    const top = cpu.msp;
    let lowest = top;
    stepUntil(() => {
      lowest = Math.min(lowest, cpu.msp);
      return cpu.pc === firmware.symbols.named('finished')?.address;
    });
    machine.input({ kind: 'bus-write', address: firmware.symbols.named('end')!.address + 4096, size: 4, value: 1 });
    const { peak, now } = inspector.mainStack()!;
    expect(now).toBe(top - cpu.msp);
    // The deepest push may have begun with a register that held zero, or with room that was only reserved.
    expect(peak).toBeLessThanOrEqual(top - lowest);
    expect(peak).toBeGreaterThanOrEqual(top - lowest - 8);
    expect(inspector.tasks()).toBeUndefined();
  });
});
