import type { FrameValues } from '../../../emulator/debugger/values/frame-values';
import { attempt } from '../../../emulator/debugger/values/value';
import type { Args } from '../../protocol/requests';
import type { PlotReading } from '../../protocol/values';
import type { Simulation } from '../simulation';
import { PlotHistory } from './plot-history';

const notANumber = () => NaN;

/** Records some expressions at each of a simulation's samples. It only looks, so the run is the same without it. */
export class PlotRecorder {
  private plots = new Map<string, { read(): number; history: PlotHistory }>();

  constructor(private readonly simulation: Simulation) {
    simulation.sampleListeners.push(() => this.sample());
    simulation.rewindListeners.push((seconds) => {
      for (const { history } of this.plots.values()) history.forgetAfter(seconds);
      this.sample();
    });
  }

  /** Those that were chosen before keep their history. */
  choose(expressions: readonly string[]): void {
    this.plots = new Map(expressions.map((each) => [each, this.plots.get(each) ?? this.begin(each)]));
    this.sample();
  }

  read({ from, to, columns }: Args<'plots.read'>): PlotReading[] {
    // An edit changes a value though no time passes.
    this.sample();
    return [...this.plots].map(([expression, { history }]) => {
      const present = attempt(
        () => {
          const { globals } = this;
          const value = globals.evaluator.operand(globals.parse(expression));
          globals.memory.scalarOf(value);
          return { text: globals.describe(value).text, problem: undefined };
        },
        ({ message }) => ({ text: '', problem: message }),
      );
      return { expression, points: history.read(from, to, columns), ...present };
    });
  }

  private get globals(): FrameValues {
    return this.simulation.inspector.valuesIn('globals');
  }

  private begin(expression: string) {
    const { globals } = this;
    const parsed = attempt(
      () => globals.parse(expression),
      () => undefined,
    );
    const read = parsed ? () => Number(globals.memory.scalarOf(globals.evaluator.operand(parsed))) : notANumber;
    return { read, history: new PlotHistory() };
  }

  private sample(): void {
    for (const { read, history } of this.plots.values())
      history.record(this.simulation.seconds, attempt(read, notANumber));
  }
}
