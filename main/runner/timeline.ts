import type { Args } from '../protocol/requests';
import { type ClockRate, cycleAt, secondsAt, type TimeRange } from '../protocol/time';
import {
  firstTaskLane,
  type Lane,
  LaneFlag,
  markNames,
  sleepLane,
  type TimelineSpan,
  type TimelineView,
} from '../protocol/timeline';
import type { ActivityHistory } from './activity-history';

/** A run's activity up to the cycle `now`. */
export interface Recording {
  activity: ActivityHistory;
  rates: readonly ClockRate[];
  now: number;
  /** The names of the tasks that `activity` numbers. */
  tasks?: string[];
}

const narrowestSpanPixels = 2;
/** A request in view may be taken after it, so this many later changes are looked at too. */
const lookAhead = 1024;

const firstCycleOf = ({ activity, rates }: Recording) => Math.max(activity.cycle(activity.first), rates[0].cycle);

const endOf = ({ activity, now }: Recording, index: number) =>
  index + 1 < activity.end ? activity.cycle(index + 1) : now;

function laneAt(activity: ActivityHistory, index: number): number {
  if (activity.doing(index) === 'sleeping') return sleepLane;
  const [exception, task] = [activity.exception(index), activity.task(index)];
  return exception === 0 && task > 0 ? firstTaskLane + task - 1 : exception;
}

function spanAt(recording: Recording, index: number): TimelineSpan {
  const { activity, rates } = recording;
  const [start, end] = [activity.cycle(index), endOf(recording, index)];
  const marks = activity.marksAt(index);
  const requested = activity.requested(index);
  return {
    from: secondsAt(rates, start) ?? rates[0].seconds,
    to: secondsAt(rates, end) ?? rates[0].seconds,
    doing: activity.doing(index),
    cycles: end - start,
    preempts: marks & LaneFlag.preemption ? activity.preemptedAt(index) & 0xff : 0,
    late: (marks & LaneFlag.lateArrival) !== 0,
    latency: requested === undefined ? undefined : end - requested,
  };
}

/** Gives a cycle's place, from 0 to `pixels`. It is quick when each cycle is near the one before. */
function pixelScale(rates: readonly ClockRate[], { from, to }: TimeRange, pixels: number): (cycle: number) => number {
  let at = 0;
  return (cycle) => {
    while (at > 0 && rates[at].cycle > cycle) at--;
    while (at + 1 < rates.length && rates[at + 1].cycle <= cycle) at++;
    const seconds = rates[at].seconds + (cycle - rates[at].cycle) / rates[at].hz;
    return Math.min(pixels, Math.max(0, ((seconds - from) / (to - from)) * pixels));
  };
}

function addShare(shares: Float32Array, left: number, right: number): void {
  for (let pixel = Math.floor(left); pixel < right; pixel++) {
    shares[pixel] += Math.min(right, pixel + 1) - Math.max(left, pixel);
  }
}

function addFlag({ flags }: Lane, flag: number, left: number, right: number): void {
  for (let pixel = Math.round(left); pixel < Math.round(right); pixel++) flags[pixel] |= flag;
}

/** Its size depends on the pixels and the lanes, and not on how much happened. Idle lanes are left out. */
export function reduceTimeline(recording: Recording, { pixels, ...range }: Args<'timeline.read'>): TimelineView {
  const { activity, rates, now, tasks = [] } = recording;
  const lanes: Lane[] = [];
  const lane = (id: number) =>
    (lanes[id] ??= {
      id,
      spans: [],
      work: new Float32Array(pixels),
      overhead: new Float32Array(pixels),
      flags: new Uint8Array(pixels),
      cycles: 0,
    });
  const pixelAt = pixelScale(rates, range, pixels);
  const firstCycle = Math.max(firstCycleOf(recording), Math.floor((cycleAt(rates, range.from) ?? 0) + 1e-3));
  const lastCycle = Math.min(now, Math.ceil((cycleAt(rates, range.to) ?? 0) - 1e-3));
  const last = lastCycle > firstCycle ? activity.indexAt(lastCycle - 1) : -Infinity;
  const timesMarked = new Uint32Array(1 << markNames.length);

  for (let index = activity.indexAt(firstCycle); index < Math.min(activity.end, last + lookAhead); index++) {
    const start = activity.cycle(index);
    const requested = activity.requested(index);
    if (requested !== undefined && requested < Math.min(start, lastCycle)) {
      addFlag(lane(activity.exception(index)), LaneFlag.pending, pixelAt(requested), pixelAt(start));
    }
    if (index > last) continue;

    const end = endOf(recording, index);
    const doing = activity.doing(index);
    const own = lane(laneAt(activity, index));
    const left = pixelAt(start);
    const right = pixelAt(end);
    own.cycles += Math.min(end, lastCycle) - Math.max(start, firstCycle);
    if (right - left >= narrowestSpanPixels) own.spans.push(spanAt(recording, index));
    else addShare(doing === 'running' || doing === 'sleeping' ? own.work : own.overhead, left, right);

    if (start >= firstCycle) {
      own.flags[Math.min(pixels - 1, Math.floor(left))] |= activity.marksAt(index);
      timesMarked[activity.marksAt(index)]++;
    }
    for (let nest = activity.preemptedAt(index); nest !== 0; nest >>>= 8) {
      addFlag(lane(nest & 0xff), LaneFlag.preempted, left, right);
    }
  }

  const counts = { entry: 0, preemption: 0, tailChain: 0, lateArrival: 0, lazySave: 0 };
  for (const name of markNames) {
    timesMarked.forEach((times, marks) => (counts[name] += marks & LaneFlag[name] ? times : 0));
  }
  const keptSince = secondsAt(rates, firstCycleOf(recording)) ?? 0;
  return { range, keptSince, lanes: Object.values(lanes), tasks, counts };
}

/** The nearest span with a mark that lies wholly before or after a moment. */
export function findMark(recording: Recording, search: Args<'timeline.find'>): TimelineSpan | undefined {
  const { activity, rates } = recording;
  const firstCycle = firstCycleOf(recording);
  const step = search.direction === 'later' ? 1 : -1;
  const start = activity.indexAt(Math.max(firstCycle, cycleAt(rates, search.seconds) ?? 0)) + step;
  for (let index = start; index >= activity.first && index < activity.end; index += step) {
    if (activity.cycle(index) < firstCycle) break;
    if (activity.marksAt(index) & LaneFlag[search.mark]) return spanAt(recording, index);
  }
  return undefined;
}
