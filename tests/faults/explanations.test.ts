import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { builtInBoard, Machine } from '../../boards';
import { explanationLines, type FaultExplanation } from '../../emulator/debugger/faults/explanation';
import { explainFaults } from '../../emulator/debugger/faults/fault-explainer';
import { type Firmware, parseFirmware, SymbolTable } from '../../emulator/firmware';
import { littleEndianWords } from '../../emulator/firmware/testing/elf-writer';
import type { Engine } from '../../emulator/options';
import { runForReport } from '../support/cli';
import { describeWith } from '../support/describe-with';
import { runProcess } from '../support/process';
import { buildWithSdk } from '../support/sdk';
import { toolPath } from '../support/tools';

const source = readFileSync(path.join(import.meta.dirname, 'firmware/bugs.c'), 'utf8');
const CHOICE = 0x2001_0000;
const board = builtInBoard('sandbox');
let elf: string;
let firmware: Firmware;

beforeAll(async () => {
  elf = await buildWithSdk(source);
  firmware = parseFirmware(readFileSync(elf));
});

const lineOf = (mark: string) => source.split('\n').findIndex((line) => line.includes(`[${mark}]`)) + 1;
const addressOf = (name: string) => firmware.symbols.named(name)?.address ?? NaN;
const functionsOf = ({ backtrace }: FaultExplanation) => backtrace.map((entry) => entry.function);

function run(bug: string, { engine = 'jit' as Engine, explains = true, image = firmware } = {}) {
  const faults: FaultExplanation[] = [];
  const machine = new Machine({ board, engine, onConsole() {}, onWarning() {} });
  if (explains) explainFaults(machine, image, (fault) => faults.push(fault));
  machine.load(image);
  machine.processor.bus.load(CHOICE, Uint8Array.from(littleEndianWords(addressOf(bug) | 1)));
  return { faults, machine, stop: machine.run(400_000) };
}

