import { stripVTControlCharacters } from 'node:util';
import { type Diagnostic, formatDiagnostic } from '../../project/diagnostics';
import { type BuildStatus, neverBuilt, type Problem } from '../../protocol/workspace-build';

const LONGEST_OUTPUT = 200_000;
const LONGEST_MESSAGE = 2000;
const MOST_PROBLEMS = 500;
const SEND_EVERY_MS = 80;

function problemsOf(diagnostics: readonly Diagnostic[]): Problem[] {
  // A header's warning comes once for each source that includes it.
  const distinct = [...new Map(diagnostics.map((each) => [formatDiagnostic({ ...each, detail: [] }), each])).values()];
  const kept = distinct.length > MOST_PROBLEMS ? distinct.filter(({ severity }) => severity === 'error') : [];
  return [...new Set([...kept, ...distinct])].slice(0, MOST_PROBLEMS).map(({ severity, message, place }) => ({
    severity,
    message: message.slice(0, LONGEST_MESSAGE),
    place: place && { path: place.file, line: place.line, column: place.column },
  }));
}

/** What the window is told of a project's builds. */
export class BuildReport {
  status = neverBuilt;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly send: (status: BuildStatus) => void) {}

  set stale(stale: boolean) {
    if (stale !== this.status.stale) this.update({ stale });
  }

  begin(): void {
    this.update({ progress: { step: 'Building' }, ending: undefined, output: '' });
  }

  step(step: string, fraction?: number): void {
    this.status = { ...this.status, progress: { step, fraction } };
    this.print(`${step}\n`);
  }

  print(text: string): void {
    const output = (this.status.output + stripVTControlCharacters(text)).slice(-LONGEST_OUTPUT);
    this.status = { ...this.status, output };
    this.timer ??= setTimeout(() => this.update({}), SEND_EVERY_MS);
  }

  /** With no diagnostics, the problems stay as they were. */
  end(ending: BuildStatus['ending'], diagnostics?: readonly Diagnostic[]): void {
    this.update({
      progress: undefined,
      ending,
      problems: diagnostics ? problemsOf(diagnostics) : this.status.problems,
    });
  }

  update(change: Partial<BuildStatus>): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.status = { ...this.status, ...change };
    this.send(this.status);
  }
}
