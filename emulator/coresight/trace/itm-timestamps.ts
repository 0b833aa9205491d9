import type { Core } from '../../core/core';
import type { StateRegistry } from '../../state/state-registry';
import type { ScheduledEvent } from '../../time/scheduler';
import { type ItmFifo, Origin } from './itm-fifo';
import type { ItmRegisters } from './itm-layout';
import { continued, groupsThatDiffer } from './source';

/** The 21-bit counter goes no further: it sends this and starts again. */
const FULL_COUNT = 1_999_999;
/** After a long sleep, one packet stands for the full counts that were not sent. */
const LARGEST_STAMP = 2 ** 28 - 1;
const LONGEST_STAMP = 5;
const Header = { local: 0xc0, localDelayed: 0xd0, globalLow: 0x94, globalHigh: 0xb4 };
/** By GTSFREQ. */
const GLOBAL_PERIODS = [Infinity, 128, 8192, Infinity];
const AFTER_EACH_PACKET = 3;
const LOW_PART = 2 ** 26;
const [CLOCK_CHANGED, WRAPPED] = [0x20, 0x40];

/** The ITM's local and global timestamps. The system's 48-bit count is that of the core's cycles since power-on. */
export class ItmTimestamps {
  /** The counter was 0 at the cycle `origin`, and counts every `tickCycles`, or not at all if that is 0. */
  private readonly local;
  /** `sent` is the last count that went out. */
  private readonly global;
  private readonly counterFull: ScheduledEvent;
  private readonly globalDue: ScheduledEvent;

  constructor(
    private readonly core: Core,
    state: StateRegistry,
    private readonly r: ItmRegisters,
    private readonly fifo: ItmFifo,
  ) {
    const { scheduler, clocks } = core;
    this.local = state.record('itm.localTime', { origin: 0, tickCycles: 0, stampedAt: -1, owed: false });
    this.global = state.record('itm.globalTime', { frequency: 0, sent: 0, inFull: true, clockChanged: false });
    this.counterFull = scheduler.createEvent('itm.localTime', () => {
      this.stampLocal(Header.local);
      this.awaitFullCount();
    });
    this.globalDue = scheduler.createEvent('itm.globalTime', () => {
      this.stampGlobal();
      this.awaitGlobal();
    });
    clocks.core.onRateChange(() => (this.global.clockChanged = this.global.frequency !== 0));
    core.sleepListeners.push((depth) => {
      if (depth === 'awake') this.awaitEvents();
    });
  }

  /** Call when the settings may have changed. `bitCycles` is the TPIU's. */
  configure(enabled: boolean, bitCycles: number): void {
    const { TCR } = this.r;
    const tickCycles = enabled && TCR.TSENA ? 4 ** TCR.TSPRESCALE * (TCR.SWOENA ? bitCycles : 1) : 0;
    if (tickCycles !== this.local.tickCycles) {
      Object.assign(this.local, { origin: this.core.scheduler.now, tickCycles, owed: false });
    }
    const frequency = enabled ? TCR.GTSFREQ : 0;
    if (frequency !== this.global.frequency) Object.assign(this.global, { frequency, inFull: true });
    this.awaitEvents();
  }

  afterPacket(): void {
    if (this.local.tickCycles !== 0 && !this.local.owed) this.stampLocal(Header.local);
    if (this.global.frequency === AFTER_EACH_PACKET) this.stampGlobal();
  }

  /** A reader may begin at a synchronisation packet, and knows no earlier time. */
  afterSynchronisation(): void {
    this.global.inFull = true;
  }

  roomMade(): void {
    if (this.local.owed) this.stampLocal(Header.localDelayed);
  }

  private stampLocal(header: number): void {
    const { local, fifo } = this;
    const { now } = this.core.scheduler;
    if (local.stampedAt === now && !local.owed) return;
    local.owed = !fifo.hasRoom(Origin.localTime, LONGEST_STAMP);
    if (local.owed) return;
    const count = Math.min(LARGEST_STAMP, Math.floor((now - local.origin) / local.tickCycles));
    local.origin += count * local.tickCycles;
    local.stampedAt = now;
    const fitsInHeader = header === Header.local && count >= 1 && count <= 6;
    fifo.add(Origin.localTime, fitsInHeader ? [count << 4] : [header, ...continued(count, groupsThatDiffer(count, 0))]);
    this.awaitFullCount();
  }

  private stampGlobal(): void {
    const { global } = this;
    const time = this.core.scheduler.now % 2 ** 48;
    const [low, high] = [time % LOW_PART, Math.floor(time / LOW_PART)];
    const wrapped = global.inFull || global.clockChanged || high !== Math.floor(global.sent / LOW_PART);
    const payload = continued(low, wrapped ? 4 : groupsThatDiffer(time, global.sent));
    if (wrapped) payload[3] |= WRAPPED | (global.clockChanged ? CLOCK_CHANGED : 0);
    const bytes = [Header.globalLow, ...payload, ...(wrapped ? [Header.globalHigh, ...continued(high, 4)] : [])];
    if (!this.fifo.add(Origin.globalTime, bytes)) return;
    Object.assign(global, { sent: time, inFull: false, clockChanged: false });
  }

  /** Periodic stamps pause while the core sleeps, so that they do not hide a sleep that nothing can end. */
  private get paused(): boolean {
    return this.core.cpu.sleep !== 'awake';
  }

  private awaitEvents(): void {
    this.awaitFullCount();
    this.awaitGlobal();
  }

  private awaitFullCount(): void {
    const { origin, tickCycles, owed } = this.local;
    const waits = tickCycles !== 0 && !owed && !this.paused;
    this.core.scheduler.schedule(this.counterFull, waits ? origin + FULL_COUNT * tickCycles : Infinity);
  }

  private awaitGlobal(): void {
    const { scheduler } = this.core;
    const period = this.paused ? Infinity : GLOBAL_PERIODS[this.global.frequency];
    scheduler.schedule(this.globalDue, (Math.floor(scheduler.now / period) + 1) * period);
  }
}
