import type { Device } from '../../../../emulator/memory/device';
import type { Register } from '../../../../emulator/memory/registers';
import { type Context, peripheral } from '../../peripheral';
import { BLOCK_SIZE } from '../fields';
import { TimerEvent, type TimerKind, timerLayout } from './layout';
import { ADVANCED_INTERRUPTS, Timer } from './timer';

type TimerRegisters = Readonly<Record<string, Register | undefined>>;

const CEN = 1 << 0;
const DIR = 1 << 4;
const CMS = 3 << 5;
const MOE = 1 << 15;
const LOCK_SHIFT = 8;
const DMAR = 0x4c;

/** The bits that each LOCK level freezes. In CCER and CCMRx that goes only for the channels that are outputs. */
const LOCKED_BITS = {
  BDTR: [0, 0x73ff, 0x7fff, 0x7fff],
  CR2: [0, 0x7f00, 0x7f00, 0x7f00],
  polarities: [0, 0, 0b1010, 0b1010],
  mode: [0, 0, 0, 0x78],
};

function bindControl(r: TimerRegisters, timer: Timer, { warnAboutCode }: Context, kind: TimerKind): void {
  const { counter, setup, outputs } = timer;
  const lock = () => ((r.BDTR?.value ?? 0) >> LOCK_SHIFT) & 3;
  const store = (register: Register | undefined, value: number, frozen = 0) => {
    if (register) register.value = (register.value & frozen) | (value & ~frozen);
    timer.configure();
  };
  const control = (register: Register | undefined, frozen = () => 0) =>
    register?.bind({ write: (value) => store(register, value, frozen()) });

  r.CR1?.bind({
    read() {
      const { enabled, down } = timer.present;
      return (r.CR1?.value ?? 0) | (enabled ? CEN : 0) | (down ? DIR : 0);
    },
    write(value) {
      const { centreMode, encoder } = setup.settings;
      if (!encoder && !(centreMode && value & CMS)) counter.count.down = (value & DIR) !== 0;
      counter.count.enabled = (value & CEN) !== 0;
      store(r.CR1, value & ~(CEN | DIR));
    },
  });
  r.BDTR?.bind({
    read: () => (r.BDTR?.value ?? 0) | (outputs.enabled ? MOE : 0),
    write(value) {
      store(r.BDTR, value & ~MOE, LOCKED_BITS.BDTR[lock()]);
      timer.mainOutput = (value & MOE) !== 0;
    },
  });
  control(r.SMCR);
  control(r.OR);
  control(r.CR2, () => LOCKED_BITS.CR2[lock()]);
  control(r.CCER, () =>
    setup.settings.channels.reduce(
      (all, { isOutput }, index) => (isOutput ? all | (LOCKED_BITS.polarities[lock()] << (4 * index)) : all),
      0,
    ),
  );
  // CCxS can be changed only while its channel is off.
  const frozenMode = (index: number) => {
    const channel = setup.settings.channels.at(index);
    return (channel?.enabled ? 0b11 : 0) | (channel?.isOutput ? LOCKED_BITS.mode[lock()] : 0);
  };
  control(r.CCMR1, () => frozenMode(0) | (frozenMode(1) << 8));
  control(r.CCMR2, () => frozenMode(2) | (frozenMode(3) << 8));
  r.OR?.onWrite(() => {
    if (kind.remap === 'ITR1' && setup.settings.remap !== 0) {
      warnAboutCode('ITR1', 'ITR1 will never trigger, since Ethernet and USB are not modelled');
    }
  });
}

