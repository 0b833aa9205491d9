import { bit, bits, RegisterBlock, type Registers } from '../../memory/registers';
import type { StateRegistry } from '../../state/state-registry';
import type { Scheduler } from '../../time/scheduler';
import { componentIds } from '../component-ids';
import { Formatter } from './formatter';
import { claimLayout, connectClaims, constant } from './management';
import type { TraceSource } from './source';
import { type PortMode, type PortSettings, TracePort } from './trace-port';

const integrationData = (at: number) => ({
  at,
  about: 'A read takes the bytes, in integration data test mode',
  fields: {
    DATA: bits(23, 0, 'ro'),
    ETM_COUNT: bits(25, 24, 'ro'),
    ETM_ATVALID: bit(26, 'ro'),
    ITM_COUNT: bits(28, 27, 'ro'),
    ITM_ATVALID: bit(29, 'ro'),
  },
});

export const tpiuLayout = {
  SSPSR: { ...constant(0x000, 0b1011), about: 'Bit n is set if the parallel port can be n + 1 lines wide' },
  CSPSR: { at: 0x004, reset: 1, about: 'One of the bits of SSPSR', fields: { WIDTH: bits(3, 0, 'rw') } },
  ACPR: { at: 0x010, about: 'SWO divides the clock by this plus one', fields: { PRESCALER: bits(12, 0, 'rw') } },
  SPPR: { at: 0x0f0, reset: 1, about: 'Parallel, Manchester or NRZ', fields: { TXMODE: bits(1, 0, 'rw') } },
  FFSR: { at: 0x300, reset: 8, fields: { FTNONSTOP: bit(3, 'ro') } },
  FFCR: {
    at: 0x304,
    reset: 0x102,
    fields: { ENFCONT: bit(1, 'rw', 'Clear it to bypass the formatter on SWO'), TRIGIN: bit(8, 'ro') },
  },
  FSCR: constant(0x308, 0),
  TRIGGER: { at: 0xee8, fields: { TRIGGER: bit(0, 'ro') } },
  FIFO0: integrationData(0xeec),
  ITATBCTR2: { at: 0xef0, fields: { ATREADY: bit(0, 'wo') } },
  ITATBCTR0: { at: 0xef8, fields: { ATVALID: bit(0, 'ro') } },
  FIFO1: integrationData(0xefc),
  ITCTRL: { at: 0xf00, about: 'Normal, integration test or integration data test', fields: { MODE: bits(1, 0, 'rw') } },
  ...claimLayout,
  DEVID: constant(0xfc8, 0xca0),
  DEVTYPE: constant(0xfcc, 0x11),
  ...componentIds('TPIU'),
};

/** By SPPR, whose last value is reserved. */
const MODES: PortMode[] = ['parallel', 'manchester', 'nrz', 'nrz'];
const Integration = { off: 0, signals: 1, data: 2 };
const INTEGRATION_BYTES = 3;
const FORMATTER_ENABLE = 1 << tpiuLayout.FFCR.fields.ENFCONT.low;
/** A zero byte in the stream of this ID marks a trigger. */
const TRIGGER_ID = 0x7d;

/** The Trace Port Interface Unit (TRM chapter 11). */
export class Tpiu {
  readonly block: RegisterBlock<typeof tpiuLayout>;
  readonly port: TracePort;
  private readonly r: Registers<typeof tpiuLayout>;
  private readonly formatter: Formatter;
  private readonly own;

  constructor(
    state: StateRegistry,
    scheduler: Scheduler,
    private readonly itm: TraceSource,
    private readonly etm: TraceSource | undefined,
  ) {
    this.block = new RegisterBlock('tpiu', tpiuLayout, state);
    const r = (this.r = this.block.registers);
    const own = (this.own = state.record('tpiu', { triggers: 0 }));
    const trigger = {
      id: TRIGGER_ID,
      get length() {
        return own.triggers;
      },
      take: () => (own.triggers = 0),
    };
    this.formatter = new Formatter(state, etm ? [itm, etm, trigger] : [itm]);
    this.port = new TracePort(state, scheduler, { settings: () => this.settings, next: () => this.nextBytes() });

    if (etm) r.DEVID.value |= 1;
    connectClaims(r);
    r.CSPSR.bind({ write: (value) => [1, 2, 8].includes(value) && (r.CSPSR.value = value) });
    r.FFCR.bind({ read: () => r.FFCR.value | (this.formats ? FORMATTER_ENABLE : 0) });
    for (const register of [r.CSPSR, r.SPPR, r.FFCR]) register.onWrite(() => this.formatter.synchronise());
    for (const register of [r.CSPSR, r.SPPR, r.FFCR, r.ITCTRL, r.ITATBCTR2]) register.onWrite(() => this.port.wake());
    this.connectIntegration();
  }

  get bitCycles(): number {
    return this.r.ACPR.PRESCALER + 1;
  }

  /** In bypass the ETM's bytes are thrown away as they come. */
  get takesEtm(): boolean {
    return this.formats || this.r.ITCTRL.MODE !== Integration.off;
  }

  synchronise(): void {
    this.formatter.synchronise();
  }

  trigger(): void {
    this.own.triggers = 1;
    this.port.wake();
  }

  private get formats(): boolean {
    return this.r.FFCR.ENFCONT === 1 || MODES[this.r.SPPR.TXMODE] === 'parallel';
  }

  private get settings(): PortSettings {
    return { mode: MODES[this.r.SPPR.TXMODE], cell: this.bitCycles, width: 32 - Math.clz32(this.r.CSPSR.WIDTH) };
  }

  private nextBytes(): number[] {
    const { r, itm, etm } = this;
    if (r.ITCTRL.MODE !== Integration.off) {
      if (r.ITCTRL.MODE === Integration.signals && r.ITATBCTR2.ATREADY) [itm, etm].forEach((each) => discard(each));
      return [];
    }
    if (this.formats) return this.formatter.nextFrame();
    discard(etm);
    this.own.triggers = 0;
    return itm.length > 0 ? [itm.take()] : [];
  }

  private connectIntegration(): void {
    const { r, itm, etm } = this;
    const statusOf = (source?: TraceSource) => (source?.length ? 4 | Math.min(INTEGRATION_BYTES, source.length) : 0);
    r.TRIGGER.bind({ read: () => this.own.triggers });
    r.ITATBCTR0.bind({ read: () => Number(r.ITCTRL.MODE !== Integration.off && statusOf(itm) + statusOf(etm) > 0) });
    for (const [register, source] of [
      [r.FIFO0, etm],
      [r.FIFO1, itm],
    ] as const) {
      const data = () => (source?.waiting(INTEGRATION_BYTES) ?? []).reduceRight((all, byte) => (all << 8) | byte, 0);
      const isOpen = () => r.ITCTRL.MODE === Integration.data;
      register.bind({ read: () => (isOpen() ? data() | (statusOf(etm) << 24) | (statusOf(itm) << 27) : 0) });
      register.onRead(() => isOpen() && discard(source, INTEGRATION_BYTES));
    }
  }
}

function discard(source: TraceSource | undefined, most = Infinity): void {
  for (let count = 0; count < most && source?.length; count++) source.take();
}
