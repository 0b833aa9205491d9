/** By state, the next one for TMS low and for TMS high (IEEE 1149.1). */
const NEXT = {
  reset: ['idle', 'reset'],
  idle: ['idle', 'selectDr'],
  selectDr: ['captureDr', 'selectIr'],
  captureDr: ['shiftDr', 'exit1Dr'],
  shiftDr: ['shiftDr', 'exit1Dr'],
  exit1Dr: ['pauseDr', 'updateDr'],
  pauseDr: ['pauseDr', 'exit2Dr'],
  exit2Dr: ['shiftDr', 'updateDr'],
  updateDr: ['idle', 'selectDr'],
  selectIr: ['captureIr', 'reset'],
  captureIr: ['shiftIr', 'exit1Ir'],
  shiftIr: ['shiftIr', 'exit1Ir'],
  exit1Ir: ['pauseIr', 'updateIr'],
  pauseIr: ['pauseIr', 'exit2Ir'],
  exit2Ir: ['shiftIr', 'updateIr'],
  updateIr: ['idle', 'selectDr'],
} as const;

/** Values may be wider than 32 bits. */
export interface ScanRegister {
  readonly length: number;
  capture(): number;
  update?(value: number): void;
}

export interface TapDesign {
  irLength: number;
  idcode: number;
  /** The instruction that selects it, which is also the one after a reset. */
  idcodeInstruction: number;
  /** By instruction. Any other is BYPASS. */
  registers?: Readonly<Record<number, ScanRegister | undefined>>;
}

const BYPASS: ScanRegister = { length: 1, capture: () => 0 };

/** A JTAG test access port. */
export class Tap {
  private state: keyof typeof NEXT = 'reset';
  private instruction: number;
  private scanned = BYPASS;
  private bits = 0;
  private readonly ir: ScanRegister;
  private readonly registers: NonNullable<TapDesign['registers']>;

  constructor(private readonly design: TapDesign) {
    this.instruction = design.idcodeInstruction;
    this.ir = { length: design.irLength, capture: () => 1, update: (value) => (this.instruction = value) };
    this.registers = { ...design.registers, [design.idcodeInstruction]: { length: 32, capture: () => design.idcode } };
  }

  /** The bit that the next rising edge shifts out. Outside a shift the line floats high. */
  get tdo(): number {
    return this.isShifting ? this.bits % 2 : 1;
  }

  reset(): void {
    this.state = 'reset';
    this.instruction = this.design.idcodeInstruction;
  }

  /** A rising edge of TCK. */
  clock(tms: number, tdi: number): void {
    if (this.isShifting) this.bits = Math.floor(this.bits / 2) + tdi * 2 ** (this.scanned.length - 1);
    if (this.state === 'captureDr' || this.state === 'captureIr') {
      this.scanned = this.state === 'captureIr' ? this.ir : (this.registers[this.instruction] ?? BYPASS);
      this.bits = this.scanned.capture();
    }
    this.state = NEXT[this.state][tms];
    if (this.state === 'updateDr' || this.state === 'updateIr') this.scanned.update?.(this.bits);
    else if (this.state === 'reset') this.reset();
  }

  private get isShifting(): boolean {
    return this.state === 'shiftDr' || this.state === 'shiftIr';
  }
}
