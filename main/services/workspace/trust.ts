import { z } from 'zod';
import { PROJECT_FILE } from '../../project/layout';
import { BuildError } from '../../project/toolchain';
import type { TrustQuestion } from '../../protocol/workspace-projects';
import type { ServiceContext } from '../context';

/** What a project wants to do beyond reading its own folder. */
export interface Wishes {
  command?: string;
  /** Real paths of files and folders outside it. */
  outside: string[];
}

export class NeedsTrust extends BuildError {
  constructor(readonly wishes: Wishes) {
    const what =
      wishes.command === undefined ? `uses ${wishes.outside[0]}, outside its folder` : 'has its own build command';
    super(`The project ${what}, and you have not trusted it to. Press Build to be asked.`);
  }
}

const records = z.array(
  z.tuple([z.string(), z.object({ command: z.string().optional(), outside: z.array(z.string()) })]),
);

const MOST_LISTED = 8;

/** So that no part of a command can hide behind blank lines, or be shown back to front. */
const visible = (text: string) =>
  text
    .replace(/\s*\n\s*/g, ' ⏎ ')
    .replace(/\s{2,}/g, ' ')
    .replace(/[\p{Cc}\p{Cf}]/gu, '\ufffd');

function questionAbout(folder: string, { command, outside }: Wishes): TrustQuestion {
  const more = outside.length > MOST_LISTED ? [`and ${outside.length - MOST_LISTED} more`] : [];
  const paragraphs = [
    visible(folder),
    command !== undefined &&
      `Its ${PROJECT_FILE} builds with this command, which can do anything that you can:\n\n${visible(command)}`,
    outside.length > 0 &&
      `It uses files outside itself:\n\n${[...outside.slice(0, MOST_LISTED).map(visible), ...more].join('\n')}`,
    'Trust it only if you know where it came from.',
  ];
  return { message: 'Trust this folder?', detail: paragraphs.filter(Boolean).join('\n\n'), action: 'Trust and build' };
}

/** What the user lets each folder do, by its real path. */
export class Trust {
  /** The folders that were named on the command line. With no native dialog, the page may speak for the user of these. */
  readonly named = new Set<string>();
  /** Takes the page's answer to the question that is open. */
  answer: ((accepted: boolean) => void) | undefined;

  constructor(private readonly context: ServiceContext) {}

  async of(folder: string): Promise<Wishes | undefined> {
    return (await this.all()).get(folder);
  }

  /** Whether the user agrees, which is then remembered. */
  async ask(folder: string, wishes: Wishes, signal: AbortSignal): Promise<boolean> {
    if (!(await this.confirm(folder, questionAbout(folder, wishes), signal))) return false;
    await this.allow(folder, wishes);
    return true;
  }

  async allow(folder: string, { command, outside }: Wishes): Promise<void> {
    const all = await this.all();
    const before = all.get(folder);
    all.set(folder, { command: command ?? before?.command, outside: [...(before?.outside ?? []), ...outside] });
    await this.context.store.write('trust', [...all]);
  }

  async revoke(folder: string): Promise<void> {
    const all = await this.all();
    if (all.delete(folder)) await this.context.store.write('trust', [...all]);
  }

  private confirm(folder: string, question: TrustQuestion, signal: AbortSignal): Promise<boolean> {
    signal.throwIfAborted();
    const client = this.context.client();
    if (!client?.confirm && !this.named.has(folder)) {
      throw new BuildError(`A browser can trust only the folder that Tailchain starts on. Run: tailchain "${folder}"`);
    }
    return new Promise<boolean>((resolve, reject) => {
      signal.addEventListener('abort', () => resolve(false), { once: true });
      if (client?.confirm) return void client.confirm(question).then(resolve, reject);
      this.answer = resolve;
      client?.send('trust.asked', question);
    }).finally(() => (this.answer = undefined));
  }

  private async all(): Promise<Map<string, Wishes>> {
    return new Map(await this.context.store.read('trust', records));
  }
}
