import type { Register, RegisterLayout } from '../../../emulator/memory/registers';
import { RCC_PINS } from '../../pins/pin-names';
import { type Context, peripheral } from '../peripheral';
import { BLOCK_SIZE, type Chip } from './fields';
import { PowerMode } from './power-mode';
import { ClockDistribution } from './rcc-distribution';
import { rccLayout, type RccRegisters } from './rcc-layout';
import { watchLimits } from './rcc-limits';
import { connectResets } from './rcc-resets';
import { ClockSources } from './rcc-sources';

const Source = { hsi: 0, hse: 1, pll: 2 } as const;
const HSEON = 1 << 16;
const HSEBYP = 1 << 18;
/** PLLM and PLLSRC. */
const SHARED_BY_PLLS = 0x0040_003f;
const LSEON = 1;
const LSEBYP = 1 << 2;
const RTCSEL = 3 << 8;
const BDRST = 1 << 16;
const READY_FLAGS = 0x3f;

/** The oscillator that the system clock comes from, directly or through the PLL. */
function rootSource({ CFGR, PLLCFGR }: RccRegisters): number {
  return CFGR.SWS === Source.pll ? PLLCFGR.PLLSRC : CFGR.SWS;
}

/** The bits that cannot be changed in some states of the clock tree. */
function guardWrites(r: RccRegisters, context: Context): void {
  const keeping = (register: Register, value: number, frozen: number) =>
    (register.value = (register.value & frozen) | (value & ~frozen));
  r.CR.bind({
    write(value) {
      keeping(r.CR, value, r.CR.value & HSEON ? HSEBYP : 0);
      if (r.CFGR.SWS === Source.pll) r.CR.PLLON = 1;
      if (rootSource(r) === Source.hse) r.CR.HSEON = 1;
      else r.CR.HSION = 1;
    },
  });
  const whileOff = (register: Register, name: string, frozen: () => number) =>
    register.bind({
      write(value) {
        if ((value ^ register.value) & frozen())
          context.warnAboutCode(name, `a write to ${name} was lost, since the PLL is on`);
        keeping(register, value, frozen());
      },
    });
  whileOff(r.PLLCFGR, 'PLLCFGR', () => (r.CR.PLLON ? ~0 : r.CR.PLLI2SON ? SHARED_BY_PLLS : 0));
  whileOff(r.PLLI2SCFGR, 'PLLI2SCFGR', () => (r.CR.PLLI2SON ? ~0 : 0));

  const backupAccess = context.input('DBP');
  r.BDCR.bind({
    write(value) {
      if (!backupAccess.value) {
        if (value !== r.BDCR.value) context.warnAboutCode('BDCR', 'a write to BDCR was lost; set PWR_CR.DBP first');
      } else if (value & BDRST) {
        r.BDCR.value = BDRST;
      } else {
        keeping(r.BDCR, value, (r.BDCR.RTCSEL ? RTCSEL : 0) | (r.BDCR.value & LSEON ? LSEBYP : 0));
      }
    },
  });
  r.CIR.bind({ write: (value) => (r.CIR.value = value & ~(value >>> 16) & 0xffff) });
}

function behave(chip: Chip, layout: RegisterLayout, r: RccRegisters, context: Context): void {
  const { name, state, irqs, input, pins, derive } = context;
  const microseconds = context.createClock('microseconds', 1e6);
  const sources = new ClockSources(r, context, microseconds, () => update());
  const distribution = new ClockDistribution(r, context, sources);
  const checkLimits = watchLimits(chip, r, context, sources, microseconds);
  const [mode, watchdog] = [input('MODE'), input('IWDG_RUNNING')];
  const hseFail = pins[RCC_PINS.indexOf('HSE_FAIL')];
  const stall = context.chip.socket.stallLine();
  const own = state.record(`${name}.distribution`, { mode: 0 });

  // The model survives a reset, since BDCR and CSR do; the other registers are reset here.
  state.onReset(() => {
    for (const [registerName, register] of Object.entries(r)) {
      if (register !== r.BDCR && register !== r.CSR) register.value = layout[registerName].reset ?? 0;
    }
    sources.fallBackOnHsi();
  });
  connectResets(r, context, microseconds);
  guardWrites(r, context);

  const secureClock = () => {
    if (rootSource(r) === Source.hse) {
      if (r.CFGR.SWS === Source.pll) r.CR.PLLON = 0;
      sources.fallBackOnHsi();
    }
    r.CR.HSEON = 0;
    r.CIR.CSSF = 1;
  };
  const update = derive(() => {
    if (hseFail.level && r.CR.CSSON && r.CR.HSERDY) secureClock();
    sources.update({ hseFailed: hseFail.level === 1, lsiForced: watchdog.value === 1 });
    const rates = [sources.hsi, sources.hse, sources.pll, 0];
    if (rates[r.CFGR.SW] > 0) r.CFGR.SWS = r.CFGR.SW;
    const systemHz = rates[r.CFGR.SWS];
    if (systemHz === 0)
      context.warn('the system clock has stopped with the HSE, since the clock security system is off');
    stall(systemHz === 0);
    own.mode = mode.value;
    distribution.update(systemHz, mode.value);
    checkLimits();
    irqs[0]((r.CIR.value & READY_FLAGS) !== 0);
    irqs[1](r.CIR.CSSF === 1);
  });
  hseFail.onChange(update);
  watchdog.onChange(update);
  mode.onChange((value) => {
    if (value >= PowerMode.stop) {
      r.CR.HSEON = r.CR.PLLON = r.CR.PLLI2SON = 0;
      sources.fallBackOnHsi();
    }
    // Firmware may sleep thousands of times a second, and mostly that changes no clock.
    const changesNothing = value === PowerMode.sleep ? !distribution.gatesInSleep : value === own.mode;
    if (!changesNothing) update();
  });
}

function rcc(chip: Chip) {
  const registers = rccLayout(chip);
  return peripheral(
    {
      title: 'Reset and clock control',
      size: BLOCK_SIZE,
      irqs: ['ready', 'clock security'],
      pins: RCC_PINS.length,
      clockController: true,
      survivesReset: true,
      options: { hseCrystal: 0, hseClock: 0, lseCrystal: 0 },
      registers,
    },
    (r, context) => behave(chip, registers, r, context),
  );
}

export const stm32f401Rcc = rcc('f401');
export const stm32f411Rcc = rcc('f411');
export const stm32f407Rcc = rcc('f407');
