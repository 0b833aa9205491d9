import type { Bitbang } from '../../main/servers/jtag/bitbang';

export const Ack = { OK: 1, FAULT: 4, none: 7 };
const parityOf = (value: number) => [...(value >>> 0).toString(2)].filter((digit) => digit === '1').length % 2;

/** A probe's side of Serial Wire Debug, in `remote_bitbang`'s letters. It keeps the waveform. */
export class SwdHost {
  /** Two for each clock: SWCLK in bit 0, and SWDIO in bit 1. */
  readonly samples: number[] = [];

  constructor(private readonly bitbang: Bitbang) {}

  connect(): void {
    this.lineReset();
    this.send(0xe79e, 16);
    this.lineReset();
    this.send(0, 4);
  }

  lineReset(): void {
    for (let half = 0; half < 2; half++) this.send(-1, 28);
  }

  read(port: 'DP' | 'AP', address: number): { ack: number; value?: number } {
    const ack = this.request(port, true, address);
    const value = ack === Ack.OK ? this.receive(32) : undefined;
    if (value !== undefined && this.receive(1) !== parityOf(value)) throw new Error('The parity is wrong');
    this.receive(1);
    return { ack, value };
  }

  write(port: 'DP' | 'AP', address: number, value: number, parity = parityOf(value)): number {
    const ack = this.request(port, false, address);
    this.receive(1);
    if (ack !== Ack.OK) return ack;
    this.send(value, 32);
    this.send(parity, 3);
    return ack;
  }

  send(value: number, count: number): void {
    for (let index = 0; index < count; index++) this.clock('O', (value >>> index) & 1);
  }

  private request(port: 'DP' | 'AP', reads: boolean, address: number): number {
    const fields = Number(port === 'AP') | (Number(reads) << 1) | address;
    this.send(0x81 | (fields << 1) | (parityOf(fields) << 5), 8);
    this.receive(1);
    return this.receive(3);
  }

  private receive(count: number): number {
    let value = 0;
    for (let index = 0; index < count; index++) value |= this.clock('o', 0) << index;
    return value >>> 0;
  }

  private clock(direction: 'O' | 'o', bit: number): number {
    const [low, high] = [...this.bitbang.execute(`${direction}${'de'[bit]}c${'fg'[bit]}c`)!].map(Number);
    this.samples.push(2 * low, 2 * high + 1);
    return low;
  }
}
