import { DebugControl } from '../coresight/debug-control';
import { Fpb } from '../coresight/fpb';
import { Trace } from '../coresight/trace/trace';
import { Traps } from '../debugger/traps';
import { FloatUnit } from '../fpu/float-unit';
import { AccessWatch } from '../memory/access-watch';
import { attachBitBands } from '../memory/bit-band';
import { Bus } from '../memory/bus';
import { Layout, LinearMemory } from '../memory/linear-memory';
import { AccessMode, Permissions } from '../memory/permissions';
import { RegisterBlock } from '../memory/registers';
import type { CoreOptions, DebugLevel, Host, ProcessorOptions, TraceLevel } from '../options';
import { Activity } from '../profile/activity';
import type { Profiler } from '../profile/profiler';
import { Semihosting } from '../semihosting/semihosting';
import { StateRegistry } from '../state/state-registry';
import { widen } from '../state/wide-numbers';
import { NO_EXCEPTION } from '../system/exception-numbers';
import { Mpu } from '../system/mpu';
import { Nvic, THREAD_PRIORITY } from '../system/nvic';
import { attachPrivateBus, type CoreBlock } from '../system/private-bus';
import type { Scb } from '../system/scb';
import { scbLayout, SEVONPEND } from '../system/scb-layout';
import { SysTick } from '../system/systick';
import { ClockTree } from '../time/clock';
import { Scheduler } from '../time/scheduler';
import { DataBus } from '../timing/data-bus';
import { FlashAccelerator } from '../timing/flash-accelerator';
import { PipelineSetting } from '../timing/pipeline';
import { CodeCache } from './code-cache';
import { Cpu, type SleepDepth, Status } from './cpu';
import { DataAccess } from './data-access';
import { Exceptions } from './exceptions';
import { Faults } from './faults';
import { FloatContext } from './float-context';
import { Observers } from './observers';

/** The words of `Core.derived`: facts that translated code checks, each 0 or 1. */
export const Derived = {
  privileged: 0,
  /** An FP instruction can run without a fault, a lazy save or a new context. */
  floatReady: 1,
  /** Some enabled exception is pending, so lowering a mask may let it in. */
  exceptionWaiting: 2,
} as const;

/** The bits of `Core.settings`: the controls that change how instructions run, and that firmware seldom touches. */
export const Setting = { ...PipelineSetting, floatInOrder: 4, trapUnaligned: 8, slowFlash: 16 } as const;
/** With slow flash, its most wait states lie from this bit up. */
const WAIT_STATES_SHIFT = 9;

export type Cause = 'cpi' | 'lsu' | 'exception' | 'sleep';

/** The parts of the processor, wired together. The engines and `Processor` drive them. */
export class Core {
  readonly options: CoreOptions & { debug: DebugLevel; trace: TraceLevel };
  readonly host: Host;
  readonly state = new StateRegistry();
  readonly scheduler = new Scheduler(this.state);
  /** Cycles by cause since power-on. `unclocked` is the part of `sleep` in which the core's clock was stopped. */
  readonly tally = { cpi: 0, lsu: 0, exception: 0, sleep: 0, folded: 0, unclocked: 0 };
  readonly clocks: ClockTree;
  readonly linear: LinearMemory;
  readonly derived: Int32Array;
  readonly cpu: Cpu;
  readonly bus: Bus;
  readonly nvic: Nvic;
  readonly scbBlock;
  readonly scb: Scb;
  readonly sysTick: SysTick;
  readonly mpu: Mpu;
  readonly permissions: Permissions;
  readonly faults: Faults;
  readonly dataBus: DataBus;
  readonly flash: FlashAccelerator;
  readonly data: DataAccess;
  readonly code: CodeCache;
  readonly float: FloatUnit;
  readonly floatContext: FloatContext;
  readonly exceptions: Exceptions;
  readonly semihosting: Semihosting;
  readonly activity: Activity;
  readonly accessWatch: AccessWatch;
  readonly observers = new Observers(this);
  readonly traps: Traps;
  readonly debug: DebugControl;
  readonly fpb: Fpb;
  readonly trace: Trace;
  readonly blocks: readonly CoreBlock[];
  readonly sleepListeners: ((depth: SleepDepth) => void)[] = [];
  /** They hear when `isClockStopped` has changed, but not by a reset. */
  readonly clockListeners: (() => void)[] = [];
  readonly resetRequestListeners: (() => void)[] = [];
  profiler: Profiler | undefined = undefined;

  /** Something other than the next instruction may have to happen. The engines stop when they see it. */
  attention = true;
  mode: AccessMode = AccessMode.unprotected;
  settings = 0;

