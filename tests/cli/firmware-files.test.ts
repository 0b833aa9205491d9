import { chmodSync, cpSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { littleEndianWords, writeElf } from '../../emulator/firmware/testing/elf-writer';
import { hexRecord } from '../../emulator/firmware/testing/record-writers';
import { programs } from '../../main/runner/testing/programs';
import { cliPath, reportFile, runCli, runForReport } from '../support/cli';
import { temporaryFolder } from '../support/folders';
import { runProcess } from '../support/process';

const [FLASH, APP, STACK] = [0x0800_0000, 0x0800_4000, 0x2000_1000];
const halfwords = (...each: number[]) => each.flatMap((half) => [half & 0xff, half >> 8]);
/** adr r1, block; movs r0, #0x20; bkpt 0xab; nop; and the block of an exit with status 7. */
const exiting = (address: number) => [
  ...littleEndianWords(STACK, address + 9),
  ...halfwords(0xa101, 0x2020, 0xbeab, 0xbf00),
  ...littleEndianWords(0x2_0026, 7),
];
/** ldr r0, =APP; ldr r0, [r0, #4]; bx r0; nop. */
const boot = [
  ...littleEndianWords(STACK, FLASH + 9),
  ...halfwords(0x4801, 0x6840, 0x4700, 0xbf00),
  ...littleEndianWords(APP),
];
const elf = (address: number, bytes: number[], name: string) =>
  writeElf({ segments: [{ address, bytes }], symbols: [{ name, value: address + 9, size: 8, info: 0x12 }] });

/** cpsid i; b . It earns a warning that names the function. */
const MASK_AND_SPIN = [0xb672, 0xe7fe];

/** Nothing is read-only to root. */
const AS_A_USER = 'if (process.getuid() === 0) process.setuid(65534);';

const cwd = temporaryFolder({
  'boot.elf': elf(FLASH, boot, 'start_boot'),
  'app.elf': elf(APP, exiting(APP), 'start_app'),
  'app.bin': Uint8Array.from(exiting(APP)),
  'whole@2': Uint8Array.from(exiting(FLASH)),
  'hex.elf': [hexRecord(4, 0, [8, 0]), hexRecord(0, 0, exiting(FLASH)), hexRecord(1, 0)].join('\r\n'),
  'in-ram.elf': elf(0x2000_0000, exiting(0x2000_0000), 'main'),
  'blank.bin': new Uint8Array(64).fill(0xff),
  'hostile.elf': elf(
    FLASH,
    [...littleEndianWords(STACK, FLASH + 9), ...halfwords(...MASK_AND_SPIN)],
    '\x1b[2J\n::error::\x9b',
  ),
  'counter.elf': programs.counter(),
});
const run = (...args: string[]) => runCli(['run', ...args], { cwd });

describe('firmware files', () => {
  it.each([
    'whole@2',
    'hex.elf',
    'in-ram.elf',
    'boot.elf app.bin@0x0800_4000',
    'app.bin boot.elf --address 0x08004000 --board NUCLEO-F401RE',
  ])('run as %s', async (words) => expect((await run(...words.split(' '))).status).toBe(7));

  it('each give their symbols', async () => {
    const { report } = await runForReport(['boot.elf', 'app.elf'], { cwd });
    expect(report.functions.map(({ name }) => name)).toEqual(expect.arrayContaining(['start_boot', 'start_app']));
  });

  it.each([
    ['app.bin', /^tailchain: app\.bin: .*linked for 0x08004000/],
    ['blank.bin', /^tailchain: blank\.bin: .*vector table is implausible/],
    ['app.elf --board sandbox', /0x08004000, where sandbox has no memory .* fits the board (nucleo|stm32)/],
    ['app.elf --address 0', /--address is for a raw image/],
  ])('are refused in one line as %s', async (words, cause) => {
    const { status, stderr } = await run(...words.split(' '));
    expect([status, stderr.split('\n')]).toEqual([2, [expect.stringMatching(cause), '']]);
  });

  it('cannot work the terminal through a name', async () => {
    const { stderr } = await run('hostile.elf', '--max-cycles', '100');
    expect(stderr).toContain('\\u001b[2J\\u000a::error::\\u009b');
    expect(stderr).not.toMatch(/^::|(?!\n)\p{Cc}/mu);
  });
});

describe('an output file', () => {
  it('is never the firmware', async () => {
    expect(await run('counter.elf', '--report', './counter.elf')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/another use/),
    });
    expect(Uint8Array.from(readFileSync(path.join(cwd, 'counter.elf')))).toEqual(programs.counter());
  });

  it.skipIf(!existsSync('/dev/full'))('on a full disk does not cost the others', async () => {
    const report = reportFile();
    const { status, stderr } = await run(
      'whole@2',
      '--vcd',
      '/dev/full',
      '--profile',
      '/dev/full',
      '--report',
      report.file,
    );
    expect(stderr.match(/the (pins|profile) to \/dev\/full: the disk is full/g)).toHaveLength(2);
    expect([status, report.read().instructions]).toEqual([2, 3]);
  });

  it.skipIf(process.platform === 'win32')('in a read-only folder is refused before the run', async () => {
    // Another user may be unable to reach the checkout, so the command is copied.
    const folder = temporaryFolder({ 'counter.elf': programs.counter(), 'as-a-user.cjs': AS_A_USER });
    cpSync(path.dirname(cliPath()), path.join(folder, 'cli'), { recursive: true });
    const args = ['-r', './as-a-user.cjs', 'cli/tailchain.cjs', 'run', 'counter.elf', '--report', 'report.json'];
    chmodSync(folder, 0o555);
    const outcome = await runProcess(process.execPath, args, { cwd: folder });
    chmodSync(folder, 0o755);
    expect(outcome).toMatchObject({ status: 2, stderr: expect.stringMatching(/report\.json: permission is denied/) });
  });
});
