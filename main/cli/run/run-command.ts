import { existsSync } from 'node:fs';
import path from 'node:path';
import { type Board, boardFor, builtInBoard, Machine } from '../../../boards';
import { BUILT_IN_FILES } from '../../../boards/loader/built-in-files';
import { swoViewerWrites } from '../../../boards/swo-viewer';
import { explanationLines, type FaultExplanation } from '../../../emulator/debugger/faults/explanation';
import { explainFaults } from '../../../emulator/debugger/faults/fault-explainer';
import { type Firmware, LineTable } from '../../../emulator/firmware';
import type { Engine } from '../../../emulator/options';
import { FunctionMap } from '../../../emulator/profile/functions';
import { speedscopeFile } from '../../../emulator/profile/speedscope';
import { callTrees } from '../../../emulator/profile/summary';
import { isProject } from '../../project/layout';
import { tuneV8 } from '../../runner/tune-v8';
import { blaming, parseBoardFile, parseFirmwareFile, readUserFile } from '../../services/user-files';
import { GrantedFolder } from '../granted-folder';
import { Interruption } from '../interruption';
import { tell } from '../messages';
import { ConsoleFeed } from './console-feed';
import { openDebugServers } from './debug-servers';
import { type Ending, verdictOn } from './ending';
import { openJsonFile } from './json-file';
import { reportOn } from './report';
import { type RunLimits, runToEnd } from './run-loop';
import type { ScenarioTest } from './scenario-test';
import { NO_INPUT, openStandardInput } from './standard-input';
import { StandardOutput } from './standard-output';
import { openSwoFile } from './swo-file';
import { openVcdFile } from './vcd-file';

/** How long, after a signal, a reader of our output has to take the last of it. */
const LAST_OUTPUT_MS = 1000;

export interface RunOptions extends RunLimits {
  board?: string;
  engine: Engine;
  files?: string;
  report?: string;
  profile?: string;
  scenario?: string;
  junit?: string;
  vcd?: string;
  jtag?: number;
  gdb?: number;
  swo?: string;
  itm?: boolean;
}

export async function runCommand(target: string, options: RunOptions): Promise<number> {
  const { engine } = options;
  if (options.junit !== undefined && options.scenario === undefined) throw new Error('--junit needs a --scenario');
  const server = (['gdb', 'jtag'] as const).find((name) => options[name] !== undefined);
  if (server && options.scenario !== undefined) throw new Error(`--${server} cannot go with --scenario`);
  const { file, firmware, board } = await openTarget(target, options.board);
  const output = new StandardOutput();
  const warnings: string[] = [];
  const warn = (text: string) => {
    warnings.push(text);
    tell(`warning: ${text}`);
  };
  let test: ScenarioTest | undefined;
  tuneV8();
  const machine = new Machine({
    board,
    engine,
    logsInputs: options.gdb !== undefined,
    folder: options.files === undefined ? undefined : new GrantedFolder(options.files),
    onConsole(bytes, repeated) {
      if (repeated) return;
      output.write(bytes);
      test?.hear(bytes);
    },
    onWarning: warn,
  });
  const faults: FaultExplanation[] = [];
  explainFaults(machine, firmware, (fault) => {
    faults.push(fault);
    tell(explanationLines(fault).join('\n'));
  });
  blaming(file, () => machine.load(firmware));
  if (options.itm) for (const write of swoViewerWrites(machine)) machine.input(write);
  if (options.scenario !== undefined) {
    const { ScenarioTest } = await import('./scenario-test');
    test = await ScenarioTest.open(options.scenario, options.junit, machine, firmware);
  }

  const interruption = new Interruption();
  const writeReport = options.report === undefined ? undefined : openJsonFile(options.report, 'report', 2);
  const writeProfile = options.profile === undefined ? undefined : openJsonFile(options.profile, 'profile');
  const vcd = options.vcd === undefined ? undefined : openVcdFile(options.vcd, machine);
  const swo = options.swo === undefined ? undefined : openSwoFile(options.swo, machine);
  const { processor } = machine;
  const reportsProfile = (writeReport ?? writeProfile) !== undefined;
  if (reportsProfile && !processor.core.profiler) processor.setProfiling(new FunctionMap(firmware.symbols));
  const { probe, gdb } = await openDebugServers(machine, firmware, options);
  const source = test ? NO_INPUT : await openStandardInput();
  const input = new ConsoleFeed(source, machine);
  const afterSlice = () => {
    vcd?.catchUp();
    swo?.catchUp();
  };
  const surroundings = { input, output, interruption, scenario: test?.run, probe, gdb, afterSlice };
  let ending: Ending | undefined;
  try {
    ending = await runToEnd(machine, options, surroundings);
  } finally {
    source.close();
    probe?.server.close();
    gdb?.close(ending && verdictOn(ending, '').status);
  }

  const moment = `after ${processor.scheduler.now} cycles (${Number(processor.clocks.seconds.toPrecision(6))} s)`;
  const { status, message } = verdictOn(ending, moment);
  if (message !== undefined) tell(message);
  test?.finish(ending, message);
  const profiler = reportsProfile && processor.profile();
  if (profiler) {
    const lines = new LineTable(firmware);
    if (lines.warning) warn(lines.warning);
    writeReport?.(reportOn(machine, { engine, stop: ending, warnings, faults }, profiler, lines));
    writeProfile?.(speedscopeFile(path.basename(file), callTrees(profiler), lines));
  }
  // A chip's trace port goes on sending after an exit. This moves time on, so it comes after the reports.
  if (vcd && ending.reason === 'exit') processor.core.trace.drain();
  vcd?.close();
  swo?.close();
  if (interruption.signal) setTimeout(() => process.exit(status), LAST_OUTPUT_MS).unref();
  return status;
}

async function openTarget(target: string, boardName?: string) {
  const chosen = async () => (boardName === undefined ? undefined : namedBoard(boardName));
  if (isProject(target)) return (await import('../build-command')).buildAndTell(target, await chosen());
  const firmware = parseFirmwareFile({ ...(await readUserFile(target)), name: target });
  return { file: target, firmware, board: (await chosen()) ?? guessBoard(target, firmware) };
}

function guessBoard(file: string, firmware: Firmware): Board {
  const board = blaming(file, () => boardFor(firmware));
  tell(`running on ${board.name}; choose another board with --board`);
  return board;
}

async function namedBoard(nameOrFile: string): Promise<Board> {
  const isFile = !BUILT_IN_FILES.has(nameOrFile) && existsSync(nameOrFile);
  return isFile ? parseBoardFile(await readUserFile(nameOrFile)) : builtInBoard(nameOrFile);
}
