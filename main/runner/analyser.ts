import type { Machine } from '../../boards';
import { EdgeHistory } from '../../boards/analyser/edge-history';
import { vcdOfHistories } from '../../boards/analyser/vcd';
import { PinTrace } from '../../boards/pins/pin-trace';
import { Activity, type AnalyserView, type Measurement } from '../protocol/analyser';
import type { Args } from '../protocol/requests';
import type { TimeRange } from '../protocol/time';

/** For each pin: 4 MB. */
export const keptEdges = 2 ** 17;

function reduce(history: EdgeHistory, { from, to }: TimeRange, pixels: number) {
  const [activity, levels, high] = [new Uint8Array(pixels), new Uint8Array(pixels), new Float32Array(pixels)];
  const edges: number[] = [];
  const [oldest] = history.held;
  let [left, before] = [from, history.lastBy(from)];
  for (let pixel = 0; pixel < pixels; pixel++) {
    const right = from + ((pixel + 1) / pixels) * (to - from);
    const last = history.lastBy(right);
    if (before >= oldest) {
      activity[pixel] = Math.min(Activity.manyEdges, Activity.steady + last - before);
      levels[pixel] = history.edge(last).level;
      const highSeconds = history.highSecondsBy(right, last) - history.highSecondsBy(left, before);
      high[pixel] = last === before ? levels[pixel] : highSeconds / (right - left);
      if (activity[pixel] === Activity.oneEdge) edges.push(history.edge(last).seconds);
    }
    [left, before] = [right, last];
  }
  return { activity, levels, high, edges: Float64Array.from(edges) };
}

/** Over the whole periods in the range or, if there is none, the one that its middle falls in. */
function measure(history: EdgeHistory, { from, to }: TimeRange): Measurement | undefined {
  // The oldest entry may be only the level at which recording began.
  const [oldest, newest] = history.held;
  const riseBy = (number: number) => (number > oldest && history.edge(number).level === 0 ? number - 1 : number);
  const atStart = Math.max(oldest, history.lastBy(from));
  // A cursor that has snapped to an edge takes that edge in.
  const startsOnEdge = atStart > oldest && history.edge(atStart).seconds === from;
  let first = riseBy(atStart + (startsOnEdge ? 1 : 2));
  let last = riseBy(history.lastBy(to));
  if (first >= last) {
    first = riseBy(history.lastBy((from + to) / 2));
    last = first + 2;
  }
  if (first <= oldest || last > newest) return undefined;
  const [start, end] = [history.edge(first).seconds, history.edge(last).seconds];
  if (end <= start) return undefined;
  const periods = (last - first) / 2;
  const highSeconds = history.highSecondsBy(end, last) - history.highSecondsBy(start, first);
  return { period: (end - start) / periods, duty: highSeconds / (end - start), periods };
}

/** Keeps the latest edges of chosen pins. It only looks, so a run is the same with or without it. */
export class Analyser {
  private readonly channels = new Map<string, { history: EdgeHistory; trace: PinTrace }>();

  constructor(private readonly machine: Machine) {}

  /** In the order that they were added. */
  get pins(): string[] {
    return [...this.channels.keys()];
  }

  /** Records from now on. Throws if there is no such pin. */
  add(name: string): void {
    if (!this.channels.has(name)) this.follow(name, new EdgeHistory(keptEdges));
  }

  /** Works out the edges so far. The machine may go back only to a moment before a flush. */
  flush(): void {
    for (const { trace } of this.channels.values()) trace.flush();
  }

  /** Forgets what lies after the present. */
  wentBack(): void {
    for (const [name, { history, trace }] of this.channels) {
      trace.stop();
      this.follow(name, history);
    }
  }

  /** Probes the pins of an earlier run, unless that was on a chip with other pins. */
  inherit(earlier: Analyser): void {
    const [own, theirs] = [this, earlier].map(({ machine }) => machine.pins.map(({ name }) => name).join());
    if (own === theirs) for (const pin of earlier.pins) this.add(pin);
  }

  remove(name: string): void {
    this.channels.get(name)?.trace.stop();
    this.channels.delete(name);
  }

  /** Its size depends on the pixels, and not on how much happened. */
  read({ from, to, pixels, measured = { from, to } }: Args<'analyser.read'>): AnalyserView {
    const channels = this.histories().map(({ name, history }) => ({
      pin: name,
      ...reduce(history, { from, to }, pixels),
      measurement: measure(history, measured),
    }));
    return { range: { from, to }, channels };
  }

  toVcd(): string {
    const { board, processor } = this.machine;
    return vcdOfHistories(board.name, this.histories(), processor.clocks.seconds);
  }

  private follow(name: string, history: EdgeHistory): void {
    const pin = this.machine.pinNamed(name);
    const { scheduler, seconds } = this.machine.processor.clocks;
    history.forgetAfter(scheduler.now);
    if (history.levelAt(scheduler.now) !== pin.level) history.add(pin.level, scheduler.now, seconds);
    const trace = new PinTrace(pin, (level, cycle, seconds) => history.add(level, cycle, seconds), keptEdges);
    this.channels.set(name, { history, trace });
  }

  private histories(): { name: string; history: EdgeHistory }[] {
    this.flush();
    return [...this.channels].map(([name, { history }]) => ({ name, history }));
  }
}
