import type { PinReference } from '../board';
import type { Pin } from '../pins/pin';
import { edgeAfter, levelAt } from '../pins/waveform';
import type { Mount } from './mount';

/** An SPI part, a byte at a time. */
export interface SpiTarget {
  /** Chip select has fallen or risen. */
  onSelect?(): void;
  /** Returns what to send during the next byte, or undefined to leave MISO alone. */
  exchange(byte: number): number | undefined;
  /** Whether it might start to send in the middle of the controller's frame. */
  readonly mayInterject: boolean;
}

interface SpiPins {
  sck: PinReference;
  mosi: PinReference;
  miso?: PinReference;
  /** Without one it is always selected. */
  cs?: PinReference;
}

/**
 * Puts a part on a bus, in mode 0 or 3 with the top bit first. While the part only listens, a controller's clock edges
 * need no events: they are read off the pin just before it, or any of the `companions` that `exchange` looks at, changes.
 */
export function attachToSpi(mount: Mount, pins: SpiPins, target: SpiTarget, companions: readonly Pin[] = []): void {
  const { name, state, clocks } = mount;
  const [sck, mosi] = [mount.pin(pins.sck), mount.pin(pins.mosi)];
  const cs = pins.cs && mount.pin(pins.cs);
  const driveMiso = pins.miso && mount.pin(pins.miso).tap(name);
  cs?.drive('pull', 1);
  /** Every edge up to `cycle` has been dealt with. */
  const own = { cycle: 0, count: 0, incoming: 0, outgoing: undefined as number | undefined };
  state.record(`${name}.spi`, own);
  const isSelected = () => cs?.level !== 1;

  const rise = (bit: number) => {
    own.incoming = (own.incoming << 1) | bit;
    if (++own.count < 8) return;
    const byte = own.incoming;
    own.count = own.incoming = 0;
    own.outgoing = target.exchange(byte);
    listen();
  };
  const fall = () => driveMiso?.(own.outgoing === undefined ? undefined : (own.outgoing >>> (7 - own.count)) & 1);

  const catchUp = () => {
    const since = own.cycle;
    own.cycle = clocks.scheduler.now;
    const [pulses, data] = [sck.signal, mosi.signal];
    if (since === own.cycle || typeof pulses === 'number' || !isSelected()) return;
    const clock = sck.clockOf(pulses);
    const [first, last] = [clock.tickAt(since), clock.now()];
    let high = levelAt(pulses, first) === 1;
    for (let tick = edgeAfter(pulses, first); tick <= last; tick = edgeAfter(pulses, tick)) {
      high = !high;
      if (!high) fall();
      else if (typeof data === 'number') rise(mosi.level);
      else rise(levelAt(data, data.clock === pulses.clock ? tick : mosi.clockOf(data).tickAt(clock.cycleOf(tick))));
    }
  };
  const mustKeepUp = () =>
    driveMiso !== undefined && (target.mayInterject || own.outgoing !== undefined) && isSelected();
  const listen = sck.onEdge(catchUp, mustKeepUp);
  for (const pin of [sck, mosi, cs, ...companions]) pin?.observe(catchUp);
  sck.onChange(() => isSelected() && (sck.level ? rise(mosi.level) : fall()));
  cs?.onChange(() => {
    own.count = own.incoming = 0;
    own.outgoing = undefined;
    driveMiso?.(undefined);
    target.onSelect?.();
    listen();
  });
}
