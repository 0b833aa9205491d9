import type { Board } from '../board';
import { builtInBoard } from '../loader/built-in';
import { describePeripherals } from '../peripherals/catalogue';
import type { Pin } from '../pins/pin';
import { parsePin } from '../pins/pin-names';
import { Bench } from './bench';

/** A bench for an STM32 board, which reaches registers over the bus by the manual's names: `TIM2.CR1`, `TIM2.CR1.CEN`. */
export class ChipBench extends Bench {
  readonly board: Board;
  private readonly peripherals;

  constructor(boardOrName: Board | string = 'stm32f4-discovery') {
    super(boardOrName);
    this.board = typeof boardOrName === 'string' ? builtInBoard(boardOrName) : boardOrName;
    this.peripherals = describePeripherals(this.board);
  }

  addressOf(path: string): number {
    return this.find(path).address;
  }

  /** Reads a register, or a field of one. */
  get(path: string): number {
    const { address, low, mask } = this.find(path);
    return (((this.read(address) ?? NaN) & mask) >>> low) >>> 0;
  }

  /** Writes a register whole: a number, or the fields named and 0 in the rest. */
  put(register: string, value: number | Record<string, number>): void {
    this.write(this.addressOf(register), typeof value === 'number' ? value : this.withFields(register, 0, value));
  }

  /** Reads a register, changes the fields named and writes it back. */
  modify(register: string, fields: Record<string, number>): void {
    this.put(register, this.withFields(register, this.get(register), fields));
  }

  /** Opens the clock gates of these peripherals. */
  enable(...names: string[]): this {
    for (const name of names) {
      const clock = this.board.peripherals.find((each) => each.name === name)?.clock;
      if (clock === undefined) throw new Error(`${name} has no clock gate`);
      const register = `RCC.${clock.bus}ENR`;
      this.put(register, this.get(register) | (1 << clock.gates[0]));
    }
    return this;
  }

  pin(name: string): Pin {
    const reference = parsePin(name);
    if (reference === undefined) throw new Error(`${name} is not the name of a pin`);
    return this.assembly.pin(reference);
  }

  /** Sets a pin up through its port. A number selects that alternate function. */
  setUpPin(name: string, mode: 'input' | 'output' | 'analog' | number, { openDrain = false, pull = 0 } = {}): Pin {
    const [port, index] = [`GPIO${name[1]}`, Number(name.slice(2))];
    const half = index < 8 ? 'AFRL' : 'AFRH';
    this.enable(port);
    if (typeof mode === 'number') this.modify(`${port}.${half}`, { [half + index]: mode });
    this.modify(`${port}.OTYPER`, { [`OT${index}`]: Number(openDrain) });
    this.modify(`${port}.PUPDR`, { [`PUPDR${index}`]: pull });
    const moder = typeof mode === 'number' ? 2 : { input: 0, output: 1, analog: 3 }[mode];
    this.modify(`${port}.MODER`, { [`MODER${index}`]: moder });
    return this.pin(name);
  }

  /** Lets simulated time pass, through any changes of the core's rate. */
  wait(seconds: number): void {
    const end = this.clocks.seconds + seconds;
    while (this.scheduler.now < this.clocks.cycleAt(end)) {
      this.advance(Math.min(this.clocks.cycleAt(end), this.scheduler.nextDue) - this.scheduler.now);
    }
  }

  private withFields(register: string, initial: number, fields: Record<string, number>): number {
    return Object.entries(fields).reduce((word, [field, value]) => {
      const { low, mask } = this.find(`${register}.${field}`);
      return ((word & ~mask) | ((value << low) & mask)) >>> 0;
    }, initial);
  }

  private find(path: string): { address: number; low: number; mask: number } {
    const [name, registerName, fieldName] = path.split('.');
    const peripheral = this.peripherals.find((each) => each.name === name);
    const register = peripheral?.registers[registerName];
    const field = fieldName === undefined ? { low: 0, width: 32 } : register?.fields[fieldName];
    if (!peripheral || !register || !field) throw new Error(`${this.board.name} has no ${path}`);
    return { address: peripheral.base + register.at, low: field.low, mask: (-1 >>> (32 - field.width)) << field.low };
  }
}
