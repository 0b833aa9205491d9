import type { Core } from '../core/core';
import { addressOf } from '../core/execute/memory';
import type { Interpreter } from '../core/interpreter';
import { Layout } from '../memory/linear-memory';
import { ProfiledRound } from '../profile/profiled-round';
import { stretchOf } from './reach';

/** In instructions. */
const LONGEST_ROUND = 160;
/** In cycles: how long after an event the core is expected back in its loop, and the longest wait between looks. */
const SOON = 500;
const SELDOM = 1 << 24;
/** Skipping less would cost more than it saves. */
const SHORTEST_SKIP = 3000;
/** R0 to R14, S0 to S31 and the status words lie together. */
const REGISTER_WORDS = Layout.derived / 4;

/** One time round a loop that came back to the state it began in. */
interface Round {
  /** A hash of the addresses that it ran and accessed. */
  readonly path: number;
  /** The devices that it read hold their values until this cycle. */
  readonly steadyUntil: number;
  readonly profile: ProfiledRound | undefined;
}

/**
 * Skips the rounds of a loop that only waits, such as for a tick count or a flag. If a round leaves registers and memory
 * as they were, and reads only devices that hold their values, every round up to the next event will do the same.
 */
export class Spin {
  /** The cycle at which to call `look`. */
  nextLook = SOON;
  private patience = SOON;
  private readonly registers: Int32Array;
  private readonly registersBefore = new Int32Array(REGISTER_WORDS);
  /** The bytes that a round has stored to, as they were before. */
  private readonly overwritten = new Map<number, number>();

  constructor(
    private readonly core: Core,
    private readonly interpreter: Interpreter,
  ) {
    this.registers = core.linear.words(Layout.r, REGISTER_WORDS);
    core.state.onRestore(() => (this.nextLook = core.scheduler.now + SOON));
  }

  /** Interprets a little, and if that proves to be a spin, skips nearly to `cycle` or the next event. */
  look(cycle: number): void {
    const { accessWatch, scheduler } = this.core;
    const deadline = Math.min(cycle, scheduler.nextDue);
    const isPossible = deadline - scheduler.now > SHORTEST_SKIP && deadline < Infinity && !accessWatch.isActive;
    this.patience = isPossible && this.skip(deadline) ? SOON : Math.min(2 * this.patience, SELDOM);
    this.nextLook = scheduler.now + this.patience;
  }

  /** The first round settles the caches and clears what reading clears. The second is the one that repeats. */
  private skip(deadline: number): boolean {
    const { cpu, dataBus, flash, profiler, scheduler, tally } = this.core;
    const first = this.goFirstRound(deadline);
    if (first === undefined) return false;
    first.profile?.measure();
    const { cpi, lsu, folded, exception, sleep } = tally;
    const before = {
      cpi,
      lsu,
      folded,
      exception,
      sleep,
      now: scheduler.now,
      fpuFreeAt: cpu.fpuFreeAt,
      linesRead: flash.linesRead,
      aheadReadyAt: flash.aheadReadyAt,
    };
    const second = this.goRound(Math.min(deadline, first.steadyUntil));
    if (second?.path !== first.path || dataBus.wasBusySince(before.now)) return false;
    if (first.profile?.isInSameCall === false) return false;
    if (cpu.fpuFreeAt !== before.fpuFreeAt || cpu.fpuFreeAt > before.now) return false;
    if (tally.exception !== before.exception || tally.sleep !== before.sleep) return false;

    const period = scheduler.now - before.now;
    if (period === 0) return false;
    const readsAhead = flash.aheadReadyAt === before.aheadReadyAt + period;
    const isIdle = flash.aheadReadyAt === before.aheadReadyAt && flash.aheadReadyAt <= before.now;
    if (flash.linesRead !== before.linesRead || !(readsAhead || isIdle)) return false;

    const end = Math.min(deadline, scheduler.nextDue, first.steadyUntil, second.steadyUntil);
    const rounds = Math.max(0, Math.floor((end - scheduler.now) / period) - 1);
    first.profile?.repeat(rounds);
    if (readsAhead) flash.aheadReadyAt += rounds * period;
    scheduler.now += rounds * period;
    tally.cpi += rounds * (tally.cpi - before.cpi);
    tally.lsu += rounds * (tally.lsu - before.lsu);
    tally.folded += rounds * (tally.folded - before.folded);
    profiler?.skip();
    profiler?.tree.skipTo(scheduler.now);
    return rounds * period >= SOON;
  }

  private goFirstRound(deadline: number): Round | undefined {
    const { profiler } = this.core;
    if (profiler === undefined) return this.goRound(deadline);
    let profile = new ProfiledRound(profiler);
    let round = this.goRound(deadline, profile);
    if (round && !profile.isInSameCall) {
      for (let left = LONGEST_ROUND; left > 0 && profiler.tree.top.depth > profile.shallowest; left--)
        if (this.mayStep(deadline)) this.interpreter.step();
      round = this.goRound(deadline, (profile = new ProfiledRound(profiler)));
    }
    return profile.isInSameCall ? round : undefined;
  }

  private mayStep(deadline: number): boolean {
    const { attention, scheduler } = this.core;
    return !attention && scheduler.now < Math.min(deadline, scheduler.nextDue);
  }

  private goRound(deadline: number, profile?: ProfiledRound): Round | undefined {
    const { core, overwritten, registers, registersBefore } = this;
    const { bus, code, cpu, scheduler } = core;
    const { pc, itState, pipeline, eventRegister } = cpu;
    const lastAccess = core.dataBus.lastAccess;
    let [path, steadyUntil] = [0, Infinity];
    registersBefore.set(registers);
    overwritten.clear();
    for (let count = 0; count < LONGEST_ROUND; count++) {
      const site = code.known(cpu.pc, (cpu.itState & 15) !== 0);
      if (site === undefined || !this.mayStep(deadline)) break;
      const { instruction } = site;
      if (instruction.op === 'bkpt') break;
      const address = site.accessesMemory ? addressOf(cpu, instruction) : 0;
      const window = site.accessesMemory ? bus.windowAt(address) : undefined;
      const { low, high, writable: stores } = stretchOf(instruction);
      const length = high - low;
      if (site.accessesMemory && (window === undefined || address + length > window.end)) break;
      if (window?.device && (stores || instruction.words > 0 || address % length !== 0)) break;
      if (window?.bank && stores) {
        if (window.bank.options.kind !== 'ram') break;
        for (let at = address; at < address + length; at++) {
          if (!overwritten.has(at)) overwritten.set(at, window.bank.bytes[at - window.base]);
        }
      }
      path = Math.imul(path ^ cpu.pc, 0x9e37_79b1) + (address | 0);
      profile?.note(cpu.pc);
      this.interpreter.step();
      if (window?.device) steadyUntil = Math.min(steadyUntil, window.device.steadyUntil?.(address - window.base) ?? 0);
      if (steadyUntil <= scheduler.now) break;
      if (cpu.pc !== pc) continue;
      const isSame = cpu.itState === itState && cpu.pipeline === pipeline && cpu.eventRegister === eventRegister;
      if (isSame && !core.attention && core.dataBus.lastAccess === lastAccess && this.isUnchanged())
        return { path, steadyUntil, profile };
    }
    return undefined;
  }

  private isUnchanged(): boolean {
    const { overwritten, registers, registersBefore } = this;
    for (let word = 0; word < REGISTER_WORDS; word++) if (registers[word] !== registersBefore[word]) return false;
    for (const [address, byte] of overwritten) if (this.core.bus.peek(address, 1) !== byte) return false;
    return true;
  }
}
