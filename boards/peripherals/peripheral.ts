import type { Device } from '../../emulator/memory/device';
import { RegisterBlock, type RegisterLayout, type Registers } from '../../emulator/memory/registers';
import type { StateRegistry } from '../../emulator/state/state-registry';
import type { Clock } from '../../emulator/time/clock';
import type { Socket } from '../machine/socket';
import type { Pin } from '../pins/pin';
import type { BusMaster } from '../wiring/bus-master';
import type { ClockBranch } from '../wiring/clock-branch';
import type { Wires } from '../wiring/wiring';
import type { SerialLine } from './serial';

/** Arrays on the bus that are too long to declare as registers. `at` is a byte offset. */
export type BufferLayout = Readonly<Record<string, { at: number; count: number; elementSize: 1 | 2 | 4 }>>;

/** A picture for a display part. */
export interface Screen {
  readonly width: number;
  readonly height: number;
  /** RGB565, row by row. */
  pixels(): Uint16Array;
}

/** What the board gives to one peripheral. */
export interface Surroundings extends Wires {
  /** Unique in the machine. The names of the peripheral's state and alarms start with it. */
  readonly name: string;
  /** Its own scope: a reset of this peripheral alone resets its records, cancels its alarms and runs its `onReset`. */
  readonly state: StateRegistry;
  /**
   * Its own branch of the clock tree. Count in its ticks, and changes of rate and gating need no code: at 0 Hz, ticks
   * and alarms stand still. The board drops accesses while the gate is shut, so the model never sees them.
   */
  readonly clock: Clock;
  /** The model's options, with the board's values in place of the defaults. */
  readonly options: Readonly<Record<string, number>>;
  readonly busMaster: BusMaster;
  /** For the few models that govern the chip itself: its clocks, power and memory map. */
  readonly chip: { socket: Socket; branches: readonly ClockBranch[]; pinsOf(peripheral: string): readonly Pin[] };
  /** Another time base, for a model that has a crystal of its own. */
  createClock(name: string, hz: number): Clock;
  /** One line for each of the model's interrupt outputs. */
  readonly irqs: readonly ((level: boolean) => void)[];
  readonly pins: readonly Pin[];
  /** The pins of other peripherals that the board lets this one take over. */
  readonly outputs: readonly Pin[];
  /** The console, if this is the console UART; otherwise a line with nothing on it. */
  readonly serial: SerialLine;
  requestReset(): void;
  /** The text is shown after the peripheral's name. */
  warn(text: string): void;
  /** As `warn`, for something that the present instruction did, which it names. Each `topic` is heard of once. */
  warnAboutCode(topic: string, text: string): void;
}

export interface Context extends Surroundings {
  /** The declared registers as a device, for a model that puts something in front of them. */
  readonly block: Device;
  /**
   * Declares how outputs (interrupts, pins, alarms) follow from state. `update` runs after a reset and after every bus
   * write; it is returned so that events can run it too.
   */
  derive(update: () => void): () => void;
}

export interface PeripheralInstance {
  readonly device: Device;
  readonly screen?: Screen;
}

interface Traits {
  readonly title: string;
  /** Bytes of address space. */
  readonly size: number;
  /** The names of its interrupt outputs. */
  readonly irqs: readonly string[];
  /** How many pins it has, and how many of others' it can take over. */
  readonly pins: number;
  readonly outputs: number;
  /** Whether it can be the console, and whether it can feed a display. */
  readonly serial: boolean;
  readonly screen: boolean;
  readonly buffers: BufferLayout;
  /** The options that a board may set, with their defaults. */
  readonly options: Readonly<Record<string, number>>;
  /** It takes its bus's timer clock, which is twice the bus's own whenever that is divided. */
  readonly timerClock: boolean;
  /** It supplies the clocks that other peripherals' entries name. */
  readonly clockController: boolean;
  /** A system reset leaves its registers, records and alarms alone, though `derive` still runs. */
  readonly survivesReset: boolean;
}

export interface PeripheralModel extends Traits {
  readonly registers: RegisterLayout;
  create(surroundings: Surroundings): PeripheralInstance;
}

const DEFAULT_TRAITS = {
  size: 0x1000,
  irqs: [],
  pins: 0,
  outputs: 0,
  serial: false,
  screen: false,
  buffers: {},
  options: {},
  timerClock: false,
  clockController: false,
  survivesReset: false,
};

/** A model is a declaration, which can be read without running anything, and the behaviour behind its registers. */
export function peripheral<Layout extends RegisterLayout>(
  declaration: Partial<Traits> & { title: string; registers: Layout },
  behave: (registers: Registers<Layout>, context: Context) => Partial<PeripheralInstance> | void,
): PeripheralModel {
  return {
    ...DEFAULT_TRAITS,
    ...declaration,
    create(surroundings) {
      const block = new RegisterBlock(surroundings.name, declaration.registers, surroundings.state);
      const updates: (() => void)[] = [];
      const derive = (update: () => void) => {
        updates.push(update);
        return update;
      };
      const extras = behave(block.registers, { ...surroundings, block, derive });
      // Added last, so that they see what the model's own listeners did.
      for (const update of updates) {
        surroundings.state.onReset(update);
        for (const name of Object.keys(declaration.registers)) block.registers[name].onWrite(update);
      }
      return { device: block, ...extras };
    },
  };
}
