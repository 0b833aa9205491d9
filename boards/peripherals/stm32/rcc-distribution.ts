import type { Register } from '../../../emulator/memory/registers';
import { SYSTICK_REFERENCE } from '../../../emulator/system/systick';
import type { ClockBus } from '../../board';
import type { Drive } from '../../pins/pin';
import { RCC_PINS } from '../../pins/pin-names';
import type { Context } from '../peripheral';
import { PowerMode } from './power-mode';
import type { RccRegisters } from './rcc-layout';
import type { ClockSources } from './rcc-sources';

/** By HPRE, from 8. There is no 32. */
const AHB_DIVISORS = [2, 4, 8, 16, 64, 128, 256, 512];
const SYSTICK_DIVISOR = 8;
const TIMPRE = 1 << 24;
/** In AHB1ENR. It has no counterpart in AHB1LPENR. */
const CCM_GATE = 1 << 20;

export const apbDivisor = (ppre: number) => (ppre < 4 ? 1 : 2 ** (ppre - 3));
const mcoDivisor = (pre: number) => (pre < 4 ? 1 : pre - 2);

/** Takes the sources through the prescalers and gates to the core, each peripheral and the clock output pins. */
export class ClockDistribution {
  private readonly buses;
  private readonly outputs;
  private readonly pllSignal;
  private readonly pll48Signal;

  constructor(
    private readonly r: RccRegisters,
    private readonly context: Context,
    private readonly sources: ClockSources,
  ) {
    const named = new Map<string, Register | undefined>(Object.entries(r));
    const registersOf = (bus: string) =>
      [
        bus,
        { enable: named.get(`${bus}ENR`), asleep: named.get(`${bus}LPENR`), reset: named.get(`${bus}RSTR`) },
      ] as const;
    this.buses = new Map(['AHB1', 'AHB2', 'AHB3', 'APB1', 'APB2'].map(registersOf));
    const onPin = (name: string) => {
      const pin = context.pins[RCC_PINS.indexOf(name)];
      return this.squareWave(name, (drive) => pin.drive('port', drive));
    };
    const onFunction = (name: string) => {
      const alternate = context.alternate(name);
      return this.squareWave(name, (drive) => alternate.drive(drive));
    };
    this.outputs = {
      lsi: onPin('LSI'),
      lse: onPin('LSE'),
      hseRtc: onPin('HSE_RTC'),
      mco1: onFunction('MCO1'),
      mco2: onFunction('MCO2'),
    };
    this.pllSignal = context.output('PLL');
    this.pll48Signal = context.output('PLL48');
  }

  /** Whether any clock that runs now would stop while the core sleeps. */
  get gatesInSleep(): boolean {
    for (const { enable, asleep } of this.buses.values()) {
      if (enable && asleep && enable.value & ~asleep.value & ~(enable === this.r.AHB1ENR ? CCM_GATE : 0)) return true;
    }
    return false;
  }

  update(systemHz: number, mode: number): void {
    const { r, sources, outputs } = this;
    const { clocks } = this.context.chip.socket;
    const { CFGR } = r;
    const hclk = Math.round(systemHz / (AHB_DIVISORS[CFGR.HPRE - 8] ?? 1));
    // Time is counted in the core's cycles, so they go on even when its clock has stopped.
    if (hclk > 0) clocks.setRate(clocks.core, hclk);
    clocks.setRate(clocks.named(SYSTICK_REFERENCE), Math.round(hclk / SYSTICK_DIVISOR));
    const stopped = mode >= PowerMode.stop;
    this.supplyBranches(stopped ? 0 : hclk, mode === PowerMode.sleep);

    const hsi = stopped ? 0 : sources.hsi;
    outputs.lsi(sources.lsi, 1);
    outputs.lse(sources.lse, 1);
    outputs.hseRtc(this.hseForRtc, 1);
    outputs.mco1([hsi, sources.lse, sources.hse, sources.pll][CFGR.MCO1], mcoDivisor(CFGR.MCO1PRE));
    outputs.mco2(
      [stopped ? 0 : systemHz, sources.pllI2s, sources.hse, sources.pll][CFGR.MCO2],
      mcoDivisor(CFGR.MCO2PRE),
    );
    this.pllSignal.set(sources.pll);
    this.pll48Signal.set(sources.pll48);
  }

  private get hseForRtc(): number {
    return this.r.CFGR.RTCPRE < 2 ? 0 : Math.round(this.sources.hse / this.r.CFGR.RTCPRE);
  }

  private supplyBranches(hclk: number, sleeping: boolean): void {
    for (const branch of this.context.chip.branches) {
      const { bus, gates, resetBit } = branch.connection;
      const { enable, asleep, reset } = this.buses.get(bus) ?? {};
      const passes = (word: number) => gates.length === 0 || gates.some((gate) => (word >>> gate) & 1);
      const open = passes(enable?.value ?? 0);
      const runs = sleeping ? passes((enable?.value ?? 0) & (asleep?.value ?? 0)) : open;
      branch.supply(open, runs ? this.rateOf(bus, branch.isTimer, hclk) : 0);
      if (bus === 'RTC') branch.holdInReset(this.r.BDCR.BDRST === 1);
      else if (reset && resetBit !== undefined) branch.holdInReset(((reset.value >>> resetBit) & 1) === 1);
    }
  }

  private rateOf(bus: ClockBus, isTimer: boolean, hclk: number): number {
    const { r, sources } = this;
    if (bus === 'LSI') return sources.lsi;
    if (bus === 'RTC') return r.BDCR.RTCEN ? [0, sources.lse, sources.lsi, this.hseForRtc][r.BDCR.RTCSEL] : 0;
    if (bus !== 'APB1' && bus !== 'APB2') return hclk;
    const divisor = apbDivisor(bus === 'APB1' ? r.CFGR.PPRE1 : r.CFGR.PPRE2);
    const multiplier = !isTimer ? 1 : (r.DCKCFGR?.value ?? 0) & TIMPRE ? 4 : 2;
    return Math.round(hclk / Math.max(1, divisor / multiplier));
  }

  private squareWave(name: string, output: (drive: Drive) => void): (hz: number, divisor: number) => void {
    const halfPeriods = this.context.createClock(`${name}.wave`, 0);
    return (hz, divisor) => {
      this.context.chip.socket.clocks.setRate(halfPeriods, 2 * hz);
      output(hz === 0 ? 0 : { clock: halfPeriods.name, start: 0, period: 2 * divisor, width: divisor });
    };
  }
}
