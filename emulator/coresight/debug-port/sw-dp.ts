import { type Dp, Stat } from './dp';

const IDCODE = 0x2ba0_1477;
const Ack = { OK: 0b001, FAULT: 0b100 } as const;
/** Some addresses mean one register to a read and another to a write. */
const Address = { IDCODE: 0x0, ABORT: 0x0, CTRL_STAT: 0x4, RESEND: 0x8, SELECT: 0x8, RDBUFF: 0xc } as const;
/** From bit 1 of ABORT up. */
const CLEARED_BY_ABORT = [Stat.STICKYCMP, Stat.STICKYERR, Stat.WDATAERR, Stat.STICKYORUN];
/** In SELECT: the Wire Control Register takes the place of CTRL/STAT. */
const CTRLSEL = 1;
const [WCR_TURNROUND, WCR_SYNCHRONOUS] = [0x300, 0x40];

interface Request {
  toAp: boolean;
  reads: boolean;
  address: number;
}

/** Each `yield` waits for a rising edge of SWCLK, and gives the level of SWDIO. */
type Clocked<Result = void> = Generator<void, Result, number>;

function parityOf(value: number): number {
  let parity = 0;
  for (let rest = value; rest !== 0; rest &= rest - 1) parity ^= 1;
  return parity;
}

/** The SW-DP, a bit at a time (ADIv5, chapter 5). It samples SWDIO, and changes it, on rising edges. */
export class SwDp {
  /** What it drives, if it does. */
  output: number | undefined;
  /** Undefined after a protocol error, until a line reset. */
  private conversation: Clocked | undefined;
  private readBuffer = 0;
  private lastRead = 0;
  private wireControl = WCR_SYNCHRONOUS;

  constructor(private readonly dp: Dp) {}

  lineReset(): void {
    this.output = undefined;
    this.conversation = this.converse();
    this.conversation.next();
  }

  clock(swdio: number): void {
    if (this.conversation?.next(swdio).done) this.conversation = undefined;
  }

  private *converse(): Clocked {
    while ((yield) === 1);
    for (let isIdentified = false; ;) {
      while ((yield) === 0);
      const header = yield* this.receive(7);
      const request = { toAp: (header & 1) !== 0, reads: (header & 2) !== 0, address: header & 0xc };
      const isWellFormed = parityOf(header & 0x1f) === 0 && header >> 5 === 0b10;
      if (!isWellFormed) return;
      isIdentified ||= !request.toAp && request.reads && request.address === Address.IDCODE;
      yield* this.answer(request, isIdentified);
    }
  }

  /** Until IDCODE has been read, every other request gets FAULT (RM0351, "SW-DP state machine"). */
  private *answer(request: Request, isIdentified: boolean): Clocked {
    const { dp } = this;
    const isRefused = !isIdentified || (dp.isStuck && !this.isAlwaysAllowed(request));
    // With overrun detection the host cannot react in time, so even a refusal has a data phase.
    const hasData = !isRefused || (dp.ctrlStat & Stat.ORUNDETECT) !== 0;
    if (isRefused && hasData) dp.flags |= Stat.STICKYORUN;
    if (isRefused && request.reads) dp.flags &= ~Stat.READOK;
    yield* this.turnAround();
    yield* this.send(isRefused ? Ack.FAULT : Ack.OK, 3);
    if (request.reads && hasData) {
      const value = isRefused ? 0 : this.read(request);
      yield* this.send(value, 32);
      yield* this.send(parityOf(value), 1);
    }
    yield* this.turnAround();
    if (request.reads || !hasData) return;
    const value = yield* this.receive(32);
    const isIntact = (yield) === parityOf(value);
    if (!isIntact) dp.flags |= Stat.WDATAERR;
    else if (!isRefused) this.write(request, value);
  }

  private isAlwaysAllowed({ toAp, reads, address }: Request): boolean {
    return !toAp && (address === Address.ABORT || (reads && address === Address.CTRL_STAT));
  }

  /** A read of the AP is posted: it gives the result of the one before, and RDBUFF has its own. */
  private read({ toAp, address }: Request): number {
    const { dp } = this;
    if (toAp || address === Address.RDBUFF) {
      this.lastRead = this.readBuffer;
      dp.flags |= Stat.READOK;
      if (toAp) this.readBuffer = dp.readAp(address);
      return this.lastRead;
    }
    if (address === Address.CTRL_STAT) return dp.select & CTRLSEL ? this.wireControl : dp.ctrlStat;
    return address === Address.RESEND ? this.lastRead : IDCODE;
  }

  private write({ toAp, address }: Request, value: number): void {
    const { dp } = this;
    if (toAp) {
      dp.writeAp(address, value);
    } else if (address === Address.ABORT) {
      CLEARED_BY_ABORT.forEach((flag, index) => (dp.flags &= value & (2 << index) ? ~flag : ~0));
    } else if (address === Address.SELECT) {
      dp.select = value;
    } else if (address === Address.CTRL_STAT) {
      if (dp.select & CTRLSEL) this.wireControl = (value & WCR_TURNROUND) | WCR_SYNCHRONOUS;
      else dp.ctrlStat = value;
    }
  }

  private *turnAround(): Clocked {
    this.output = undefined;
    yield* this.receive(1 + (this.wireControl >> 8));
  }

  private *send(value: number, count: number): Clocked {
    for (let index = 0; index < count; index++) {
      this.output = (value >>> index) & 1;
      yield;
    }
  }

  private *receive(count: number): Clocked<number> {
    let value = 0;
    for (let index = 0; index < count; index++) value |= (yield) << index;
    return value >>> 0;
  }
}
