import path from 'node:path';
import { Machine } from '../../../boards';
import { swoViewerWrites } from '../../../boards/machine/swo-viewer';
import { explanationLines, type FaultExplanation } from '../../../emulator/debugger/faults/explanation';
import { explainFaults } from '../../../emulator/debugger/faults/fault-explainer';
import { LineTable } from '../../../emulator/firmware';
import type { Engine } from '../../../emulator/options';
import { FunctionMap } from '../../../emulator/profile/functions';
import { speedscopeFile } from '../../../emulator/profile/speedscope';
import { callTrees } from '../../../emulator/profile/summary';
import { tuneV8 } from '../../runner/tune-v8';
import { placeOf } from '../../services/firmware-files';
import { ExitStatus } from '../exit-status';
import { GrantedFolder } from '../granted-folder';
import { Interruption } from '../interruption';
import { tell } from '../messages';
import { ConsoleFeed } from './console-feed';
import { openDebugServers } from './debug-servers';
import { type Ending, verdictOn } from './ending';
import { writeJson } from './json-file';
import { openTarget, type TargetOptions } from './open-target';
import { OutputFiles } from './output-file';
import { reportOn } from './report';
import { type RunLimits, runToEnd } from './run-loop';
import type { ScenarioTest } from './scenario-test';
import { NO_INPUT, openStandardInput } from './standard-input';
import { StandardOutput } from './standard-output';
import { openSwoFile } from './swo-file';
import { openVcdFile } from './vcd-file';

/** How long, after a signal, a reader of our output has to take the last of it. */
const LAST_OUTPUT_MS = 1000;

export interface RunOptions extends RunLimits, TargetOptions {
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

export async function runCommand(targets: readonly string[], options: RunOptions): Promise<number> {
  const { engine } = options;
  if (options.junit !== undefined && options.scenario === undefined) throw new Error('--junit needs a --scenario');
  const server = (['gdb', 'jtag'] as const).find((name) => options[name] !== undefined);
  if (server && options.scenario !== undefined) throw new Error(`--${server} cannot go with --scenario`);
  const { file, firmware, board } = await openTarget(targets, options);
  const inputs = [...targets.map((target) => placeOf(target).path), options.board, options.scenario];
  const outputs = new OutputFiles(inputs.filter((input) => input !== undefined));
  const output = new StandardOutput();
  const warnings: string[] = [];
  const warn = (text: string) => {
    warnings.push(text);
    tell(`warning: ${text}`);
  };
  let test: ScenarioTest | undefined;
  tuneV8({ flatOut: !options.realtime });
  const machine: Machine = new Machine({
    board,
    engine,
    logsInputs: options.gdb !== undefined,
    folder: options.files === undefined ? undefined : new GrantedFolder(options.files),
    onConsole(bytes, repeated) {
      if (repeated) return;
      output.write(bytes);
      test?.hear(bytes);
      if (!output.isFull) return;
      if (gdb === undefined) machine.processor.core.traps.requestStop();
      else if (!gdb.endSlice()) output.flushBlocking();
    },
    onWarning: warn,
  });
  const faults: FaultExplanation[] = [];
  explainFaults(machine, firmware, (fault) => {
    faults.push(fault);
    tell(...explanationLines(fault));
  });
  machine.load(firmware);
  if (options.itm) for (const write of swoViewerWrites(machine)) machine.input(write);
  if (options.scenario !== undefined) {
    const { ScenarioTest } = await import('./scenario-test');
    test = await ScenarioTest.open(outputs, options.scenario, options.junit, machine, firmware);
  }

  const interruption = new Interruption();
  const report = options.report === undefined ? undefined : outputs.open(options.report, 'report');
  const profile = options.profile === undefined ? undefined : outputs.open(options.profile, 'profile');
  const vcd = options.vcd === undefined ? undefined : openVcdFile(outputs, options.vcd, machine);
  const swo = options.swo === undefined ? undefined : openSwoFile(outputs, options.swo, machine);
  const { processor } = machine;
  const reportsProfile = (report ?? profile) !== undefined;
  if (reportsProfile && !processor.core.profiler) processor.setProfiling(new FunctionMap(firmware.symbols));
  const { probe, gdb } = await openDebugServers(machine, firmware, options);
  const source = test ? NO_INPUT : await openStandardInput();
  const input = new ConsoleFeed(source, machine);
  const afterSlice = () => {
    vcd?.catchUp();
    swo?.catchUp();
    return outputs.failures.at(0);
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
    writeJson(report, () => reportOn(machine, { engine, stop: ending, warnings, faults }, profiler, lines), 2);
    writeJson(profile, () => speedscopeFile(path.basename(file), callTrees(profiler), lines));
  }
  // A chip's trace port goes on sending after an exit. This moves time on, so it comes after the reports.
  if (vcd && ending.reason === 'exit') processor.core.trace.drain();
  vcd?.close();
  swo?.close();
  for (const failure of outputs.failures) if (failure !== message) tell(failure);
  const finalStatus = outputs.failures.length > 0 ? ExitStatus.badInput : status;
  if (interruption.signal) setTimeout(() => process.exit(finalStatus), LAST_OUTPUT_MS).unref();
  return finalStatus;
}