describe('A fault is explained', () => {
  // The bug, its kind, the status bit that the manual gives it, the line to blame, and the address.
  it.each<[string, string, string | undefined, string, number?]>([
    ['null_store', 'null-pointer', 'IMPRECISERR', 'null_store', 8],
    ['null_call', 'null-pointer', 'INVSTATE', 'null_call', 0],
    ['wild_load', 'wild-pointer', 'PRECISERR', 'wild_load', 0x3000_0000],
    ['wild_store', 'wild-pointer', 'IMPRECISERR', 'wild_store', 0x3000_0000],
    ['wild_call', 'wild-pointer', 'IBUSERR', 'wild_call', 0x3000_0001],
    ['store_to_constant', 'write-to-flash', 'IMPRECISERR', 'store_to_constant'],
    ['recurse', 'stack-overflow', 'IMPRECISERR', 'recurse', 0x1fff_fff8],
    ['recurse_to_guard', 'stack-overflow', 'DACCVIOL', 'recurse', 0x2001_f018],
    ['smash', 'smashed-stack', 'IACCVIOL', 'smash', 0x4141_4141],
    ['fpu_off', 'fpu-disabled', 'NOCP', 'fpu_off'],
    ['even_vector', 'thumb-bit', 'INVSTATE', 'plain_handler'],
    ['empty_vector', 'no-handler', 'INVSTATE', 'interrupted', 0],
    ['raise_irq2', 'no-handler', undefined, 'interrupted'],
    ['looping_vector', 'no-handler', undefined, 'interrupted'],
    ['unaligned_pair', 'unaligned', 'UNALIGNED', 'unaligned_pair', 0x2000_0002],
    ['unaligned_trapped', 'unaligned', 'UNALIGNED', 'unaligned_trapped', 0x2000_0001],
    ['divide', 'division-by-zero', 'DIVBYZERO', 'divide'],
    ['mpu_store', 'mpu-violation', 'DACCVIOL', 'mpu_store'],
    ['unprivileged', 'unprivileged', 'PRECISERR', 'unprivileged', 0xe000_e100],
    ['blocked_svc', 'svc-blocked', 'FORCED', 'blocked_svc'],
    ['bad_return', 'bad-exc-return', 'INVPC', 'bad_handler', 0xffff_fff5],
  ])('%s as %s', (bug, kind, statusBit, mark, address) => {
    const { faults } = run(bug);
    const [fault] = faults;
    expect(fault).toMatchObject({ kind, statusBit, location: { line: lineOf(mark) } });
    expect(fault.location.file).toMatch(/main\.c$/);
    expect(fault.cause).toContain(statusBit ?? 'IRQ 2 (timer0)');
    if (address !== undefined) expect(fault.address).toBe(address);
    expect(fault.backtraceComplete).toBe(bug !== 'smash');
    if (bug !== 'smash') expect(functionsOf(fault).slice(-2)).toEqual(['main', 'Reset_Handler']);
    expect(faults.filter(({ outcome }) => outcome !== 'lockup')).toHaveLength(1);
  });

  it('alike on both engines, when the code is hot', () => {
    expect(run('recurse_to_guard', { engine: 'interpreter' }).faults).toEqual(run('recurse_to_guard').faults);
  });

  it('when the stack has no room for an exception frame', () => {
    expect(run('no_room_for_frame').faults[0]).toMatchObject({
      kind: 'stack-overflow',
      statusBit: 'STKERR',
      address: 0x2000_0010 - 32,
      location: { line: lineOf('no_room_for_frame') },
    });
  });

  it('when the reset vector lacks its Thumb bit', () => {
    const [table, ...rest] = firmware.segments;
    const bytes = table.bytes.map((byte, offset) => (offset === 4 ? byte & ~1 : byte));
    const [fault] = run('null_store', { image: { ...firmware, segments: [{ ...table, bytes }, ...rest] } }).faults;
    expect(fault).toMatchObject({ kind: 'thumb-bit', address: addressOf('Reset_Handler') });
    expect(fault.cause).toContain('The vector of Reset');
  });

  it('through the C library', () => {
    expect(functionsOf(run('wild_in_library').faults[0])).toEqual([
      'strlen',
      'wild_in_library',
      'main',
      'Reset_Handler',
    ]);
  });

  it('with the calls that were inlined', () => {
    const [{ location, backtrace }] = run('wild_inlined').faults;
    expect(location).toMatchObject({ function: 'fetch', line: lineOf('fetch') });
    expect(backtrace.slice(0, 3)).toMatchObject([
      { depth: 0, function: 'fetch', line: lineOf('fetch'), inlined: true },
      { depth: 0, function: 'wild_inlined', line: lineOf('wild_inlined') },
      { depth: 1, function: 'main' },
    ]);
  });

  it('with the source of an interrupt in the backtrace', async () => {
    const faulty = `#include "device.h"
      void TIMER0_IRQHandler(void) { *(volatile int *)0x30000000; }
      int main(void) { NVIC_EnableIRQ(TIMER0_IRQn); NVIC_SetPendingIRQ(TIMER0_IRQn); for (;;) {} }`;
    const [fault] = run('main', { image: parseFirmware(readFileSync(await buildWithSdk(faulty))) }).faults;
    expect(explanationLines(fault).join('\n')).toContain('-- IRQ 2 (timer0) interrupted --');
  });

  it('with the MPU region and the variable', () => {
    expect(run('mpu_store').faults[0].cause).toMatch(/a write to 0x\w{8} \(guarded\+0x4\), which MPU region 3 forbids/);
  });

  it('with recursion folded, and as the first cause of the lockup that follows', () => {
    const { faults, stop } = run('recurse');
    expect(functionsOf(faults[0])).toEqual(['recurse', 'recurse', 'main', 'Reset_Handler']);
    // Each call takes 8 bytes of the board's 128K.
    expect(faults[0].backtrace[1].count).toBeCloseTo((128 * 1024) / 8, -2);
    expect(stop.reason).toBe('lockup');
    expect(faults[1]).toMatchObject({ outcome: 'lockup', firstCause: faults[0].cause });
  });

  it('when it locks the core up, with a backtrace through the first fault', () => {
    const [first, lockup] = run('fault_in_hard_fault').faults;
    expect(lockup).toMatchObject({ outcome: 'lockup', statusBit: 'PRECISERR', firstCause: first.cause });
    expect(lockup.backtrace[1]).toMatchObject({
      function: 'divide',
      line: lineOf('divide'),
      interruptedBy: 'HardFault',
    });
  });

  it('when its own handler is a default one', () => {
    expect(run('divide_to_default').faults).toMatchObject([{ outcome: 'UsageFault', statusBit: 'DIVBYZERO' }]);
  });

  it("when the firmware's handler for it faults in turn", () => {
    const { faults } = run('fault_in_own_handler');
    expect(faults).toMatchObject([{ outcome: 'HardFault', statusBit: 'PRECISERR' }]);
    expect(faults[0].firstCause).toMatch(new RegExp(`in divide at .*:${lineOf('divide')} \\(DIVBYZERO\\)`));
  });

  it.each([
    ['handled', 0],
    ['repeated', 1],
    ['many', 20],
  ])('within bounds: %s gives %i', (bug, count) => {
    const { faults, stop } = run(bug);
    expect(stop).toEqual({ reason: 'exit', exitCode: 0 });
    expect(faults).toHaveLength(count);
  });

  it.each(['wild_store', 'raise_irq2'])('without changing the machine: %s', (bug) => {
    const [explained, plain] = [true, false].map((explains) => run(bug, { explains }).machine.snapshot());
    expect(explained).toEqual(plain);
  });

  it('without symbols or debug information', () => {
    const image = { ...firmware, symbols: new SymbolTable([]), debugSections: new Map() };
    const [named, bare] = [run('wild_load').faults[0], run('wild_load', { image }).faults[0]];
    expect(bare.cause).toBe(named.cause);
    expect(bare.backtrace).toEqual([
      { depth: 0, pc: named.backtrace[0].pc },
      { depth: 1, pc: named.backtrace[1].pc, guessed: true },
    ]);
  });

  it('with no control characters from its names', () => {
    const symbols = new SymbolTable(
      firmware.symbols.all.map((each) => ({ ...each, name: `\x1b[2J\n\x9b${each.name}` })),
    );
    const text = explanationLines(run('mpu_store', { image: { ...firmware, symbols } }).faults[0]).join('');
    expect(text).toContain('?[2J??guarded');
    expect(text).not.toMatch(/\p{Cc}/u);
  });

  it('on standard error and in the report, and nowhere else', async () => {
    const program = await buildWithSdk('int main(void) {\n  return *(volatile int *)0x30000000;\n}\n');
    const { status, stdout, stderr, report } = await runForReport([program, '--board', 'sandbox']);
    expect({ status, stdout }).toEqual({ status: 128 + 3, stdout: '\nException 3 has no handler\n' });
    expect(stderr).toMatch(
      /^tailchain: HardFault: .*0x30000000.*\(PRECISERR\)\.\n {2}Where: .* in main at .*main\.c:2\n/,
    );
    expect(stderr).toContain(`Likely cure: ${report.faults[0].cure}`);
    expect(report).toMatchObject({
      warnings: [],
      faults: [{ kind: 'wild-pointer', location: { function: 'main', line: 2 } }],
    });
  });
});

describeWith(['addr2line'], 'A backtrace', () => {
  it('has the lines that addr2line gives', async () => {
    const entries = ['fault_in_hard_fault', 'even_vector', 'recurse'].flatMap((bug) => run(bug).faults[0].backtrace);
    const { stdout } = await runProcess(toolPath('addr2line'), [
      '-s',
      '-e',
      elf,
      ...entries.map(({ pc }) => pc.toString(16)),
    ]);
    expect(entries.map(({ file = '', line }) => `${path.basename(file)}:${line}`)).toEqual(stdout.match(/^\S+/gm));
  });
});
