import path from 'node:path';
import { reportFile } from '../tests/support/cli';
import useOneTemporaryFolder from '../tests/support/global-setup';
import { qemuCommand } from '../tests/support/qemu';
import { measureTogether } from './measure';
import { overheads } from './overheads';
import { electronPath, memoryInTheWindow, paceInTheWindow } from './window';
import { runCommand, type Workload, WORKLOADS } from './workloads';

const [OVERHEADS, WINDOW, ELECTRON] = ['overheads', 'window', 'electron'];

function workloadFor(argument: string): Workload {
  const own = WORKLOADS.find(({ name }) => name === argument);
  if (own) return own;
  if (!argument.endsWith('.elf')) throw new Error(`${argument} is neither a workload nor an .elf file`);
  const file = path.resolve(process.env.INIT_CWD ?? '.', argument);
  return { name: path.basename(file), board: 'mps2-an386', build: async () => file };
}

const electronAsNode = () => ['env', 'ELECTRON_RUN_AS_NODE=1', electronPath()];
const times = (ratio: number | undefined) => (ratio === undefined ? '' : `${ratio.toFixed(2)}×`);
const print = (cells: string[]) => console.log(`| ${cells.join(' | ')} |`);

function printHeads(...heads: string[]): void {
  console.log();
  print(heads);
  print(heads.map(() => '---'));
}

/** Prints the workload's row, and gives its speed against QEMU's. */
async function compare(workload: Workload, inElectron: boolean): Promise<number | undefined> {
  const report = reportFile();
  const run = await runCommand(workload);
  const peers = workload.board === 'mps2-an386' ? [qemuCommand(await workload.build())] : [];
  const [ours, qemu] = await measureTogether([run, ...peers]);
  const [profiled] = await measureTogether([[...run, '--report', report.file]], 1);
  const { cycles, seconds } = report.read();
  const [electron] = inElectron ? await measureTogether([[...electronAsNode(), ...run.slice(1)]], 1) : [];
  const ratio = peers.length > 0 ? qemu.cpuSeconds / ours.cpuSeconds : undefined;
  print([
    workload.name,
    times(ratio),
    qemu ? qemu.cpuSeconds.toFixed(1) : '',
    times(seconds / ours.cpuSeconds),
    (cycles / ours.cpuSeconds / 1e6).toFixed(0),
    times(profiled.cpuSeconds / ours.cpuSeconds),
    times(electron && electron.cpuSeconds / ours.cpuSeconds),
    qemu === undefined ? '' : qemu.output === ours.output ? 'same' : 'differs',
  ]);
  return ratio;
}

/**
 * Prints Markdown tables for the named workloads, ELF files, `overheads` and `window`. With no name: all but the last.
 * With `electron`, each workload runs on Electron's own Node too.
 */
export async function bench(words: string[]): Promise<void> {
  const [inElectron, names] = [words.includes(ELECTRON), words.filter((word) => word !== ELECTRON)];
  const workloads =
    names.length > 0 ? names.filter((name) => name !== OVERHEADS && name !== WINDOW).map(workloadFor) : WORKLOADS;
  process.once('exit', useOneTemporaryFolder());
  if (workloads.length > 0) {
    printHeads(
      'Workload',
      'Against QEMU',
      "QEMU's seconds",
      'Against real time',
      'M cycles/s',
      'Profiled',
      'In Electron',
      'Output',
    );
  }
  const ratios = [];
  for (const workload of workloads) ratios.push((await compare(workload, inElectron)) ?? []);
  const logs = ratios.flat().map(Math.log);
  if (logs.length > 1) print(['Geometric mean', times(Math.exp(logs.reduce((a, b) => a + b) / logs.length))]);
  if (names.includes(WINDOW)) {
    printHeads('In the window', 'Every view', 'Frames a second', 'First layout', 'Frames a second');
    for await (const row of paceInTheWindow()) print(row);
    printHeads('After', 'Main process, MB', 'Page, MB', 'All processes, MB');
    for (const row of await memoryInTheWindow()) print(row);
  }
  if (names.length > 0 && !names.includes(OVERHEADS)) return;
  printHeads('Measure', 'Figure');
  for await (const row of overheads()) print(row);
}
