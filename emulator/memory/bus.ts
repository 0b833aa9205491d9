import type { MemoryOptions } from '../options';
import type { StateRegistry } from '../state/state-registry';
import type { Scheduler } from '../time/scheduler';
import { type AccessSize, type Device, sizeMask } from './device';
import type { LinearMemory } from './linear-memory';
import { MemoryBank } from './memory-bank';

/** A span of addresses, and what answers there: a bank or a device. */
export interface BusWindow {
  readonly name: string;
  readonly base: number;
  readonly end: number;
  readonly bank: MemoryBank | undefined;
  readonly device: Device | undefined;
}

type ChangeListener = (bank: MemoryBank, offset: number, length: number) => void;

/** Routes aligned, little-endian accesses. It knows nothing of privilege or the MPU, so any bus master may use it. */
export class Bus {
  readonly banks: MemoryBank[] = [];
  /** A flash controller's say on each store to flash. False is a bus error. */
  onFlashWrite: (bank: MemoryBank, offset: number, size: AccessSize, value: number) => boolean = () => false;
  /** Sorted by address. */
  private readonly windows: BusWindow[] = [];
  private recent: BusWindow | undefined = undefined;
  private readonly hasWaitStates: boolean;
  private readonly changeListeners: ChangeListener[] = [];
  private readonly remapListeners: (() => void)[] = [];

  constructor(
    memories: readonly MemoryOptions[],
    linear: Pick<LinearMemory, 'bytesFor'>,
    private readonly scheduler: Scheduler,
    state: StateRegistry,
  ) {
    this.hasWaitStates = memories.some(({ waitStates }) => waitStates);
    for (const options of memories) {
      const bank = new MemoryBank(options, linear.bytesFor(options), (changed, offset, length) => {
        for (const listener of this.changeListeners) listener(changed, offset, length);
      });
      this.banks.push(bank);
      state.track(`memory.${options.name}`, bank);
      for (const base of bank.bases) {
        this.insert({ name: options.name, base, end: base + options.size, bank, device: undefined });
      }
    }
  }

  attach(name: string, base: number, size: number, device: Device): void {
    this.insert({ name, base, end: base + size, bank: undefined, device });
  }

  /** Hears after each write to one word of a device that is attached already. */
  onWrite(address: number, listener: () => void): void {
    const window = this.windowAt(address);
    const device = window?.device;
    if (window === undefined || device === undefined) throw new Error('Only a device can be listened to');
    const listened: Device = {
      read: (offset, size) => device.read(offset, size),
      peek: (offset, size) => device.peek(offset, size),
      steadyUntil: (offset) => device.steadyUntil?.(offset) ?? 0,
      write(offset, size, value) {
        const accepted = device.write(offset, size, value);
        if ((offset & ~3) === address - window.base) listener();
        return accepted;
      },
    };
    this.windows[this.windows.indexOf(window)] = { ...window, device: listened };
  }

  /** Makes the alias at `base` show another memory, or none. The caller must do it again after a restore. */
  remap(base: number, memoryName: string | undefined): void {
    const old = this.windowAt(base);
    const bank = this.banks.find(({ options }) => options.name === memoryName);
    if (old?.bank === bank || (old && (old.bank === undefined || old.bank.options.base === old.base))) return;
    if (old?.bank) {
      for (const listener of this.changeListeners) listener(old.bank, 0, old.bank.options.size);
      old.bank.bases = old.bank.bases.filter((each) => each !== old.base);
      this.recent = undefined;
      this.windows.splice(this.windows.indexOf(old), 1);
    }
    if (bank === undefined) return;
    bank.bases = [...bank.bases, base];
    this.insert({ name: bank.options.name, base, end: base + bank.options.size, bank, device: undefined });
    for (const listener of this.remapListeners) listener();
  }

  /** Hears when a memory has gained an alias. */
  onRemap(listener: () => void): void {
    this.remapListeners.push(listener);
  }

  onMemoryChange(listener: ChangeListener): void {
    this.changeListeners.push(listener);
  }

  windowAt(address: number): BusWindow | undefined {
    const { recent } = this;
    if (recent !== undefined && address >= recent.base && address < recent.end) return recent;
    let low = 0;
    let high = this.windows.length - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      const window = this.windows[middle];
      if (address < window.base) high = middle - 1;
      else if (address >= window.end) low = middle + 1;
      else return (this.recent = window);
    }
    return undefined;
  }

  waitStatesAt(address: number): number {
    return this.hasWaitStates ? (this.windowAt(address)?.bank?.options.waitStates ?? 0) : 0;
  }

  /** Undefined is a bus error. */
  read(address: number, size: AccessSize): number | undefined {
    const window = this.windowAt(address);
    if (window === undefined) return undefined;
    if (window.bank) return window.bank.read(address - window.base, size);
    this.scheduler.catchUp();
    return window.device?.read(address - window.base, size);
  }

  /** False is a bus error, which is also how flash answers if it has no controller. */
  write(address: number, size: AccessSize, value: number): boolean {
    const window = this.windowAt(address);
    if (window === undefined) return false;
    const data = (value & sizeMask(size)) >>> 0;
    if (window.bank?.options.kind === 'flash') {
      this.scheduler.catchUp();
      return this.onFlashWrite(window.bank, address - window.base, size, data);
    }
    if (window.device) {
      this.scheduler.catchUp();
      return window.device.write(address - window.base, size, data);
    }
    window.bank?.write(address - window.base, size, data);
    return true;
  }

  /** What `read` would give, with no side effect. The address need not be aligned. */
  peek(address: number, size: AccessSize): number | undefined {
    if (address & (size - 1)) {
      const half = (size / 2) as AccessSize;
      const [low, high] = [this.peek(address, half), this.peek(address + half, half)];
      return low === undefined || high === undefined ? undefined : (low | (high << (8 * half))) >>> 0;
    }
    const window = this.windowAt(address);
    return (
      window && (window.bank?.read(address - window.base, size) ?? window.device?.peek(address - window.base, size))
    );
  }

  /** Programs flash or RAM. If any of the range is not memory, it writes nothing and gives false. */
  load(address: number, bytes: Uint8Array): boolean {
    const spans = this.memorySpans(address, bytes.length);
    let done = 0;
    for (const { bank, offset, length } of spans ?? []) bank.load(offset, bytes.subarray(done, (done += length)));
    return spans !== undefined;
  }

  /** A copy of some flash or RAM, or undefined if any of the range is not memory. */
  dump(address: number, length: number): Uint8Array | undefined {
    const spans = this.memorySpans(address, length);
    if (spans === undefined) return undefined;
    const bytes = new Uint8Array(length);
    let done = 0;
    for (const span of spans) {
      bytes.set(span.bank.bytes.subarray(span.offset, span.offset + span.length), done);
      done += span.length;
    }
    return bytes;
  }

  private memorySpans(address: number, total: number) {
    const spans = [];
    for (let next = address; next < address + total;) {
      const window = this.windowAt(next);
      if (window?.bank === undefined) return undefined;
      const length = Math.min(window.end, address + total) - next;
      spans.push({ bank: window.bank, offset: next - window.base, length });
      next += length;
    }
    return spans;
  }

  private insert(window: BusWindow): void {
    const other = this.windows.find(({ base, end }) => base < window.end && window.base < end);
    if (other) throw new Error(`${window.name} overlaps ${other.name}`);
    this.windows.push(window);
    this.windows.sort((a, b) => a.base - b.base);
  }
}
