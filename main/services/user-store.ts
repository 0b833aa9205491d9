import { readFile, rename } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { causeOf, codeOf } from './documents/file-errors';
import { replaceFile } from './documents/replace-file';
import { realPathOf } from './file-access';

const format = 1;
const debounceMs = 250;
const envelope = z.object({ format: z.int().min(1), value: z.unknown().optional() });

/** What has yet to reach a file: a whole value, or entries for the record that is there. */
type Change = { value: unknown } | { entries: Record<string, unknown> };

/** An entry that is set goes to the end, so the record is in order of use. */
function withEntries(record: unknown, entries: Record<string, unknown>): Record<string, unknown> {
  const others = Object.entries(record ?? {}).filter(([key]) => !Object.hasOwn(entries, key));
  return Object.fromEntries([...others, ...Object.entries(entries)]);
}

function apply(change: Change | undefined, stored: unknown): unknown {
  if (!change) return stored;
  return 'value' in change ? change.value : withEntries(stored, change.entries);
}

/**
 * What Tailchain remembers between starts, as one JSON file a name. Nothing here rejects: each trouble goes once to
 * `onProblem`, and what cannot be saved is kept in memory and tried again with the next write.
 */
export class UserStore {
  onProblem: (message: string) => void = () => {};
  private readonly unsaved = new Map<string, Change>();
  private readonly reported = new Set<string>();
  private turn: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(readonly folder: string) {}

  /** Undefined if nothing usable is there. It sees writes that are still waiting. */
  read<Value>(name: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
    return this.inTurn(async () => {
      const stored = await this.load(name, schema);
      // Through JSON, so that a value reads the same before and after it is saved.
      const json: string | undefined = JSON.stringify(apply(this.unsaved.get(name), stored?.value));
      return schema.safeParse(json && JSON.parse(json)).data;
    });
  }

  /** The file is written a moment later, or by `close`. */
  write(name: string, value: unknown): Promise<void> {
    return this.enqueue(name, { value });
  }

  /** Sets some entries of a record, and leaves the rest as another instance may have them. Undefined removes one. */
  patch(name: string, entries: Record<string, unknown>): Promise<void> {
    const earlier = this.unsaved.get(name) ?? { entries: {} };
    if ('value' in earlier) return this.write(name, withEntries(earlier.value, entries));
    return this.enqueue(name, { entries: withEntries(earlier.entries, entries) });
  }

  /** Writes all that is waiting. From then on, a write does not wait. */
  close(): Promise<void> {
    this.closed = true;
    return this.flush();
  }

  private async enqueue(name: string, change: Change): Promise<void> {
    this.unsaved.set(name, change);
    if (this.closed) await this.flush();
    else this.timer ??= setTimeout(() => void this.flush(), debounceMs);
  }

  private flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.inTurn(async () => {
      for (const [name, change] of [...this.unsaved]) {
        if ((await this.save(name, change)) && this.unsaved.get(name) === change) this.unsaved.delete(name);
      }
    });
  }

  private async save(name: string, change: Change): Promise<boolean> {
    const stored = await this.load(name, z.unknown());
    if (!stored) return false;
    try {
      const text = JSON.stringify({ format, value: apply(change, stored.value) });
      await replaceFile(await realPathOf(this.fileOf(name)), `${text}\n`);
      return true;
    } catch (error) {
      return this.reportDisk(error) ?? false;
    }
  }

  /** Undefined if the file must be left as it is. A damaged one is set aside, and then counts as missing. */
  private async load(name: string, schema: z.ZodType): Promise<{ value?: unknown } | undefined> {
    const file = this.fileOf(name);
    let text: string;
    try {
      text = await readFile(file, 'utf8');
    } catch (error) {
      return ['ENOENT', 'ENOTDIR'].includes(codeOf(error)) ? {} : this.reportDisk(error);
    }
    try {
      const stored = envelope.parse(JSON.parse(text.trim()));
      if (stored.format === format) return { value: schema.parse(stored.value) };
    } catch {
      return this.setAside(file);
    }
    const message = `${file} is from a later version of Tailchain. It is left as it is, so changes last until you quit.`;
    return this.report(file, message);
  }

  private async setAside(file: string): Promise<object | undefined> {
    const aside = `${file}.damaged-${Date.now()}`;
    try {
      await rename(file, aside);
    } catch (error) {
      return codeOf(error) === 'ENOENT' ? {} : this.reportDisk(error);
    }
    this.report(
      aside,
      `${path.basename(file)} was damaged, so Tailchain has begun a new one. The old one is ${aside}.`,
    );
    return {};
  }

  private reportDisk(error: unknown): undefined {
    const cause = causeOf(error, 'permission is denied');
    const message = `Settings cannot be kept in ${this.folder}: ${cause}. Changes last until you quit.`;
    return this.report(this.folder, message);
  }

  private report(subject: string, message: string): undefined {
    if (!this.reported.has(subject)) this.onProblem(message);
    this.reported.add(subject);
  }

  private inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => {});
    return result;
  }

  private fileOf(name: string): string {
    return path.join(this.folder, `${name}.json`);
  }
}
