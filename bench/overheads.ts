import path from 'node:path';
import { root } from '../tests/support/folders';
import { measureTogether } from './measure';
import { LARGE, large, LARGE_HANDLERS, onMps2, onStm32, runCommand } from './workloads';

const START_UP_ROUNDS = 21;

async function peakMegabytes([node, ...rest]: string[]): Promise<number> {
  const [{ output }] = await measureTogether([[node, '-r', path.join(root, 'bench/peak-memory.cjs'), ...rest]], 1);
  return Number(output.split('\n').at(-1)) / 1024;
}

/** What a run costs besides running: a name and a figure each. */
export async function* overheads(): AsyncGenerator<[string, string]> {
  const hello = await runCommand(onMps2('hello'));
  const [ours, node] = await measureTogether([hello, [process.execPath, '-e', '0']], START_UP_ROUNDS);
  yield ['Hello world against `node -e 0`, elapsed', `${(ours.elapsedSeconds / node.elapsedSeconds).toFixed(1)}×`];

  for (const [name, flags] of [
    ['in WFI', ['-DSLEEP']],
    ['in a polling delay', []],
  ] as const) {
    const [paced] = await measureTogether([await runCommand(onStm32('waiting', ...flags), '--realtime')], 1);
    yield [`Share of a core ${name}, paced`, `${((100 * paced.cpuSeconds) / paced.elapsedSeconds).toFixed(1)}%`];
  }

  yield ['Peak memory, large program', `${(await peakMegabytes(await runCommand(LARGE))).toFixed(0)} MB`];
  const endless = large(LARGE_HANDLERS / 10, 1e9);
  const peakAfter = async (cycles: number) => {
    const command = await runCommand(endless, '--max-cycles', String(cycles));
    return peakMegabytes(command);
  };
  yield ['Peak memory of a run ten times longer', `${((await peakAfter(1e10)) / (await peakAfter(1e9))).toFixed(2)}×`];

  // Each handler runs some 300 times, which is past its translation.
  const sizes = [large(LARGE_HANDLERS, 110), large(LARGE_HANDLERS / 10, 11)];
  const [whole, tenth] = await measureTogether(await Promise.all(sizes.map((each) => runCommand(each))));
  yield ['Warm-up of ten times the code', `${(whole.cpuSeconds / tenth.cpuSeconds).toFixed(1)}×`];
}
