import type { StateRegistry } from '../../state/state-registry';
import type { TraceSource } from './source';

const FRAME_SYNC = [0xff, 0xff, 0xff, 0x7f];
/** The last byte of a frame holds a bit for each even byte before it. */
const FLAGS_AT = 15;
/** Fills what is left of a frame. */
const PADDING = { id: 0, take: () => 0 };

/** Weaves streams into frames of 16 bytes (CoreSight architecture, "Trace formatter"). Earlier sources go first. */
export class Formatter {
  /** `id` is that of the stream which a reader takes the next byte to be of, or -1 if it cannot know. */
  private readonly own;

  constructor(
    state: StateRegistry,
    private readonly sources: readonly Omit<TraceSource, 'waiting'>[],
  ) {
    this.own = state.record('tpiu.formatter', { id: -1, syncOwed: true });
  }

  /** The next frame comes after a synchronisation packet, and names its stream. */
  synchronise(): void {
    Object.assign(this.own, { id: -1, syncOwed: true });
  }

  /** Nothing, if no source has anything. */
  nextFrame(): number[] {
    const { own } = this;
    if (this.nextSource() === PADDING) return [];
    const frame: number[] = [];
    let flags = 0;
    const switchTo = (id: number) => frame.push(((own.id = id) << 1) | 1);
    for (let flag = 1; frame.length < FLAGS_AT; flag <<= 1) {
      const hasPair = frame.length + 1 < FLAGS_AT;
      const source = this.nextSource();
      if (source.id !== own.id) {
        switchTo(source.id);
        if (hasPair) frame.push(source.take());
        continue;
      }
      const byte = source.take();
      const follower = this.nextSource();
      if (hasPair && follower.id !== own.id) {
        // Only an even byte can be an ID, so this one comes early, flagged as applying after the next byte.
        switchTo(follower.id);
        frame.push(byte);
        flags |= flag;
      } else {
        frame.push(byte & ~1);
        if (byte & 1) flags |= flag;
        if (hasPair) frame.push(follower.take());
      }
    }
    const sync = own.syncOwed ? FRAME_SYNC : [];
    own.syncOwed = false;
    return [...sync, ...frame, flags];
  }

  private nextSource(): Pick<TraceSource, 'id' | 'take'> {
    return this.sources.find(({ length }) => length > 0) ?? PADDING;
  }
}
