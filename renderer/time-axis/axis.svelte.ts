import type { Span } from '../../main/protocol/requests';
import { cycleAt, secondsAt, type TimeRange, watchedSpan } from '../../main/protocol/time';
import { app } from '../state/app.svelte';
import { confined, nearest, spanOf, timeAt, zoomed } from './range';

const fewestCycles = 12;

/**
 * The stretch of simulated time that a view shows, and two cursors in it. Views that are given the same axis zoom, pan
 * and measure together. Put what is drawn inside a `TimeSurface`, and `AxisActions` in the tab bar.
 */
export class TimeAxis {
  span = $state<Span>('auto');
  /** Where the range ends, or undefined to follow the run. A power-on goes back to following. */
  end = $derived<number | undefined>(void app.run);
  /** In the order that they were placed. */
  cursors = $derived<[number, number] | undefined>(void app.run);
  /** A moment to go back to, and whether the range followed the run until it was picked. */
  picked = $derived<{ seconds: number; wasLive: boolean } | undefined>(void app.run);
  /** The moment under the pointer. */
  pointer = $state<number>();

  readonly rates = $derived(app.inspection?.clockRates ?? []);
  readonly now = $derived(app.status?.seconds ?? 0);
  readonly historySince = $derived(app.inspection?.debug.history.since ?? 0);
  readonly live = $derived(this.end === undefined);

  readonly range: TimeRange = $derived.by(() => {
    const { span, now, end = now } = this;
    const auto = app.status ? Math.min(this.longestAutoSpan, watchedSpan(app.status.speed, app.status.clockHz)) : 0;
    return confined({ from: end - (span === 'auto' ? auto : span === 'all' ? now : span), to: end }, now);
  });

  constructor(private readonly longestAutoSpan = Infinity) {}

  get narrowestSpan(): number {
    return fewestCycles / (this.rates.findLast(({ seconds }) => seconds <= this.range.to)?.hz ?? 1e9);
  }

  /** A range that reaches the present follows the run from then on. */
  show(range: TimeRange): void {
    this.span = spanOf(range) >= this.now ? 'all' : spanOf(range);
    this.end = this.span === 'all' || range.to >= this.now ? undefined : confined(range, this.now).to;
  }

  choose(span: Span): void {
    this.span = span;
    if (typeof span !== 'number') this.end = undefined;
  }

  /** A factor above 1 zooms in. */
  zoom(factor: number, anchor?: number): void {
    const { range } = this;
    const span = Math.max(this.narrowestSpan, spanOf(range) / factor);
    if (anchor === undefined && this.live) this.choose(span >= this.now ? 'all' : span);
    else this.show(zoomed(range, span, anchor ?? timeAt(range, 0.5)));
  }

  /** By a share of the range, towards the present if positive. */
  pan(share: number): void {
    this.show({ from: timeAt(this.range, share), to: timeAt(this.range, 1 + share) });
  }

  /** Holds the range still while the run goes on, or follows the run again. */
  toggleLive(): void {
    if (this.live && this.span === 'all') this.span = this.now;
    this.end = this.live ? this.now : undefined;
  }

  /** The range holds still meanwhile, or the moment would scroll away. */
  pick(seconds: number): void {
    this.picked = { seconds: Math.min(this.now, Math.max(0, seconds)), wasLive: this.picked?.wasLive ?? this.live };
    if (this.span !== 'all') this.end ??= this.now;
  }

  unpick(): void {
    if (this.picked?.wasLive) this.end = undefined;
    this.picked = undefined;
  }

  /** Rewinds the machine to the picked moment, which is then the present. */
  goBack(): void {
    if (!this.picked || this.picked.seconds < this.historySince) return;
    void app.request('run.move', { kind: 'back-to', seconds: this.picked.seconds });
    this.picked = this.end = this.cursors = undefined;
  }

  cycleAt(seconds: number): number | undefined {
    const cycle = cycleAt(this.rates, seconds);
    return cycle === undefined ? undefined : Math.round(cycle);
  }

  /** The nearest of the landmarks within `reach` seconds, or else the nearest boundary between two cycles. */
  snap(seconds: number, landmarks: readonly number[] = [], reach = 0): number {
    return nearest(landmarks, seconds, reach) ?? secondsAt(this.rates, this.cycleAt(seconds) ?? -1) ?? seconds;
  }
}

/** For the views that show single events: the Timeline, and whatever must line up with it. */
export const eventAxis = new TimeAxis(0.02);
/** The width of their labels, in pixels. */
export const eventGutter = 138;
