import type { StateRegistry } from '../../emulator/state/state-registry';
import { type Drive, type Pin, type Routable, sameDrive } from '../pins/pin';

export interface Route {
  readonly pin: Pin;
  /** The number that the port must select. Without one the pin is always connected, as analogue functions are. */
  readonly number: number | undefined;
}

/**
 * One of a peripheral's signals, such as TIM3's CH1, on whichever of its pins the ports have switched to it: none, one
 * or several. A reset leaves its output alone, so drive it from `derive`.
 */
export class AlternateFunction implements Routable {
  /** `seen` is the level that listeners last heard of or could have read. */
  private readonly own: { output: Drive; seen: 0 | 1 };
  private readonly edgeListeners: { listener: (level: 0 | 1) => void; wanted: () => boolean }[] = [];
  private readonly routeListeners: (() => void)[] = [];

  constructor(
    readonly name: string,
    private readonly routes: readonly Route[],
    state: StateRegistry,
  ) {
    this.own = { output: undefined, seen: 0 };
    state.record(`function.${name}`, this.own, { survivesReset: true });
    for (const { pin, number } of routes) if (number !== undefined) pin.offer(number, this);
  }

  /** The pins that it is on now. */
  get pins(): Pin[] {
    return this.routes.filter(isMade).map(({ pin }) => pin);
  }

  /** The pin that it listens to: the first of `pins`. */
  get pin(): Pin | undefined {
    return this.routes.find(isMade)?.pin;
  }

  /** 0 while it is on no pin. */
  get level(): 0 | 1 {
    return this.pin?.level ?? 0;
  }

  get voltage(): number {
    return this.pin?.voltage ?? 0;
  }

  get output(): Drive {
    return this.own.output;
  }

  /** Undefined makes it an input. The port's open-drain setting applies, except where the pin is always connected. */
  drive(output: Drive): void {
    if (sameDrive(output, this.own.output)) return;
    this.own.output = output;
    for (const route of this.routes) {
      if (route.number === undefined) route.pin.drive('alternate', output);
      else if (isMade(route)) route.pin.resolve();
    }
  }

  /** Drives its pins from the far end of a cable that is plugged in wherever they are. Repeat it after `onRoute`. */
  driveCable(drive: Drive): void {
    for (const route of this.routes) route.pin.drive('cable', isMade(route) ? drive : undefined);
  }

  /** As `Pin.onEdge`, for whichever pin it is on. Being switched to a pin at another level is an edge too. */
  onEdge(listener: (level: 0 | 1) => void, wanted: () => boolean = () => true): () => void {
    this.edgeListeners.push({ listener, wanted });
    const hear = (level: 0 | 1) => listener((this.own.seen = level));
    const refreshers = this.routes.map(({ pin }) => pin.onEdge(hear, () => wanted() && this.pin === pin));
    return () => {
      this.own.seen = this.level;
      for (const refresh of refreshers) refresh();
    };
  }

  /** Runs when `pins` has changed. */
  onRoute(listener: () => void): void {
    this.routeListeners.push(listener);
  }

  rerouted(): void {
    for (const listener of this.routeListeners) listener();
    const { level } = this;
    if (level === this.own.seen) return;
    this.own.seen = level;
    for (const { listener, wanted } of this.edgeListeners) if (wanted()) listener(level);
  }
}

function isMade({ pin, number }: Route): boolean {
  return number === undefined || pin.pad.selected === number;
}
