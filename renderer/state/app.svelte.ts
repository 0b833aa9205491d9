import type { PartState } from '../../main/protocol/board';
import type { EventName, Events, Reply } from '../../main/protocol/bridge';
import type { Frame, Inspection, Status } from '../../main/protocol/frame';
import type { Args, RequestName } from '../../main/protocol/requests';
import { messageOf } from '../../main/protocol/result';
import type { Catalog, Target } from '../../main/protocol/target';
import { connect } from '../connection/connect';
import { notices } from './notices.svelte';
import { Thinner } from './thinner';

/** The firmware runs at a speed at which nobody can follow its instructions. */
function isRacing(status: Status | undefined): boolean {
  return status?.running === true && status.condition.kind === 'executing' && status.speed.kind !== 'instructions';
}

/** The latest that the main process has said. Views draw it, and send requests; they never change it. */
class App {
  catalog = $state.raw<Catalog>();
  target = $state.raw<Target>();
  inspection = $state.raw<Inspection>();
  parts = $state.raw<Record<string, PartState>>({});
  /** Changes at each power-on. */
  run = $state(0);
  /** Why the main process can no longer be reached. */
  lost = $state<string>();
  /** Why the worker died, until another has taken over. */
  workerDeath = $state<string>();

  readonly status = $derived(this.inspection?.status);
  readonly halted = $derived(this.status?.running === false);
  readonly racing = $derived(isRacing(this.status));
  readonly profiling = $derived(this.status?.profiling === true);

  private readonly bridge = connect((reason) => (this.lost = reason));
  private readonly inspections = new Thinner<Inspection>(
    (inspection) => (this.inspection = inspection),
    (then) => requestAnimationFrame(() => setTimeout(then)),
  );
  private frameListeners: ((frame: Frame) => void)[] = [];
  /** Each worker numbers its runs from 1. */
  private runsOfDeadWorkers = 0;

  async attach(): Promise<void> {
    this.bridge.on('notice', (notice) => notices.add(notice));
    this.bridge.on('frame', (frame) => this.show({ ...frame, run: frame.run + this.runsOfDeadWorkers }));
    this.bridge.on('shell.problem', ({ text }) => notices.addLasting(text));
    this.bridge.on('shell.workerDied', ({ cause }) => this.showDeath(cause));
    this.bridge.on('target.changed', (target) => {
      notices.clear();
      this.inspections.cancel();
      this.target = target;
      this.workerDeath = undefined;
      if (!target.firmware) [this.inspection, this.parts] = [undefined, {}];
    });
    this.catalog = await this.request('window.attach', {});
    // The first does not wait for the screen, which is slow to be drawn at first, and never is if hidden.
    await this.request('frame.request', {});
  }

  /** Shows any failure to the user, so a caller needs the reply only if it has a use for it. */
  async request<Name extends RequestName>(name: Name, args: Args<Name>): Promise<Reply<Name> | undefined> {
    try {
      const reply = await this.bridge.request(name, args);
      if (typeof reply === 'object' && reply !== null && 'message' in reply) notices.error(reply.message);
      return reply;
    } catch (error) {
      // All that the worker was asked fails with it, and its death is told once.
      const message = messageOf(error);
      if (this.workerDeath === undefined || !message.endsWith(this.workerDeath)) notices.error(message);
      return undefined;
    }
  }

  /** Returns a function that unsubscribes. */
  on<Name extends EventName>(name: Name, listener: (event: Events[Name]) => void): () => void {
    return this.bridge.on(name, listener);
  }

  /** For streams, such as the console, where each frame matters. Returns a function that unsubscribes. */
  onFrame(listener: (frame: Frame) => void): () => void {
    this.frameListeners.push(listener);
    return () => (this.frameListeners = this.frameListeners.filter((other) => other !== listener));
  }

  /** The views keep the last that they showed. */
  private showDeath(cause: string): void {
    notices.clear();
    this.inspections.cancel();
    this.workerDeath = cause;
    this.runsOfDeadWorkers = this.run;
    if (!this.inspection) return;
    const condition = { kind: 'failed', message: cause } as const;
    this.inspection = { ...this.inspection, status: { ...this.inspection.status, running: false, condition } };
  }

  private show(frame: Frame): void {
    this.requestFrame();
    const continued = frame.run === this.run;
    if (!continued || Object.keys(frame.parts).length > 0)
      this.parts = { ...(continued && this.parts), ...frame.parts };
    this.run = frame.run;
    const { inspection } = frame;
    if (inspection && continued && this.racing && isRacing(inspection.status)) this.inspections.showSoon(inspection);
    else if (inspection) this.inspections.showNow(inspection);
    for (const listener of this.frameListeners) listener(frame);
  }

  /** Asking only when the screen is about to be drawn is the back-pressure: a slow or hidden window gets less. */
  private requestFrame(): void {
    requestAnimationFrame(() => void this.request('frame.request', {}));
  }
}

export const app = new App();
