import type { StateRegistry } from '../../emulator/state/state-registry';
import type { Board, PeripheralPlacement, PinReference } from '../board';
import type { Pin } from '../pins/pin';
import { AlternateFunction } from './alternate-function';
import { DmaRequest, Signal, type SignalInput } from './signal';

/**
 * A peripheral's ends of the wires that its entry in the chip file describes:
 *
 *     - name: TIM3
 *       model: stm32-timer
 *       base: 0x40000400
 *       irqs: [29]
 *       clock: APB1.1
 *       pins: { CH1: AF2 PA6 PB4 PC6, ETR: AF2 PD2 }
 *       inputs: { ITR0: TIM1.TRGO, ITR1: TIM2.TRGO }
 *       dma: { CH1: DMA1.S4.C5, UP: DMA1.S2.C5 }
 *
 * These maps merge by key through `extends`. Ask for each end while the model is built, never later. One that the file
 * leaves out is simply connected to nothing.
 */
export interface Wires {
  /** By its key in `pins`. A pin with no `AFn` before it (`IN0: PA0`, `LSI: LSI`) is always connected. */
  alternate(name: string): AlternateFunction;
  /** Others name it in their `inputs` as `TIM3.TRGO`. */
  output(name: string): Signal;
  /** By its key in `inputs`. */
  input(name: string): SignalInput;
  /** By its key in `dma`, which lists each controller, stream and channel that it reaches. */
  dmaRequest(name: string): DmaRequest;
  /** For a DMA controller: every request that reaches it. Several may share a stream and channel. */
  dmaRequests(): { stream: number; channel: number; request: DmaRequest }[];
}

/** The wires between a board's peripherals. Each is made when either end first asks for it. */
export class Wiring {
  private readonly signals = new Map<string, Signal>();
  private readonly requests = new Map<string, DmaRequest>();
  private readonly functions = new Map<string, AlternateFunction>();
  private readonly claimed = new Set<string>();

  constructor(
    private readonly board: Board,
    private readonly state: StateRegistry,
    private readonly pinAt: (reference: PinReference) => Pin,
  ) {}

  wiresOf({ name: owner, pins, inputs }: PeripheralPlacement): Wires {
    const claim = (kind: string, name: string) => {
      this.claimed.add(`${kind} ${owner}.${name}`);
      return `${owner}.${name}`;
    };
    return {
      alternate: (name) =>
        made(this.functions, claim('pins', name), (key) => {
          const routes = (pins[name] ?? []).map(({ pin, number }) => ({ pin: this.pinAt(pin), number }));
          return new AlternateFunction(key, routes, this.state);
        }),
      output: (name) => this.signal(claim('output', name)),
      input: (name) => {
        const key = claim('inputs', name);
        return this.signal(inputs[name] ?? `${key}.unconnected`);
      },
      dmaRequest: (name) => this.request(claim('dma', name)),
      dmaRequests: () =>
        this.board.peripherals.flatMap(({ name: source, dma }) =>
          Object.entries(dma).flatMap(([name, targets]) =>
            targets
              .filter(({ controller }) => controller === owner)
              .map(({ stream, channel }) => ({ stream, channel, request: this.request(`${source}.${name}`) })),
          ),
        ),
    };
  }

  /** The names in the board's wiring that no model asked for, which are most likely misspelled. */
  looseEnds(): string[] {
    return this.board.peripherals
      .flatMap((placement) => [
        ...(['pins', 'inputs', 'dma'] as const).flatMap((kind) =>
          Object.keys(placement[kind]).map((name) => `${kind} ${placement.name}.${name}`),
        ),
        ...Object.values(placement.inputs).map((source) => `output ${source}`),
      ])
      .filter((end) => !this.claimed.has(end));
  }

  private signal(name: string): Signal {
    return made(this.signals, name, () => new Signal(name, this.state));
  }

  private request(name: string): DmaRequest {
    return made(this.requests, name, () => new DmaRequest(`${name}.dma`, this.state));
  }
}

function made<T>(all: Map<string, T>, key: string, make: (key: string) => T): T {
  const found = all.get(key) ?? make(key);
  all.set(key, found);
  return found;
}