  constructor({ core: options, memories, host }: ProcessorOptions) {
    const { state, scheduler } = this;
    const { debug = 'full', trace = 'etm' } = options;
    this.options = { ...options, debug, trace: debug === 'none' ? 'none' : trace };
    this.host = host;
    state.record('tally', this.tally, { survivesReset: true });
    this.clocks = new ClockTree(scheduler, state, options.clockHz);
    this.linear = new LinearMemory(memories);
    this.derived = this.linear.words(Layout.derived, Object.keys(Derived).length);
    this.cpu = state.record('cpu', new Cpu(this.linear));
    this.bus = new Bus(memories, this.linear, scheduler, state);
    this.scbBlock = new RegisterBlock('scb', scbLayout(this.options), state);
    this.scb = this.scbBlock.registers;
    this.nvic = new Nvic(options, state, {
      changed: () => {
        this.derived[Derived.exceptionWaiting] = this.nvic.winner === NO_EXCEPTION ? 0 : 1;
        this.noticePending();
      },
      pended: (number) => {
        this.activity.requested(number);
        if (this.scb.SCR.word.value & SEVONPEND) this.cpu.eventRegister = true;
      },
    });
    this.activity = new Activity(this);
    this.sysTick = new SysTick(options, this.clocks, this.nvic, state);
    const protectionChanged = () => {
      this.permissions.stale = true;
      this.refreshSettings();
    };
    this.mpu = new Mpu(state, protectionChanged, () => {
      this.permissions.stale = true;
      this.data.selectMode();
    });
    this.permissions = new Permissions(this.linear, this.bus, this.mpu, !options.bigEndian);
    this.faults = new Faults(this);
    this.dataBus = new DataBus(this);
    this.flash = new FlashAccelerator(this);
    this.data = new DataAccess(this);
    this.code = new CodeCache(this);
    this.accessWatch = new AccessWatch(this);
    this.traps = new Traps(this);
    this.float = new FloatUnit(this.cpu.status.subarray(Status.fpscr));
    this.floatContext = new FloatContext(this);
    this.exceptions = new Exceptions(this);
    this.semihosting = new Semihosting(this);
    this.debug = new DebugControl(this);
    this.fpb = new Fpb(this);
    this.trace = new Trace(this);
    this.blocks = attachPrivateBus(this);
    if (options.bitBand) attachBitBands(this.bus);
    widen(scheduler, 'now');
    widen(this.tally, 'cpi', 'lsu', 'exception', 'sleep', 'folded', 'unclocked');
    widen(this.cpu, 'pc', 'fpuFreeAt', 'postponedReturn');
    widen(this.faults, 'instructionAddress');
    widen(this.flash, 'aheadReadyAt');
    state.onReset(protectionChanged);
    state.onRestore(protectionChanged);
  }

  /** Since power-on. */
  get instructions(): number {
    const { cpi, lsu, exception, sleep, folded } = this.tally;
    return this.scheduler.now - cpi - lsu - exception - sleep + folded;
  }

  /** In deep sleep and in Debug state, SysTick and the DWT's counters stand still. */
  get isClockStopped(): boolean {
    return this.cpu.deepSleep || this.debug.isHalted;
  }

  /** The priority to which the three mask registers raise execution. */
  maskPriority(heedPrimask = true): number {
    const { status } = this.cpu;
    if (status[Status.faultmask]) return -1;
    if (heedPrimask && status[Status.primask]) return 0;
    return status[Status.basepri] ? this.nvic.groupOf(status[Status.basepri]) : THREAD_PRIORITY;
  }

  executionPriority(heedPrimask = true): number {
    return Math.min(this.nvic.activePriority, this.maskPriority(heedPrimask));
  }

  /** Whether a pending exception is urgent enough to be taken now. */
  get preempted(): boolean {
    return this.nvic.winner !== NO_EXCEPTION && this.nvic.preempts(this.nvic.winner, this.executionPriority());
  }

  /** Call when a mask has been lowered. */
  noticePending(): void {
    if (this.preempted) this.attention = true;
  }

  /** Call when privilege, a negative priority, the FP context or the MPU may have changed. */
  refreshMode(): void {
    const { cpu, derived } = this;
    const { privileged } = cpu;
    if (!this.mpu.applies(this.nvic.activePriority < 0 || cpu.status[Status.faultmask] !== 0))
      this.mode = AccessMode.unprotected;
    else this.mode = privileged ? AccessMode.privileged : AccessMode.unprivileged;
    this.data.selectMode();
    derived[Derived.privileged] = privileged ? 1 : 0;
    derived[Derived.floatReady] = this.floatContext.isReady(privileged) ? 1 : 0;
  }

  /** As `refreshMode`, when a `Setting` may have changed too. */
  refreshSettings(): void {
    const { scb } = this;
    this.refreshMode();
    const auxiliary = scb.ACTLR.word.value;
    this.settings =
      (this.flash.isActive ? Setting.slowFlash | (this.flash.mostWaitStates << WAIT_STATES_SHIFT) : 0) |
      (auxiliary & (1 << 1) ? Setting.noWriteBuffer : 0) |
      (auxiliary & (1 << 2) ? Setting.noFolding : 0) |
      (auxiliary & (1 << 9) ? Setting.floatInOrder : 0) |
      (scb.CCR.word.value & (1 << 3) ? Setting.trapUnaligned : 0);
  }

  requestReset(): void {
    this.cpu.resetRequested = true;
    this.attention = true;
    for (const listener of this.resetRequestListeners) listener();
  }

  spend(cycles: number, cause: Cause): void {
    this.scheduler.now += cycles;
    if (cause === 'lsu') this.tally.lsu += cycles;
    else if (cause === 'cpi') this.tally.cpi += cycles;
    else if (cause === 'exception') this.tally.exception += cycles;
    else this.tally.sleep += cycles;
  }

  /** Spends `cycles`, unless an exception comes to preempt before they are over: then it stops there and gives false. */
  spendUnlessPreempted(cycles: number, cause: Cause): boolean {
    const { scheduler } = this;
    const end = scheduler.now + cycles;
    while (scheduler.nextDue < end) {
      this.spend(Math.max(0, scheduler.nextDue - scheduler.now), cause);
      scheduler.catchUp();
      if (this.preempted) return false;
    }
    this.spend(end - scheduler.now, cause);
    return true;
  }
}
