import type { Alarm, Clock } from '../../../../emulator/time/clock';
import type { Signal } from '../../../wiring/signal';
import type { Context } from '../../peripheral';
import { type Count, Counter, initialCount, type Setup } from './counter';
import { InputControl } from './input-control';
import { InputStage } from './inputs';
import { TimerEvent, type TimerKind } from './layout';
import { OutputStage } from './outputs';
import { TimerRequests } from './requests';
import { type ControlWords, decodeSettings, MasterMode } from './settings';

const ALL_EVENTS = 0xff;
/** The events behind each of an advanced timer's interrupts. */
export const ADVANCED_INTERRUPTS = {
  break: TimerEvent.break,
  update: TimerEvent.update,
  trigger: TimerEvent.trigger | TimerEvent.commutation,
  compare: TimerEvent.anyChannel,
};
/** The bits that wait for a commutation when CCPC is set: OCxM, CCxE and CCxNE of the first three channels. */
const COMMUTATED_BITS = { CCMR1: 0x7070, CCMR2: 0x0070, CCER: 0x0555 };

/**
 * A timer behind its registers. Every change goes the same way: `catchUp` with the time that has passed, make the
 * change, then `publish`, which drives the outputs and queues the next event that anyone could observe.
 */
export class Timer {
  readonly setup: Setup;
  readonly counter: Counter;
  readonly outputs: OutputStage;
  readonly requests: TimerRequests;
  private readonly inputs: InputStage;
  private readonly control: InputControl;
  private readonly clock: Clock;
  private readonly alarm: Alarm;
  private readonly triggerOutput: Signal;
  private readonly interrupts: { events: number; drive: (level: boolean) => void }[];
  /** `active` holds the commutated bits as they are in force. `breaking` has held since the last `publish`. */
  private readonly own;
  private publishing = false;
  private changedWhilePublishing = false;

  constructor(
    context: Context,
    private readonly kind: TimerKind,
    private readonly controlWords: () => ControlWords,
  ) {
    const { name, state, clock } = context;
    const modulus = kind.wide ? 2 ** 32 : 2 ** 16;
    const preload = { divisor: 1, top: modulus - 1, repeats: 0, compares: [0, 0, 0, 0] };
    const pins = Array.from({ length: kind.channels }, (_, index) => context.alternate(`CH${index + 1}`));
    const masks = kind.advanced ? Object.values(ADVANCED_INTERRUPTS) : [ALL_EVENTS];
    const active = { CCMR1: 0, CCMR2: 0, CCER: 0 };
    this.clock = clock;
    this.own = state.record(`${name}.timer`, { interruptEnables: 0, pulseDue: false, breaking: false, active });
    this.setup = state.record(`${name}.setup`, { settings: decodeSettings(controlWords(), kind), preload, modulus });
    this.counter = new Counter(state.record(`${name}.count`, initialCount(modulus)), this.setup);
    this.outputs = new OutputStage(context, kind, pins, this.counter, this.setup);
    this.requests = new TimerRequests(context, (change) => this.act(change));
    this.inputs = new InputStage(context, kind, pins, this.setup, {
      channelEdge: (index, level) => this.act(() => this.control.channelEdge(index, level)),
      etrEdge: (level) => this.act(() => this.control.etrEdge(level)),
      internalEdge: (level) => this.act(() => this.control.internalEdge(level)),
      breakEdge: () => this.act(),
    });
    this.control = new InputControl(context, this.inputs, this.counter, this.setup, this);
    this.interrupts = masks.map((events, index) => ({ events, drive: context.irqs[index] }));
    this.triggerOutput = context.output('TRGO');
    this.alarm = clock.alarm(`${name}.event`, () => this.act());
    for (const signal of [this.triggerOutput, ...this.outputs.signals]) signal.onDemandChange(() => this.act());
    state.onReset(() => this.act());
  }

  /** For reading: the count at the present tick, with nothing changed. */
  get present(): Count {
    return this.counter.projected(this.clock.now());
  }

  /** The core cycle until which counting raises no flag. */
  get flagsHoldUntil(): number {
    return this.clock.cycleOf(new Counter(this.present, this.setup).nextLandmark(~0));
  }

  /** The core cycle of the next count. */
  get valueHoldsUntil(): number {
    const { tick, divisor, phase } = this.present;
    return this.counter.running ? this.clock.cycleOf(tick + divisor - phase) : Infinity;
  }

  set interruptEnables(events: number) {
    this.own.interruptEnables = events;
  }

  /** MOE, which a break holds low. */
  set mainOutput(enabled: boolean) {
    this.outputs.enabled = enabled && !this.inputs.breaking;
  }

  act(change?: () => void): void {
    this.catchUp();
    change?.();
    this.publish();
  }

  catchUp(): void {
    this.counter.advanceTo(this.clock.now());
    this.takeEvents();
  }

