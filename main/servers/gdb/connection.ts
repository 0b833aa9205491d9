import { commandsFor, FAILED, type Link } from './commands';
import { Execution } from './execution';
import type { GdbTarget } from './gdb-target';
import { frame, type Incoming, PacketReader } from './packets';

/** How long a client that has killed the program has to run it again. */
const RESTART_MS = 2000;

/** The socket, and the server's say in who is the client. */
export interface Wire {
  write(text: string): void;
  /** Sends what has been written, and hangs up. */
  end(): void;
  /** Asked at the first good packet. False if there is a client already. */
  claim(): boolean;
}

/** One connection's side of the protocol. Until it has sent a good packet it is no client, and changes nothing. */
export class Connection implements Link {
  readonly execution: Execution;
  private state: 'new' | 'client' | 'gone' = 'new';
  private readonly reader = new PacketReader();
  private readonly answer: (packet: string) => string | void;
  private acknowledges = true;
  private lastSent = '';
  private pendingKill: NodeJS.Timeout | undefined;

  constructor(
    private readonly target: GdbTarget,
    private readonly wire: Wire,
  ) {
    this.execution = new Execution(target, (packet) => this.send(packet));
    this.answer = commandsFor(target, this);
  }

  get isClient(): boolean {
    return this.state === 'client';
  }

  receive(chunk: string): void {
    for (const incoming of this.reader.read(chunk)) if (this.state !== 'gone') this.handle(incoming);
  }

  send(packet: string): void {
    this.wire.write((this.lastSent = frame(packet)));
  }

  stopAcknowledging(): void {
    this.acknowledges = false;
  }

  killSoon(): void {
    this.pendingKill ??= setTimeout(() => this.leave(), RESTART_MS);
  }

  spare(): void {
    clearTimeout(this.pendingKill);
    this.pendingKill = undefined;
  }

  /** Its breakpoints go with it. The run stays as it is, going or stopped. */
  readonly leave = (reply?: string): void => {
    if (this.state === 'gone') return;
    if (this.isClient) {
      this.execution.clearPoints();
      this.target.note('GDB has disconnected');
    }
    if (reply !== undefined) this.send(reply);
    this.state = 'gone';
    this.wire.end();
    if (this.pendingKill === undefined) return;
    this.spare();
    this.target.kill();
  };

  private handle(incoming: Incoming): void {
    switch (incoming.kind) {
      case 'packet':
        return this.serve(incoming.text);
      case 'damaged':
        return this.acknowledges ? this.wire.write('-') : this.send(FAILED);
      case 'interrupt':
        return this.execution.interrupt();
      case 'resend': {
        // Once only, or a stream of these would be answered many thousand times over.
        if (this.acknowledges) this.wire.write(this.lastSent);
        this.lastSent = '';
        return;
      }
      case 'noise':
        // Any web page can make a browser post packets here, but only behind a request's first line.
        if (!this.isClient) this.refuse("a connection was dropped, because what it sent is not GDB's protocol");
    }
  }

  private serve(packet: string): void {
    if (!this.isClient) {
      if (!this.wire.claim()) return this.refuse('a second GDB client was turned away');
      this.state = 'client';
      this.target.note('GDB has connected');
      this.execution.halt();
      this.execution.lendPoints();
    }
    if (this.acknowledges) this.wire.write('+');
    const reply = this.answer(packet);
    if (typeof reply === 'string') this.send(reply);
  }

  private refuse(why: string): void {
    this.target.note(why);
    this.leave();
  }
}
