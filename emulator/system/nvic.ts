import type { CoreOptions } from '../options';
import type { StateRegistry } from '../state/state-registry';
import { Exception, FIRST_IRQ, NO_EXCEPTION } from './exception-numbers';

/** Less urgent than any exception. */
export const THREAD_PRIORITY = 256;

const ALWAYS_ENABLED = [Exception.NMI, Exception.HardFault, Exception.SVCall, Exception.PendSV, Exception.SysTick];

const has = (set: Int32Array, number: number) => (set[number >> 5] & (1 << number)) !== 0;

function put(set: Int32Array, number: number, member: boolean): void {
  if (member) set[number >> 5] |= 1 << number;
  else set[number >> 5] &= ~(1 << number);
}

export interface NvicListener {
  /** The most urgent pending exception, or the active priority, may have changed. */
  changed(): void;
  /** Some exception became pending, enabled or not. */
  pended(number: number): void;
}

/** The state of every exception, by number, and the choice among them. A lower priority value is more urgent. */
export class Nvic {
  /** One more than the highest exception number. */
  readonly count: number;
  /** The bits of a priority byte that exist. */
  readonly priorityMask: number;
  /** The most urgent exception that is pending and enabled, whatever masks it. */
  winner: number = NO_EXCEPTION;
  /** The group priority of the most urgent active exception. */
  activePriority = THREAD_PRIORITY;
  activeCount = 0;
  /** Times that each exception has been taken since power-on. */
  readonly entries: Float64Array;
  /** Called when SysTick stops being pending. */
  onSysTickCleared: () => void = () => undefined;
  private readonly state;
  /** The highest exception number that may be taken. */
  private lastUnmasked: number;

  constructor(
    options: CoreOptions,
    private readonly registry: StateRegistry,
    private readonly listener: NvicListener,
  ) {
    this.count = FIRST_IRQ + options.irqs;
    this.lastUnmasked = this.count;
    this.priorityMask = (0xff00 >> options.priorityBits) & 0xff;
    const bitSet = () => new Int32Array(Math.ceil(this.count / 32));
    const enabled = bitSet();
    for (const number of ALWAYS_ENABLED) put(enabled, number, true);
    const priorities = new Int16Array(this.count);
    priorities.set([-3, -2, -1], Exception.Reset);
    this.state = registry.record('nvic', {
      enabled,
      pending: bitSet(),
      active: bitSet(),
      priorities,
      /** How many sources hold each line high. */
      levels: new Uint16Array(this.count),
      priorityGroup: 0,
    });
    this.entries = new Float64Array(this.count);
    registry.record('nvic.entries', { entries: this.entries }, { survivesReset: true });
    registry.onReset(() => this.refresh());
    registry.onRestore(() => this.refresh());
  }

  /** One source's wire to an exception's input. A rising edge pends it, and so does a level still high on return. */
  line(name: string, number: number): (level: boolean) => void {
    const source = this.registry.record(`line.${name}`, { level: false });
    return (level) => {
      if (level === source.level) return;
      source.level = level;
      this.state.levels[number] += level ? 1 : -1;
      if (level && this.state.levels[number] === 1) this.setPending(number, true);
    };
  }

  isEnabled(number: number): boolean {
    return has(this.state.enabled, number);
  }

  isPending(number: number): boolean {
    return has(this.state.pending, number);
  }

  isActive(number: number): boolean {
    return has(this.state.active, number);
  }

  /** The 32 external interrupts from `32 * index` on, as a mask of those in a set. */
  irqsIn(set: 'enabled' | 'pending' | 'active', index: number): number {
    const words = this.state[set];
    return (words[index] >>> FIRST_IRQ) | (index + 1 < words.length ? words[index + 1] << (32 - FIRST_IRQ) : 0);
  }

  get anyIrqPending(): boolean {
    const { pending } = this.state;
    let any = pending[0] >>> FIRST_IRQ;
    for (let word = 1; word < pending.length; word++) any |= pending[word];
    return any !== 0;
  }

  priorityOf(number: number): number {
    return this.state.priorities[number];
  }

  /** A priority without its sub-priority bits, which take no part in preemption. */
  groupOf(priority: number): number {
    return priority < 0 ? priority : priority & (-2 << this.state.priorityGroup);
  }

  preempts(number: number, executionPriority: number): boolean {
    return number !== NO_EXCEPTION && this.groupOf(this.priorityOf(number)) < executionPriority;
  }

  get priorityGroup(): number {
    return this.state.priorityGroup;
  }

  set priorityGroup(group: number) {
    this.state.priorityGroup = group;
    this.refresh();
  }

  setEnabled(number: number, enabled: boolean): void {
    put(this.state.enabled, number, enabled);
    this.refresh();
  }

  setPending(number: number, pending: boolean): void {
    if (pending === this.isPending(number)) return;
    if (!pending && this.state.levels[number] > 0 && !this.isActive(number)) return;
    put(this.state.pending, number, pending);
    if (pending) this.listener.pended(number);
    else if (number === Exception.SysTick) this.onSysTickCleared();
    this.refresh();
  }

  setActive(number: number, active: boolean): void {
    put(this.state.active, number, active);
    if (!active && this.state.levels[number] > 0) this.setPending(number, true);
    this.refresh();
  }

  setPriority(number: number, priority: number): void {
    if (this.state.priorities[number] === (priority & this.priorityMask)) return;
    this.state.priorities[number] = priority & this.priorityMask;
    this.refresh();
  }

  /** DHCSR.C_MASKINTS: PendSV, SysTick and the external interrupts stay pending. */
  maskInterrupts(masked: boolean): void {
    this.lastUnmasked = masked ? Exception.DebugMonitor : this.count;
    this.refresh();
  }

  /** The core takes a pending exception. */
  acknowledge(number: number): void {
    put(this.state.active, number, true);
    this.entries[number]++;
    if (this.isPending(number)) this.setPending(number, false);
    else this.refresh();
  }

  /** Derives the public fields. Every change of state ends here. */
  private refresh(): void {
    const { enabled, pending, active, priorities } = this.state;
    let winner: number = NO_EXCEPTION;
    let winnerPriority = THREAD_PRIORITY;
    let activePriority = THREAD_PRIORITY;
    this.activeCount = 0;
    for (let word = 0; word < enabled.length; word++) {
      for (let rest = pending[word] & enabled[word]; rest !== 0; rest &= rest - 1) {
        const number = 32 * word + 31 - Math.clz32(rest & -rest);
        if (priorities[number] >= winnerPriority || number > this.lastUnmasked) continue;
        winner = number;
        winnerPriority = priorities[number];
      }
      for (let rest = active[word]; rest !== 0; rest &= rest - 1) {
        activePriority = Math.min(activePriority, priorities[32 * word + 31 - Math.clz32(rest & -rest)]);
        this.activeCount++;
      }
    }
    this.winner = winner;
    this.activePriority = this.groupOf(activePriority);
    this.listener.changed();
  }
}