  /** After a write to a control register. */
  configure(): void {
    const words = this.controlWords();
    const { active } = this.own;
    const waits = (words.CR2 & 1) === 1;
    for (const name of ['CCMR1', 'CCMR2', 'CCER'] as const) {
      const held = waits ? COMMUTATED_BITS[name] : 0;
      words[name] = active[name] = (words[name] & ~held) | (active[name] & held);
    }
    this.setup.settings = decodeSettings(words, this.kind);
    this.control.configure();
    this.loadUnbuffered();
  }

  /** After a write to ARR or CCRx, which takes effect at once unless it is preloaded. */
  loadUnbuffered(): void {
    const { count } = this.counter;
    const { settings, preload } = this.setup;
    if (!settings.topPreloaded) count.top = preload.top;
    settings.channels.forEach(({ preloaded }, index) => preloaded || (count.compares[index] = preload.compares[index]));
    this.counter.refreshReferences(0);
  }

  /** A write to EGR. */
  generate(events: number): void {
    if (events & TimerEvent.update) this.restart();
    this.setup.settings.channels.forEach(({ isOutput }, index) => {
      const event = events & (TimerEvent.channel1 << index);
      if (event && !isOutput) this.control.capture(index);
      else this.counter.raise(event);
    });
    if (events & TimerEvent.commutation) this.commutate();
    if (events & TimerEvent.break) this.outputs.enabled = false;
    this.counter.raise(events & (TimerEvent.trigger | TimerEvent.break));
  }

  restart(): void {
    this.counter.restart();
    if (this.setup.settings.masterMode === MasterMode.reset) this.own.pulseDue = true;
  }

  commutate(): void {
    const { CCMR1, CCMR2, CCER } = this.controlWords();
    this.own.active = { CCMR1, CCMR2, CCER };
    this.configure();
    this.counter.raise(TimerEvent.commutation);
  }

  publish(): void {
    // What comes back through the timer's own outputs shows a tick later, so a ring of timers cannot loop for ever.
    if (this.publishing) return void (this.changedWhilePublishing = true);
    this.publishing = true;
    this.changedWhilePublishing = false;
    this.takeEvents();
    this.control.applyEtrClear();
    this.own.breaking = this.inputs.breaking;
    if (this.own.breaking) {
      this.outputs.enabled = false;
      this.counter.raise(TimerEvent.break);
    }
    this.outputs.drive();
    this.driveTriggerOutput();
    this.requests.drive();
    const raised = this.counter.count.flags & this.own.interruptEnables;
    for (const { events, drive } of this.interrupts) drive((raised & events) !== 0);
    this.publishing = false;
    const tick = this.changedWhilePublishing ? this.counter.count.tick + 1 : this.nextObserved();
    if (tick !== this.alarm.tick) this.alarm.at(tick);
  }

  private takeEvents(): void {
    const { count } = this.counter;
    const { events, updated } = count;
    if (events === 0 && !updated) return;
    const { channelDmaOnUpdate, masterMode, automaticOutput } = this.setup.settings;
    count.events = 0;
    count.updated = false;
    const channelRequests = channelDmaOnUpdate ? (events & TimerEvent.update) * TimerEvent.anyChannel : events;
    this.requests.latch((events & ~TimerEvent.anyChannel) | (channelRequests & TimerEvent.anyChannel));
    if (masterMode === MasterMode.update && updated) this.own.pulseDue = true;
    if (masterMode === MasterMode.comparePulse && events & TimerEvent.channel1) this.own.pulseDue = true;
    if (updated && automaticOutput && !this.own.breaking) this.outputs.enabled = true;
  }

  private driveTriggerOutput(): void {
    const { enabled, references } = this.counter.count;
    const { masterMode } = this.setup.settings;
    const { pulseDue } = this.own;
    this.own.pulseDue = false;
    if (pulseDue) this.triggerOutput.pulse();
    else if (masterMode === MasterMode.enable) this.triggerOutput.set(enabled && this.control.gateOpen);
    else this.triggerOutput.set(masterMode < MasterMode.reference1 ? 0 : (references >> (masterMode & 3)) & 1);
  }

  /** It may be early, since any wrap counts, but it is never late. */
  private nextObserved(): number {
    const { counter, outputs } = this;
    const { masterMode, onePulse, automaticOutput, channelDmaOnUpdate, channels } = this.setup.settings;
    const { awaited } = this.requests;
    const events = (this.own.interruptEnables & ~counter.count.flags) | awaited;
    let matches = outputs.stepwise;
    for (let index = 0; index < channels.length; index++) {
      if (channels[index].isOutput) matches |= (events >> 1) & (1 << index);
    }
    let wraps = (events & TimerEvent.update) !== 0 || (channelDmaOnUpdate && awaited !== 0);
    wraps ||= counter.count.cleared !== 0 || (automaticOutput && !outputs.enabled && !this.own.breaking);
    if (this.triggerOutput.wanted) {
      wraps ||= masterMode === MasterMode.update || (masterMode === MasterMode.enable && onePulse);
      if (masterMode === MasterMode.comparePulse) matches |= 1;
      if (masterMode >= MasterMode.reference1) matches |= 1 << (masterMode & 3);
    }
    return Math.min(outputs.nextChange, wraps || matches ? counter.nextLandmark(matches) : Infinity);
  }
}
