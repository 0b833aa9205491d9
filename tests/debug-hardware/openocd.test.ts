import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { littleEndianWords, writeElf } from '../../emulator/firmware/testing/elf-writer';
import { readFirmware } from '../processor/rig';
import { runCli, startCli } from '../support/cli';
import { describeWith } from '../support/describe-with';
import { temporaryFolder } from '../support/folders';
import { runProcess } from '../support/process';
import { toolPath } from '../support/tools';
import { buildScenes } from './bench';

const GENERIC_TARGET = `
  jtag newtap m4 cpu -irlen 4 -expected-id 0x4ba00477
  dap create m4.dap -chain-position m4.cpu
  target create m4.cpu cortex_m -dap m4.dap
  cortex_m reset_config sysresetreq`;

async function serve(firmware: string, board: string) {
  const run = startCli(['run', firmware, '--board', board, '--jtag', '0']);
  const [, port] = await run.waitFor('stderr', /127\.0\.0\.1:(\d+)/);
  return { ...run, port };
}

/** Gives OpenOCD's log. In `commands`, `say NAME VALUE` adds a line to it. */
async function openOcd(port: string, target: string, commands: string): Promise<string> {
  const script = `
    adapter driver remote_bitbang; remote_bitbang host 127.0.0.1; remote_bitbang port ${port}
    gdb_port disabled; tcl_port disabled; telnet_port disabled
    proc say {name value} { echo [format "%s = 0x%08x" $name $value] }
    proc value {register} { dict get [get_reg -force $register] $register }
    ${target}
    init
    ${commands}
    shutdown`;
  const { status, stderr } = await runProcess(toolPath('openocd'), ['-f', 'run.tcl'], {
    cwd: temporaryFolder({ 'run.tcl': script }),
  });
  expect(status, stderr).toBe(0);
  return stderr;
}

const said = (log: string) =>
  Object.fromEntries([...log.matchAll(/^(\w+) = (0x\w+)/gm)].map(([, name, value]) => [name, Number(value)]));

describeWith(['gcc', 'openocd'], 'OpenOCD on --jtag', () => {
  let scenes: string;
  beforeAll(async () => void (scenes = await buildScenes()));

  it('identifies the core, controls it, and leaves it halted for the next client', async () => {
    const { symbols } = readFirmware(scenes);
    const at = (label: string) => symbols.named(label)!.address;
    const run = await serve(scenes, 'mps2-an386');
    try {
      const log = await openOcd(
        run.port,
        GENERIC_TARGET,
        `echo [dap info]
        reset halt; say reset [value pc]
        step; say stepped [value pc]
        set_reg {r7 ${at('counter')} r4 0 d1 0x1122334455667788}
        resume ${at('counting')}; sleep 50; halt
        bp ${at('stores')} 2 hw; resume; wait_halt; say breakpoint [value pc]; rbp all
        wp ${at('counter')} 4 w; resume; wait_halt; say watchpoint [value pc]; rwp ${at('counter')}
        say lag [expr {[value r4] - [read_memory ${at('counter')} 32 1]}]
        say float [expr {[value d1] >> 32}]
        write_memory 0x20000ffd 8 {1 2 3 4 5 6 7 8 9}; say bytes [read_memory 0x20001000 32 1]
        say refused [catch {read_memory 0x30000000 32 1}]
        reset_config srst_only srst_nogate; reset halt; say srst [value pc]`,
      );
      expect(log).toMatch(/Cortex-M4 r0p1 processor detected[^]*6 breakpoints, 4 watchpoints/);
      const parts = [...log.matchAll(/Part is \w+, Cortex-M\d (\w+)/g)].map(([, part]) => part);
      expect(parts).toEqual(['ROM', 'SCS', 'DWT', 'FPB', 'ITM', 'TPIU', 'ETM']);
      expect(log).toMatch(/due to single-step[^]*due to breakpoint[^]*due to watchpoint/);
      expect(said(log)).toEqual({
        reset: at('Reset_Handler'),
        stepped: at('Reset_Handler') + 2,
        breakpoint: at('stores'),
        watchpoint: at('loops'),
        lag: 0,
        float: 0x1122_3344,
        bytes: 0x0706_0504,
        refused: 1,
        srst: at('Reset_Handler'),
      });

      const taken = await runCli(['run', scenes, '--board', 'mps2-an386', '--jtag', run.port]);
      expect([taken.status, taken.stderr]).toEqual([2, expect.stringContaining('that port is in use')]);
      // The run ends under it, so OpenOCD's own status says nothing.
      await openOcd(run.port, GENERIC_TARGET, `resume ${at('exiting')}`).catch(() => undefined);
      expect((await run.finished).status).toBe(0);
    } finally {
      run.child.kill();
    }
  });

  it('keeps what it has loaded over firmware in RAM through a reset', async () => {
    const run = await serve(scenes, 'mps2-an386');
    try {
      // Two vectors; movs r0, #42; b .
      const commands = 'halt; write_memory 0 32 {0x20008000 9 0xe7fe202a}; reset halt; step; say answer [value r0]';
      expect(said(await openOcd(run.port, GENERIC_TARGET, commands))).toEqual({ answer: 42 });
    } finally {
      run.child.kill();
    }
  });

  it("programs an STM32's flash with the stock configuration, after a lockup", async () => {
    const image = path.join(temporaryFolder(), 'image.bin').replaceAll('\\', '/');
    // Two vectors; movs r0, #42; b .
    writeFileSync(image, Uint32Array.of(0x2000_8000, 0x0800_0009, 0xe7fe_202a));
    // The same vectors, and udf 0.
    const bytes = littleEndianWords(0x2000_8000, 0x0800_0009, 0xde00);
    const folder = temporaryFolder({ 'crash.elf': writeElf({ segments: [{ address: 0x0800_0000, bytes }] }) });
    const run = await serve(path.join(folder, 'crash.elf'), 'nucleo-f401re');
    try {
      await run.waitFor('stderr', /lockup at/);
      const log = await openOcd(
        run.port,
        'source [find target/stm32f4x.cfg]',
        `reset halt; flash write_image erase {${image}} 0x08000000
        reset halt; step; say answer [value r0]`,
      );
      expect(log).toMatch(/stm32f4x.bs tap\/device found: 0x06433041/);
      expect(said(log)).toEqual({ answer: 42 });
    } finally {
      run.child.kill();
    }
  });
});