function bindCounting(r: TimerRegisters, timer: Timer): void {
  const { counter, setup, requests } = timer;
  const { count } = counter;
  const afterWrite = (register: Register | undefined, apply: (value: number) => void) =>
    register?.onWrite(() => apply(register.value));

  r.SR?.bind({ read: () => timer.present.flags, write: (value) => (count.flags &= value) });
  r.SR?.holdsSteady(() => timer.flagsHoldUntil);
  r.CNT?.holdsSteady(() => timer.valueHoldsUntil);
  r.EGR?.bind({ write: (events) => timer.generate(events) });
  r.CNT?.bind({
    read: () => timer.present.value,
    write(value) {
      count.value = value;
      counter.refreshReferences(0);
    },
  });
  afterWrite(r.DIER, (value) => {
    timer.interruptEnables = value & 0xff;
    requests.enable(value >> 8);
  });
  afterWrite(r.PSC, (value) => (setup.preload.divisor = value + 1));
  afterWrite(r.RCR, (value) => (setup.preload.repeats = value));
  afterWrite(r.DCR, () => (requests.burstDone = 0));
  afterWrite(r.ARR, (value) => {
    setup.preload.top = value;
    timer.loadUnbuffered();
  });
  [r.CCR1, r.CCR2, r.CCR3, r.CCR4].forEach((register, index) => {
    const isOutput = () => setup.settings.channels[index].isOutput;
    register?.bind({
      read: () => setup.preload.compares[index],
      write(value) {
        if (isOutput()) setup.preload.compares[index] = value;
        timer.loadUnbuffered();
      },
    });
    register?.onRead(() => isOutput() || timer.act(() => (count.flags &= ~(TimerEvent.channel1 << index))));
  });
}

/** SR and CNT are worked out with nothing changed, so that polling them can be skipped. */
const PROJECTED = [0x10, 0x24];

/** Brings the timer up to date before each access, and turns one to DMAR into one to the next register of the burst. */
function timerDevice(r: TimerRegisters, timer: Timer, block: Device): Device {
  const { requests } = timer;
  const isBurst = (offset: number) => r.DCR !== undefined && (offset & ~3) === DMAR;
  const target = (offset: number) =>
    isBurst(offset) ? 4 * (((r.DCR?.value ?? 0) & 0x1f) + requests.burstDone) + (offset & 3) : offset;
  const access = (offset: number) => {
    const reached = target(offset);
    if (isBurst(offset)) requests.burstDone = (requests.burstDone + 1) % (((r.DCR?.value ?? 0) >> 8) + 1);
    timer.catchUp();
    return reached;
  };
  return {
    peek: (offset, size) => block.peek(target(offset), size),
    read: (offset, size) => block.read(PROJECTED.includes(offset & ~3) ? offset : access(offset), size),
    steadyUntil: (offset) => (PROJECTED.includes(offset & ~3) ? (block.steadyUntil?.(offset) ?? 0) : 0),
    write(offset, size, value) {
      block.write(access(offset), size, value);
      timer.publish();
      return true;
    },
  };
}

const timerModel = (kind: TimerKind) =>
  peripheral(
    {
      title: kind.title,
      size: BLOCK_SIZE,
      timerClock: true,
      irqs: kind.advanced ? Object.keys(ADVANCED_INTERRUPTS) : ['event'],
      registers: timerLayout(kind),
    },
    (r: TimerRegisters, context) => {
      const word = (name: string) => r[name]?.value ?? 0;
      const timer = new Timer(context, kind, () => ({
        CR1: word('CR1'),
        CR2: word('CR2'),
        SMCR: word('SMCR'),
        CCMR1: word('CCMR1'),
        CCMR2: word('CCMR2'),
        CCER: word('CCER'),
        BDTR: word('BDTR'),
        OR: word('OR'),
      }));
      bindControl(r, timer, context, kind);
      bindCounting(r, timer);
      return { device: timerDevice(r, timer, context.block) };
    },
  );

export const stm32AdvancedTimer = timerModel({ title: 'Advanced-control timer', channels: 4, advanced: true });
export const stm32Timer = timerModel({ title: 'General-purpose timer', channels: 4 });
export const stm32Tim2 = timerModel({ title: '32-bit timer', channels: 4, wide: true, remap: 'ITR1' });
export const stm32Tim5 = timerModel({ title: '32-bit timer', channels: 4, wide: true, remap: 'TI4' });
export const stm32TwoChannelTimer = timerModel({ title: 'Two-channel timer', channels: 2 });
export const stm32OneChannelTimer = timerModel({ title: 'One-channel timer', channels: 1 });
export const stm32Tim11 = timerModel({ title: 'One-channel timer', channels: 1, remap: 'TI1' });
export const stm32BasicTimer = timerModel({ title: 'Basic timer', channels: 0 });
