/** Drawing is followed by a rest this many times as long, up to a limit. */
const restPerDrawing = 5;
const longestRestMs = 500;

/**
 * Shows a stream of values, and leaves some out when they are slow to draw: with many views open, or on a busy host.
 * The time goes to the board and the emulator instead. The latest value is always shown in the end.
 */
export class Thinner<Value> {
  private waiting: { value: Value } | undefined;
  private resting = false;

  constructor(
    private readonly show: (value: Value) => void,
    private readonly whenDrawn: (then: () => void) => void,
  ) {}

  showNow(value: Value): void {
    this.waiting = undefined;
    this.show(value);
  }

  showSoon(value: Value): void {
    if (this.resting) return void (this.waiting = { value });
    const startMs = performance.now();
    this.resting = true;
    this.showNow(value);
    this.whenDrawn(() => {
      const restMs = Math.min(longestRestMs, restPerDrawing * (performance.now() - startMs));
      setTimeout(() => this.wake(), restMs);
    });
  }

  /** Forgets the value that waits. */
  cancel(): void {
    this.waiting = undefined;
  }

  private wake(): void {
    this.resting = false;
    if (this.waiting) this.showSoon(this.waiting.value);
  }
}
