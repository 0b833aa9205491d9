import { AhbAp, type DebugTarget } from './ahb-ap';
import { Dp } from './dp';
import { jtagDp } from './jtag-dp';
import { SwDp } from './sw-dp';
import { Tap, type TapDesign } from './tap';

const LINE_RESET_CLOCKS = 50;
/** On TMS after a line reset, from the lowest bit up. */
const [TO_SWD, TO_JTAG] = [0xe79e, 0xe73c];
const SEQUENCE_LENGTH = 16;

/**
 * The debug port's pins: JTAG at first, and Serial Wire after the switching sequence. TCK is also SWCLK, and TMS is
 * SWDIO. It belongs to the probe's conversation, so no snapshot holds it.
 */
export class SwjDp {
  private isSerialWire = false;
  private readonly serialWire: SwDp;
  /** From TDI to TDO. */
  private readonly chain: Tap[];
  private highClocks = 0;
  /** The bits since the last line reset, while they may yet be a switching sequence. */
  private sequence: { bits: number; count: number } | undefined;

  /** `otherTaps` are the chip's own, between TDI and the processor's. */
  constructor(target: DebugTarget, otherTaps: readonly TapDesign[] = []) {
    const dp = new Dp(new AhbAp(target));
    this.serialWire = new SwDp(dp);
    this.chain = [...otherTaps.map((design) => new Tap(design)), jtagDp(dp)];
  }

  get tdo(): number {
    return this.isSerialWire ? 1 : this.chain[this.chain.length - 1].tdo;
  }

  /** What the port drives on SWDIO, if it does. */
  get swdio(): number | undefined {
    return this.isSerialWire ? this.serialWire.output : undefined;
  }

  /** TRST. */
  resetTaps(): void {
    for (const tap of this.chain) tap.reset();
  }

  /** A rising edge, with the levels that the probe drives or the pull-ups give. */
  clock(tms: number, tdi: number): void {
    const isDriving = this.swdio !== undefined;
    if (this.isSerialWire) {
      this.serialWire.clock(tms);
    } else {
      let bit = tdi;
      for (const tap of this.chain) {
        const shiftedOut = tap.tdo;
        tap.clock(tms, bit);
        bit = shiftedOut;
      }
    }
    this.watchForSequences(isDriving ? 0 : tms);
  }

  private watchForSequences(level: number): void {
    if (level === 0 && this.highClocks >= LINE_RESET_CLOCKS) this.sequence = { bits: 0, count: 0 };
    this.highClocks = level === 0 ? 0 : this.highClocks + 1;
    if (this.highClocks === LINE_RESET_CLOCKS) this.serialWire.lineReset();
    const { sequence } = this;
    if (sequence === undefined) return;
    sequence.bits |= level << sequence.count;
    if (++sequence.count < SEQUENCE_LENGTH) return;
    this.sequence = undefined;
    if (sequence.bits !== TO_SWD && sequence.bits !== TO_JTAG) return;
    this.isSerialWire = sequence.bits === TO_SWD;
    this.resetTaps();
  }
}
