import type { Machine } from '../../../boards';
import { junitXml, loadScenario, ScenarioRun, summaryOf } from '../../../boards/scenario';
import type { Firmware } from '../../../emulator/firmware';
import { readUserFile } from '../../services/user-files';
import { tell } from '../messages';
import type { Ending } from './ending';
import type { OutputFile, OutputFiles } from './output-file';

/** How much of the console's output a JUnit file keeps, counted from its end. */
const KEPT_CHARACTERS = 64 * 1024;

/** `--scenario` and `--junit`. */
export class ScenarioTest {
  private console = '';
  private readonly decoder = new TextDecoder();

  private constructor(
    readonly run: ScenarioRun,
    private readonly machine: Machine,
    private readonly junit: OutputFile | undefined,
  ) {}

  static async open(
    outputs: OutputFiles,
    file: string,
    junitFile: string | undefined,
    machine: Machine,
    firmware: Firmware,
  ) {
    const run = new ScenarioRun(loadScenario(file, (await readUserFile(file)).bytes), { machine, firmware });
    return new ScenarioTest(run, machine, junitFile === undefined ? undefined : outputs.open(junitFile, 'results'));
  }

  hear(bytes: Uint8Array): void {
    this.run.hear(bytes);
    this.console += this.decoder.decode(bytes, { stream: true });
    if (this.console.length > 2 * KEPT_CHARACTERS) this.console = this.console.slice(-KEPT_CHARACTERS);
  }

  /** `message` is what has been said of the ending. */
  finish(ending: Ending, message: string | undefined): void {
    const { scenario } = this.run;
    const results = this.run.results();
    const badExit = ending.reason === 'exit' ? `the firmware exited with status ${ending.exitCode}` : undefined;
    if (badExit !== undefined) tell(badExit);
    for (const result of results) if (result.message !== undefined) tell(result.message);
    tell(`${scenario.file}: ${summaryOf(results)}`);

    const error = ending.reason === 'scenario' ? undefined : (message ?? badExit ?? 'standard output was closed');
    const { seconds } = this.machine.processor.clocks;
    this.junit?.write(junitXml(scenario, { results, error, seconds, console: this.console.slice(-KEPT_CHARACTERS) }));
    this.junit?.close();
  }
}
