import type { Core } from '../../core/core';
import type { Counter } from './counter';
import { type DwtRegisters, Packet } from './layout';

const PROFILING_RANGE = 256;
/** A counter that is about to wrap may not move for a long time, so it is looked at no more often than this. */
const SHORTEST_LOOK = 16;
/** In the packet for a wrap, after the bits of the five profiling counters. */
const POSTCNT_WRAPPED = 1 << 5;
const SLEEPCNT = 2;

const nextMultiple = (count: number, period: number) => (Math.floor(count / period) + 1) * period;

/**
 * What the counters bring about: PC samples, wrap packets, synchronisation and the cycle match. One event serves them
 * all, and it is queued only for what the ITM would pass on. Each `…At` is a count that does not wrap.
 */
export class TimedPackets {
  private readonly own;
  private readonly event;

  constructor(
    private readonly core: Core,
    private readonly r: DwtRegisters,
    private readonly cycles: Counter,
    /** In the order of their bits in a packet. */
    private readonly profiling: readonly Counter[],
    private readonly cycleMatch: { value(): number | undefined; matched(): void },
  ) {
    const initial = {
      postCount: 0,
      /** POSTCNT had that value at this count, and goes down at each multiple of `tap`. A `tap` of 0 stops it. */
      countedTo: 0,
      tap: 0,
      preset: 0,
      synchroniseAt: Infinity,
      matchAt: Infinity,
      wrapsAt: profiling.map(() => Infinity),
    };
    this.own = core.state.record('dwt.timed', initial, { survivesReset: true });
    this.event = core.scheduler.createEvent('dwt', () => this.fire());
    core.sleepListeners.push(() => this.schedule());
    core.clockListeners.push(() => this.schedule());
    core.state.onReset(() => this.schedule());
  }

  /** Call before a change to a count or a setting. Gives whether POSTCNT has run out since the last call. */
  settle(): boolean {
    const { own } = this;
    const { count } = this.cycles;
    const taps = own.tap === 0 ? 0 : Math.floor(count / own.tap) - Math.floor(own.countedTo / own.tap);
    const beyond = taps - own.postCount - 1;
    own.postCount = beyond < 0 ? own.postCount - taps : own.preset - (beyond % (own.preset + 1));
    own.countedTo = count;
    return beyond >= 0;
  }

  /** Call after it. */
  plan(): void {
    const { own, core } = this;
    const { CTRL } = this.r;
    const { count } = this.cycles;
    const samples = CTRL.PCSAMPLENA === 1 || CTRL.CYCEVTENA === 1;
    if (own.tap === 0) own.postCount = CTRL.POSTINIT;
    Object.assign(own, { countedTo: count, tap: samples ? (CTRL.CYCTAP ? 1024 : 64) : 0, preset: CTRL.POSTPRESET });
    const synchronises = CTRL.SYNCTAP !== 0 && core.trace.itm?.enabled;
    own.synchroniseAt = synchronises ? nextMultiple(count, 2 ** (22 + 2 * CTRL.SYNCTAP)) : Infinity;
    const match = this.cycleMatch.value();
    own.matchAt = match === undefined ? Infinity : match + nextMultiple(count - match, 2 ** 32);
    own.wrapsAt = this.profiling.map((counter) =>
      counter.isCounting && this.isHeard ? nextMultiple(counter.count, PROFILING_RANGE) : Infinity,
    );
    this.schedule();
  }

  private get isHeard(): boolean {
    return this.core.trace.itm?.forwardsHardware === true;
  }

  private fire(): void {
    const { own, core } = this;
    const { cpu, trace } = core;
    const { count } = this.cycles;
    let wrapped = 0;
    this.profiling.forEach((counter, index) => (wrapped |= Number(counter.count >= own.wrapsAt[index]) << index));
    if (count >= own.synchroniseAt) trace.synchronise();
    if (count >= own.matchAt) this.cycleMatch.matched();
    if (this.settle()) {
      if (!this.r.CTRL.PCSAMPLENA) wrapped |= POSTCNT_WRAPPED;
      else if (cpu.sleep === 'awake') trace.hardwarePacket(Packet.pcSample, 4, cpu.pc);
      else trace.hardwarePacket(Packet.pcSample, 1, 0);
    }
    if (wrapped !== 0) trace.hardwarePacket(Packet.counterWrap, 1, wrapped);
    this.plan();
  }

  /** No counter goes up by more than one in a cycle, so the event may come early but never late. */
  private schedule(): void {
    const { own, core } = this;
    const { count, isCounting } = this.cycles;
    const sampleAt =
      own.tap > 0 && this.isHeard ? nextMultiple(own.countedTo, own.tap) + own.postCount * own.tap : Infinity;
    let wait = isCounting ? Math.min(sampleAt, own.synchroniseAt, own.matchAt) - count : Infinity;
    const isAsleep = core.cpu.sleepDepth !== 'awake';
    this.profiling.forEach((counter, index) => {
      const left = own.wrapsAt[index] - counter.count;
      if (left <= 0) wait = 0;
      else if (isAsleep === (index === SLEEPCNT))
        wait = Math.min(wait, isAsleep ? left : Math.max(left, SHORTEST_LOOK));
    });
    core.scheduler.schedule(this.event, core.isClockStopped ? Infinity : core.scheduler.now + wait);
  }
}
