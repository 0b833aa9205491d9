import type { Frame, Inspection } from '../protocol/frame';
import { FrameFeed } from './frame-feed';
import type { Simulation } from './simulation';

const frameMs = 15;
const inspectionMs = 125;
/** A step that ends within this is never seen under way, so that the window does not flicker. */
const unseenMs = 200;

export interface FrameSource {
  running(): boolean;
  inspect(simulation: Simulation, nowMs: number): Inspection;
}

/** Answers each of the window's requests for a frame, as soon as there is news and no sooner than a screen is drawn. */
export class FrameSender {
  private shown: { simulation: Simulation; feed: FrameFeed } | undefined;
  private run = 0;
  private wanted = false;
  private lastFrameMs = -Infinity;
  private lastInspectionMs = -Infinity;
  /** What has happened since the last inspection. A command's effect is shown at once. */
  private stale: 'no' | 'advanced' | 'commanded' = 'no';
  private shownCondition = '';
  private quietUntilMs = -Infinity;
  private lastInspection: Inspection | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly source: FrameSource,
    private readonly send: (frame: Frame) => void,
  ) {}

  /** After a power-on, or with nothing once the firmware has gone. */
  show(simulation: Simulation | undefined): void {
    clearTimeout(this.timer);
    this.shown = simulation && { simulation, feed: new FrameFeed(simulation, ++this.run) };
    this.lastInspection = undefined;
    if (!simulation) return;
    simulation.rewindListeners.push(() => this.shown?.feed.rewound());
    this.changed();
  }

  /** A new window knows nothing yet. */
  attach(): void {
    if (this.shown) this.shown.feed = new FrameFeed(this.shown.simulation, this.run);
    this.wanted = false;
    this.changed();
  }

  request(): void {
    this.wanted = true;
    if (this.stale !== 'no' || this.shown?.feed.behind) this.offer();
  }

  advanced(): void {
    if (this.stale === 'no') this.stale = 'advanced';
    this.offer();
  }

  /** `briefly` if another change is likely to follow at once, and this one is better not shown. */
  changed(briefly = false): void {
    this.stale = 'commanded';
    this.quietUntilMs = briefly ? performance.now() + unseenMs : -Infinity;
    this.offerIn(0);
  }

  private offerIn(waitMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.offer(), waitMs);
  }

  private offer(): void {
    if (!this.wanted || !this.shown) return;
    const { simulation, feed } = this.shown;
    const nowMs = performance.now();
    const waitMs = Math.max(this.lastFrameMs + frameMs, this.quietUntilMs) - nowMs;
    if (waitMs > 0) return this.offerIn(waitMs);
    this.lastFrameMs = nowMs;

    const running = this.source.running();
    const urgent = this.stale === 'commanded' || !running || simulation.condition.kind !== this.shownCondition;
    const inspectionWaitMs = urgent ? 0 : this.lastInspectionMs + inspectionMs - nowMs;
    const inspection = this.stale !== 'no' && inspectionWaitMs <= 0 ? this.inspect(simulation, nowMs) : undefined;
    const frame = feed.next(inspection, !running || simulation.condition.kind === 'input');
    if (frame) {
      this.wanted = false;
      this.send(frame);
    } else if (this.stale !== 'no') this.offerIn(inspectionWaitMs);
  }

  private inspect(simulation: Simulation, nowMs: number): Inspection {
    this.stale = 'no';
    this.shownCondition = simulation.condition.kind;
    this.lastInspectionMs = nowMs;
    const { lastInspection: last } = this;
    const { searched } = simulation;
    if (searched === undefined || !last) return (this.lastInspection = this.source.inspect(simulation, nowMs));
    // The machine is anywhere in the past, so the window keeps what it had.
    const status = { ...last.status, running: true, rate: undefined };
    return { ...last, status, debug: { ...last.debug, stop: undefined, searched } };
  }
}
