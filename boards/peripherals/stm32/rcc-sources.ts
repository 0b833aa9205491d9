import type { Clock } from '../../../emulator/time/clock';
import type { Context } from '../peripheral';
import type { RccRegisters } from './rcc-layout';
import { Oscillator } from './rcc-oscillator';

const HSI_HZ = 16e6;
const LSI_HZ = 32e3;

/**
 * The datasheets' typical start-up times, in microseconds. An outside clock needs only a few of its own cycles. The
 * HSE's 2 ms there is a cautious figure: ST's own code allows its boards' crystals 0.79 ms (AN2606) or 1,280 polls.
 */
const START = { hsi: 3, hseCrystal: 400, hseBypass: 1, pll: 100, lsi: 15, lseCrystal: 2e6 };

/** In the order of their flags in CIR. */
const NAMES = ['LSI', 'LSE', 'HSI', 'HSE', 'PLL', 'PLLI2S'] as const;
const FIRST_INTERRUPT_ENABLE = 8;

/** The oscillators and PLLs. Each rate is 0 until its source is ready. */
export class ClockSources {
  private readonly all;

  constructor(
    private readonly r: RccRegisters,
    private readonly context: Context,
    microseconds: Clock,
    changed: () => void,
  ) {
    const [lsi, lse, hsi, hse, pll, pllI2s] = NAMES.map(
      (source, index) =>
        new Oscillator(`${context.name}.${source}`, context.state, microseconds, () => {
          r.CIR.value |= (r.CIR.value >>> FIRST_INTERRUPT_ENABLE) & (1 << index);
          changed();
        }),
    );
    this.all = { lsi, lse, hsi, hse, pll, pllI2s };
  }

  get hsi(): number {
    return this.all.hsi.ready ? HSI_HZ : 0;
  }

  get hse(): number {
    return this.all.hse.ready ? this.hseFitted : 0;
  }

  get lsi(): number {
    return this.all.lsi.ready ? LSI_HZ : 0;
  }

  get lse(): number {
    return this.all.lse.ready ? this.context.options.lseCrystal : 0;
  }

  get pllInput(): number {
    return this.r.PLLCFGR.PLLSRC ? this.hse : this.hsi;
  }

  get pll(): number {
    return this.mainPll(2 * (this.r.PLLCFGR.PLLP + 1));
  }

  /** For USB, SDIO and the RNG. */
  get pll48(): number {
    return this.mainPll(this.r.PLLCFGR.PLLQ);
  }

  get pllI2s(): number {
    const { PLLI2SN, PLLI2SR } = this.r.PLLI2SCFGR;
    return this.all.pllI2s.ready && PLLI2SR >= 2
      ? Math.round((this.pllInput * PLLI2SN) / this.i2sDivider / PLLI2SR)
      : 0;
  }

  /** What the chip does after a reset, in stop mode and when the HSE fails. */
  fallBackOnHsi(): void {
    const { CR, CFGR } = this.r;
    CR.HSION = 1;
    CFGR.SW = CFGR.SWS = 0;
    this.all.hsi.startAtOnce();
  }

  /** Starts and stops each source as the registers ask, and shows which are ready. */
  update({ hseFailed, lsiForced }: { hseFailed: boolean; lsiForced: boolean }): void {
    const { lsi, lse, hsi, hse, pll, pllI2s } = this.all;
    const { CR, CSR, BDCR, PLLCFGR, PLLI2SCFGR } = this.r;
    const hasLse = this.context.options.lseCrystal > 0 && !BDCR.LSEBYP;
    const [pllValid, pllI2sValid] = [
      PLLCFGR.PLLM >= 2 && PLLCFGR.PLLN >= 2,
      this.i2sDivider >= 2 && PLLI2SCFGR.PLLI2SN >= 2,
    ];
    hsi.run(CR.HSION === 1, START.hsi);
    hse.run(CR.HSEON === 1 && this.hseFitted > 0 && !hseFailed, CR.HSEBYP ? START.hseBypass : START.hseCrystal);
    lsi.run(CSR.LSION === 1 || lsiForced, START.lsi);
    lse.run(BDCR.LSEON === 1 && hasLse, START.lseCrystal);
    pll.run(CR.PLLON === 1 && this.pllInput > 0 && pllValid, START.pll);
    pllI2s.run(CR.PLLI2SON === 1 && this.pllInput > 0 && pllI2sValid, START.pll);
    CR.HSIRDY = Number(hsi.ready);
    CR.HSERDY = Number(hse.ready);
    CR.PLLRDY = Number(pll.ready);
    CR.PLLI2SRDY = Number(pllI2s.ready);
    CSR.LSIRDY = Number(lsi.ready);
    BDCR.LSERDY = Number(lse.ready);

    if (CR.HSEON && this.hseFitted === 0)
      this.neverReady('HSE', `the board has no ${CR.HSEBYP ? 'outside clock for HSEBYP' : 'crystal for it'}`);
    if (BDCR.LSEON && !hasLse)
      this.neverReady('LSE', `the board has no ${BDCR.LSEBYP ? 'outside clock for LSEBYP' : '32 kHz crystal'}`);
    if (CR.PLLON && !pllValid) this.neverReady('PLL', 'PLLM and PLLN must be 2 or more');
  }

  private neverReady(source: string, reason: string): void {
    this.context.warnAboutCode(source, `the ${source} is switched on but cannot become ready: ${reason}`);
  }

  /** An outside clock also drives the crystal's amplifier, so it works with or without bypass. */
  private get hseFitted(): number {
    const { hseClock, hseCrystal } = this.context.options;
    return this.r.CR.HSEBYP ? hseClock : hseCrystal || hseClock;
  }

  /** Only the F411 has a divider of its own for this PLL. */
  private get i2sDivider(): number {
    return this.r.PLLI2SCFGR.PLLI2SM ?? this.r.PLLCFGR.PLLM;
  }

  private mainPll(divider: number): number {
    const { PLLM, PLLN } = this.r.PLLCFGR;
    return this.all.pll.ready && divider >= 2 ? Math.round((this.pllInput * PLLN) / PLLM / divider) : 0;
  }
}
