import { readFileSync } from 'node:fs';
import path from 'node:path';
import { boardFor, builtInBoard, Machine } from '../boards';
import { DebugSession, endsMotion, type Motion } from '../emulator/debugger/session/debug-session';
import { SourceLines } from '../emulator/debugger/session/source-lines';
import { parseFirmware } from '../emulator/firmware';
import type { Engine } from '../emulator/options';
import { tuneV8 } from '../main/runner/tune-v8';
import useOneTemporaryFolder from '../tests/support/global-setup';
import { examplePath } from '../tests/support/sdk';
import { endlessOnStm32, onMps2 } from './workloads';

/** A run ends after a simulated minute, or after this much work if that comes first. */
const LONGEST_RUN_MS = 40_000;
const STOPS = 5;

interface Workload {
  name: string;
  file: string;
  board?: string;
  engine?: Engine;
}

/** CPU time, so that other work on the computer does not count. */
function clock(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function timed(action: () => void): number {
  const began = clock();
  action();
  return clock() - began;
}

function rowFor({ name, file, board, engine = 'jit' }: Workload): string[] {
  const firmware = parseFirmware(readFileSync(file));
  const quiet = { onConsole() {}, onWarning() {} };
  const machine = new Machine({ board: board ? builtInBoard(board) : boardFor(firmware), engine, ...quiet });
  machine.load(firmware);
  const session = new DebugSession(machine, firmware, { clock });
  const { history } = session;
  const { clocks } = machine.processor;
  const go = (motion: Motion) => {
    session.begin(motion);
    while (!endsMotion(session.advance(Infinity)));
  };

  let [running, saving] = [0, 0];
  const checkpoint = history.checkpoint.bind(history);
  history.checkpoint = () => void (saving += timed(checkpoint));
  const runOn = (seconds: number) => go({ kind: 'go-to-time', seconds: clocks.seconds + seconds });
  for (let step = 0; step < 600 && running < LONGEST_RUN_MS; step++) running += timed(() => runOn(0.1));
  const figures = [`${clocks.seconds.toFixed(0)} s`, `${((100 * saving) / running).toFixed(1)} %`];
  figures.push(`${(history.bytes / 2 ** 20).toFixed(0)} MB`);

  // The window has read the lines by the time that it shows a pause.
  SourceLines.of(firmware);
  // Each step back is the first after a stretch of running, which is the slow case.
  for (const kind of ['back-instruction', 'back-line'] as const) {
    const times = Array.from({ length: STOPS }, () => {
      runOn(0.77);
      const began = performance.now();
      go({ kind });
      return performance.now() - began;
    });
    figures.push(`${Math.max(...times).toFixed(0)} ms`);
  }
  return [name, ...figures];
}

/** Prints a Markdown table of what history costs and how long a step back takes, for these ELF files or its own. */
export async function rewind(files: string[]): Promise<void> {
  tuneV8();
  process.once('exit', useOneTemporaryFolder());
  const scribbling = await onMps2('scribbling').build();
  const busy = await endlessOnStm32('calls').build();
  const own: Workload[] = [
    { name: 'welcome', file: examplePath('welcome'), board: 'sandbox' },
    { name: 'spirit-level', file: examplePath('spirit-level'), board: 'stm32f4-discovery' },
    { name: 'calls-stm32', file: busy, board: 'stm32f4-discovery' },
    { name: 'scribbling', file: scribbling, board: 'mps2-an386' },
    { name: 'scribbling, interpreted', file: scribbling, board: 'mps2-an386', engine: 'interpreter' },
  ];
  const print = (cells: string[]) => console.log(`| ${cells.join(' | ')} |`);
  const heads = ['Workload', 'Run', 'Time in checkpoints', 'History', 'Instruction back', 'Line back'];
  print(heads);
  print(heads.map(() => '---'));
  for (const workload of files.length > 0 ? files.map((file) => ({ name: path.basename(file), file })) : own)
    print(rowFor(workload));
}
