import { objectionTo } from '../../../boards';
import type { Firmware } from '../../../emulator/firmware';
import { footprintOf } from '../../project/footprint';
import type { FirmwareView, Notice, Target } from '../../protocol/target';
import type { RunnerHandle, RunnerListener } from '../../runner/runner-thread';
import { type EditableBoard, ownParts, textOf } from '../board-editing';
import { wiringOf } from '../board-wiring';
import type { Client } from '../client';
import type { ImageFile } from '../firmware-files';
import type { UserFile } from '../user-files';

export interface Image extends Pick<FirmwareView, 'sources' | 'sourcesMoved'> {
  file: ImageFile;
  firmware: Firmware;
}

export interface Setup extends EditableBoard {
  /** Kept even when it does not fit the board, ready for one that it does fit. */
  image?: Image;
}

/** What the target says beyond its board and firmware. */
export type Labels = Pick<Target, 'key' | 'project' | 'editedBoards' | 'editedAs'>;

/** The board and firmware that are in use, and the runner that has them. */
export class Bench {
  readonly runner: RunnerHandle;
  setup: Setup | undefined;
  /** Why the runner died, until another has been given the setup. */
  death: string | undefined;

  constructor(
    createRunner: (listener: RunnerListener) => RunnerHandle,
    private readonly client: () => Client | undefined,
    private readonly labels: () => Labels,
  ) {
    this.runner = createRunner({
      frame: (frame) => client()?.send('frame', frame),
      crashed: (cause) => {
        this.death = cause;
        this.announceDeath();
      },
    });
  }

  /** The image, if it is on the board. */
  get loaded(): Image | undefined {
    const { board, image } = this.setup ?? {};
    return board && image && objectionTo(board, image.firmware) === undefined ? image : undefined;
  }

  /** Everything that can be wrong with a file has been found by now, so only here is the present run given up. */
  async install(setup: Setup): Promise<void> {
    const { board, image } = setup;
    const problem = image && objectionTo(board, image.firmware);
    if (image && problem === undefined) await this.runner.call('load', { board, image: image.file.bytes });
    else await this.runner.call('unload');
    if (this.death !== undefined) await this.runner.call('requestFrame');
    this.death = undefined;
    this.announce(setup);
    if (image && problem !== undefined) this.tell('warning', `${image.file.name} is not loaded. ${problem}.`);
  }

  /** Tells the window, and leaves the run alone. `setup` may differ in nothing that the runner has. */
  announce(setup = this.setup): void {
    if (!setup) return;
    this.setup = setup;
    const { board, boardFile } = setup;
    const image = this.loaded;
    this.client()?.send('target.changed', {
      ...this.labels(),
      board,
      boardFile: boardFile?.name,
      boardText: boardFile && textOf(boardFile),
      ownParts: boardFile ? ownParts(boardFile) : [],
      ...wiringOf(board),
      firmware: image && {
        fileName: image.file.name,
        sources: image.sources,
        sourcesMoved: image.sourcesMoved,
        memories: footprintOf(board, image.firmware),
      },
    });
    // The window takes a target for news of a live runner.
    this.announceDeath();
  }

  private announceDeath(): void {
    if (this.death !== undefined) this.client()?.send('shell.workerDied', { cause: this.death });
  }

  tell(severity: Notice['severity'], message: string): void {
    this.client()?.send('notice', { severity, message });
  }
}

export const isSameFile = (a: UserFile | undefined, b: UserFile | undefined) =>
  a !== undefined && b !== undefined && Buffer.compare(a.bytes, b.bytes) === 0;
