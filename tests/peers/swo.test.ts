import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { runCli } from '../support/cli';
import { describeWith } from '../support/describe-with';
import { temporaryFolder } from '../support/folders';
import { runProcess } from '../support/process';
import { buildWithSdk, examplePath } from '../support/sdk';
import { toolPath } from '../support/tools';
import source from './trace/swo.c?raw';

async function record(args: string[], input = '') {
  const [vcd, swo] = ['pins.vcd', 'swo.bin'].map((name) => path.join(temporaryFolder(), name));
  const outcome = await runCli(['run', ...args, '--vcd', vcd, '--swo', swo], { input });
  return { ...outcome, vcd, bytes: [...readFileSync(swo)] };
}

/** The annotations of sigrok's decoders, stacked on a UART at 2 Mbaud, by decoder. */
async function decode(vcd: string, pin: string, stack: string) {
  const decoders = `uart:rx=${pin}:baudrate=2000000,${stack}`;
  const args = ['-I', 'vcd:downsample=50', '-i', vcd, '-P', decoders, '-A', 'uart=rx-data,arm_itm'];
  const { status, stdout, stderr } = await runProcess(toolPath('sigrok'), args);
  expect([status, stderr]).toEqual([0, '']);
  const of = (name: string) => Array.from(stdout.matchAll(new RegExp(`${name}-1: (.*)`, 'g')), ([, text]) => text);
  return { bytes: of('uart').map((text) => parseInt(text, 16)), itm: of('arm_itm') };
}

describeWith(['sigrok'], 'SWO, as sigrok reads it', () => {
  let run: string[];
  beforeAll(async () => {
    run = [await buildWithSdk(source, 'nucleo-f401re'), '--board', 'nucleo-f401re'];
  });

  it.concurrent.each([
    ['in bypass', 'b', 'arm_itm'],
    ['in frames', 'f', 'arm_tpiu:stream=5,arm_itm'],
  ])("%s, PB3 carries what privilege allows, and the DWT's exceptions", async (_, mode, stack) => {
    const { status, stdout, stderr, vcd, bytes } = await record(run, mode);
    expect([status, stdout]).toEqual([0, '<ITM>']);
    expect(stderr).toMatch(/^tailchain: warning: .* it is locked.*\n$/);
    const decoded = await decode(vcd, 'PB3', stack);
    expect(decoded.bytes).toEqual(bytes);
    expect(decoded.itm.filter((text) => text.includes(':') && !text.startsWith('0:'))).toEqual([
      '1: 0x12345678',
      '7: 0x00000007',
      'Enter: SVCall',
      'Exit: SVCall',
      'Resume: Thread',
      '8: 0x00000008',
    ]);
  });

  it.concurrent('ITM_SendChar alone prints with --itm, and without it says why not', async () => {
    const [silent, probed] = await Promise.all([record(run, 'p'), record([...run, '--itm'], 'p')]);
    expect(silent).toMatchObject({ stdout: '', bytes: [], stderr: expect.stringContaining('Run with --itm') });
    expect(probed).toMatchObject({ stdout: 'plain\n', stderr: '' });
    expect(probed.bytes).toEqual([...Buffer.from('plain\n')].flatMap((byte) => [0x01, byte]));
  });

  it.concurrent("the example's text and signal are on the sandbox's SWO pin", async () => {
    const { stdout, vcd } = await record([examplePath('itm'), '--board', 'sandbox', '--max-time', '11ms']);
    expect(stdout).toBe('Hello over SWO, at 2000000 baud\n');
    const { itm } = await decode(vcd, 'SWO', 'arm_itm');
    // 1000 sin(2π / 170) + 250 sin(14π / 170) is 100.9.
    const text = '0: "Hello over SWO, at 2000000 baud';
    expect(itm).toEqual(expect.arrayContaining([text, 'Enter: SysTick', '1: 0x00000064']));
  });
});
