// All that the package promises. It imports nothing, so that no internal type can reach its declarations.

/** Simulated time, such as `'250ms'` (in `ns`, `us`, `ms`, `s`, `min` or `h`), or cycles of the core's clock. */
export type Duration = string | { cycles: number };

/** A file's path, or its bytes. */
export type Source = string | URL | Uint8Array;

interface CommonOptions {
  /**
   * A built-in board's name, a board file's path, or a board file's bytes.
   * Default: the project's board, or a built-in one that fits the firmware.
   */
  board?: Source;
  /** Both give the same results. Default: `jit`. */
  engine?: 'jit' | 'interpreter';
}

export interface FirmwareOptions extends CommonOptions {
  /** One file, or several such as a boot loader and an application. `app.bin@0x08004000` places a raw image. */
  firmware: Source | readonly Source[];
  project?: undefined;
}

export interface ProjectOptions extends CommonOptions {
  /** The folder that holds `tailchain.yaml`. It is built first, which runs its own `build` command if it has one. */
  project: string | URL;
  firmware?: undefined;
}

export type LoadOptions = FirmwareOptions | ProjectOptions;

export interface WaitOptions {
  /** How long to run before giving up. Default: `'10s'`. */
  within?: Duration;
}

/** A part as it is now. It has the properties of its `type` only. */
export interface PartState {
  type: string;
  /** `led`: 0 to 1, which under PWM is the duty cycle. */
  brightness?: number;
  /** `button`. */
  pressed?: boolean;
  /** `switch`. */
  on?: boolean;
  /** `potentiometer`: 0 to 1. */
  position?: number;
  /** `seven-segment`: a byte a digit, from the left. Bits 0 to 6 are segments a to g, and bit 7 is the point. */
  digits?: number[];
  /** `display`. The pixels are RGB565, row by row. */
  width?: number;
  height?: number;
  pixels?: Uint16Array;
  /** `rgb-led`: each as an LED's brightness. */
  red?: number;
  green?: number;
  blue?: number;
  /** `servo`: 0 to 180 degrees. */
  angle?: number;
  /** `lm75`. */
  celsius?: number;
  /** `eeprom`: its write cycles so far, and whether one is under way. */
  writes?: number;
  busy?: boolean;
  /** `lis3dsh`, in degrees. */
  pitch?: number;
  roll?: number;
}

/** Since power-on. `cycles` is `instructions + cpi + lsu + exception + sleep - folded`, as with the DWT's counters. */
export interface Counters {
  /** Simulated. */
  seconds: number;
  cycles: number;
  instructions: number;
  /** Extra cycles of slow instructions, branches and fetches. */
  cpi: number;
  /** Extra cycles of loads and stores. */
  lsu: number;
  /** Cycles of entering and leaving exceptions. */
  exception: number;
  sleep: number;
  /** Instructions that took no cycle. */
  folded: number;
}

/** A board with its firmware. Time passes only inside `run`, `runUntil`, `runToExit` and `press`, which throw at a lockup. */
export interface Simulation {
  /** The board's name. */
  readonly board: string;
  /** What the firmware has printed, without carriage returns. At least the last 4 million characters are kept. */
  readonly console: string;
  /** Undefined until the firmware exits. */
  readonly exitCode: number | undefined;
  readonly counters: Counters;
  /** From the compiler, and about what the firmware does that is unwise or not modelled. */
  readonly warnings: readonly string[];
  /** An explanation of each of the first 100 faults. */
  readonly faults: readonly string[];

  /** Ends early if the firmware exits, or waits in a semihosting read. */
  run(duration: Duration): void;
  /** Runs until the console shows this, after the previous match. Returns the match, then its groups. Throws if it never does. */
  runUntil(output: string | RegExp, options?: WaitOptions): string[];
  /** Runs until this returns true. It is asked at least every 100 µs of simulated time. Throws if it never does. */
  runUntil(condition: () => boolean, options?: WaitOptions): void;
  /** Returns the firmware's exit status. Throws if it does not exit. */
  runToExit(options?: WaitOptions): number;
  /** As the reset button does. */
  reset(): void;

  /** Holds a button down, runs for `duration` (default: `'50ms'`), and lets go. */
  press(button: string, duration?: Duration): void;
  /** Sets a button or a switch, a knob (0 to 1), or what a sensor senses. A sensor of several quantities needs `property`. */
  set(part: string, value: number | boolean, property?: string): void;
  part(name: string): PartState;
  /** The level of a pin such as `PD12` or `gpio0.5`. */
  pin(name: string): 0 | 1;
  /** Holds a pin at a level, as a lead to a supply would, or with `undefined` lets it go. An output overrules it. */
  setPin(name: string, level: 0 | 1 | undefined): void;
  /** Queues input for the console, adding no newline. */
  type(input: string | Uint8Array): void;

  /** The value of a C expression over the firmware's global and static variables, such as `motor.speed` or `samples[3]`. */
  read(expression: string): number;
  /** Assigns to such an expression. */
  write(expression: string, value: number): void;
  symbol(name: string): { address: number; size: number };
  /** Reads memory or registers, with no side effect. */
  readMemory(address: number, length: number): Uint8Array;
  /** Writes RAM or flash. */
  writeMemory(address: number, bytes: Uint8Array): void;
}
