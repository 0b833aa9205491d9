import type { TimeRange } from '../../main/protocol/time';
import {
  type Doing,
  firstTaskLane,
  type Lane,
  LaneFlag,
  markNames,
  sleepLane,
  threadLane,
  type TimelineView,
} from '../../main/protocol/timeline';
import { grouped } from '../format';
import { themeValue } from '../state/theme';
import { shareAt, spanOf } from '../time-axis/range';
import { spanName } from './describe';
import { markStyles } from './marks';

export interface Scene {
  view: TimelineView;
  /** During a gesture this is ahead of the view's own range, which is stretched to fit. */
  range: TimeRange;
  laneIds: number[];
  laneHeight: number;
  pixels: number;
}

const markSize = 8;
/** A lane that has less room for its marks than this shows only the rare kinds. The legend still counts them all. */
const pixelsPerMark = 12;
const pixelsPerRareMark = 100;
/** Even the briefest activity must be seen. */
const lowestBar = 0.35;
const entryFlags = LaneFlag.entry | LaneFlag.preemption | LaneFlag.tailChain;
const markFlags = entryFlags | LaneFlag.lateArrival | LaneFlag.lazySave;
const shapes = markNames.map((name) => new Path2D(markStyles[name].shape));

/** Paints lanes one below another. */
class Painter {
  private readonly barHeight: number;
  private readonly barTop: number;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly scene: Scene,
  ) {
    this.barTop = Math.min(markSize, scene.laneHeight - 13);
    this.barHeight = scene.laneHeight - this.barTop - (scene.laneHeight > 24 ? 4 : 1);
    context.font = `500 10px ${themeValue('sans')}`;
    context.textAlign = 'center';
    context.textBaseline = 'middle';
  }

  lane(lane: Lane): void {
    const middle = this.barTop + Math.floor(this.barHeight / 2);
    const isThread = lane.id === threadLane || lane.id >= firstTaskLane;
    const own = lane.id === sleepLane ? 'lane-sleep' : isThread ? 'lane-thread' : 'lane-handler';
    const { flags, work, overhead } = lane;
    const pixels = flags.length;
    this.columns(own, middle + 1, pixels, (pixel) => (flags[pixel] & LaneFlag.preempted ? 2 : 0));
    this.columns('warning', middle + 1, pixels, (pixel) => (flags[pixel] & LaneFlag.pending && pixel % 4 < 2 ? 1 : 0));

    // What is too brief for a span stands as high as its share of the pixel, in the colour of its greater part.
    const heightAt = (pixel: number) => {
      const share = work[pixel] + overhead[pixel];
      return share > 0 ? Math.round(this.barHeight * Math.min(1, lowestBar + (1 - lowestBar) * share)) : 0;
    };
    const bottom = this.barTop + this.barHeight;
    this.columns(own, bottom, pixels, (pixel) => (work[pixel] >= overhead[pixel] ? heightAt(pixel) : 0));
    this.columns('lane-overhead', bottom, pixels, (pixel) => (work[pixel] < overhead[pixel] ? heightAt(pixel) : 0));
    this.spans(lane, own);
    this.marks(lane);
  }

  private use(colour: string): void {
    this.context.fillStyle = themeValue(colour);
  }

  private xOf(seconds: number): number {
    const { range, pixels } = this.scene;
    return Math.min(pixels + 1, Math.max(-1, shareAt(range, seconds) * pixels));
  }

  private xOfPixel(pixel: number, of: number): number {
    const { range } = this.scene.view;
    return this.xOf(range.from + (pixel / of) * spanOf(range));
  }

  /** A bar in each pixel, standing on `bottom`. */
  private columns(colour: string, bottom: number, pixels: number, heightAt: (pixel: number) => number): void {
    this.use(colour);
    for (let pixel = 0; pixel < pixels; pixel++) {
      const height = heightAt(pixel);
      if (height === 0) continue;
      const [left, right] = [pixel, pixel + 1].map((edge) => Math.round(this.xOfPixel(edge, pixels)));
      this.context.fillRect(left, bottom - height, Math.max(1, right - left), height);
    }
  }

  private spans({ spans }: Lane, own: string): void {
    const { context } = this;
    const colours: Partial<Record<Doing, string>> = { running: own, sleeping: own, savingFloats: 'cause-cpi' };
    for (const [index, span] of spans.entries()) {
      const [left, right] = [Math.round(this.xOf(span.from)), Math.round(this.xOf(span.to))];
      this.use(colours[span.doing] ?? 'lane-overhead');
      context.fillRect(left, this.barTop, right - left, this.barHeight);
      // Something too brief to draw has come between two of a kind.
      if (spans[index - 1]?.doing === span.doing) context.clearRect(left - 1, this.barTop, 1, this.barHeight);
      if (right - left < 10) continue;
      const length = grouped(span.cycles);
      const labels = [`${spanName(span)} · ${length} cycles`, `${spanName(span)} ${length}`, length];
      const label = labels
        .slice(span.cycles === 1 ? 1 : 0)
        .find((text) => context.measureText(text).width < right - left - 3);
      this.use(span.doing === 'sleeping' ? 'text' : 'on-cause');
      if (label) context.fillText(label, (left + right) / 2, this.barTop + this.barHeight / 2 + 0.5);
    }
  }

  private marks({ flags }: Lane): void {
    const { context } = this;
    const crowded = flags.filter((bits) => bits & markFlags).length > flags.length / pixelsPerMark;
    markNames.forEach((name, index) => {
      const pixels = [...flags.keys()].filter((pixel) => flags[pixel] & LaneFlag[name]);
      if (crowded && pixels.length > flags.length / pixelsPerRareMark) return;
      this.use(markStyles[name].colour);
      // A late arrival or a lazy save stands beside the entry that it belongs to, where the two would overlap.
      const follows = name === 'lateArrival' || name === 'lazySave';
      const isSecond = (pixel: number) => follows && (flags[pixel] | flags[pixel - 1] | flags[pixel - 2]) & entryFlags;
      for (const pixel of pixels) {
        context.save();
        context.translate(Math.round(this.xOfPixel(pixel, flags.length)) + (isSecond(pixel) ? 4 : -3.5), 0);
        context.fill(shapes[index]);
        context.restore();
      }
    });
  }
}

export function paint(canvas: HTMLCanvasElement, scene: Scene, pixelRatio: number): void {
  const { view, laneIds, laneHeight, pixels } = scene;
  const [width, height] = [pixels, laneIds.length * laneHeight].map((size) => Math.round(size * pixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d')!;
  context.reset();
  const painter = new Painter(context, scene);
  for (const lane of view.lanes) {
    const row = laneIds.indexOf(lane.id);
    context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, row * laneHeight * pixelRatio);
    if (row >= 0) painter.lane(lane);
  }
}
