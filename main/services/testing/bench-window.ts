import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { root, temporaryFolder } from '../../../tests/support/folders';
import type { Events, Reply } from '../../protocol/bridge';
import type { Args, RequestName } from '../../protocol/requests';
import type { Notice, Target } from '../../protocol/target';
import { neverBuilt } from '../../protocol/workspace-build';
import type { RunnerHandle } from '../../runner/runner-thread';
import type { Client } from '../client';
import { Workbench } from '../workbench';

/** Waits for the disk to be noticed, however busy the machine is. */
export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** A workbench as its window sees it, over a runner that only notes what it is given. `dialogs` stand in for the user. */
export async function openWindow(open?: string, dialogs: Partial<Client> = {}, data = temporaryFolder()) {
  const calls: string[] = [];
  const images: Buffer[] = [];
  const targets: Target[] = [];
  const notices: Notice[] = [];
  const latest: Partial<Events> = {};
  const runner = {
    async call(method: string, args?: { image: Uint8Array }) {
      calls.push(method);
      if (method === 'load') images.push(Buffer.from(args!.image));
    },
    close: async () => {},
  };
  const workbench = new Workbench({
    ...{ open, packageRoot: root, dataFolder: data, projectsFolder: path.join(data, 'projects') },
    createRunner: () => runner as RunnerHandle,
  });
  onTestFinished(() => workbench.close());
  workbench.connect({
    ...dialogs,
    send(name, event) {
      latest[name] = event;
      if (name === 'target.changed') targets.push(event as Target);
      if (name === 'notice') notices.push(event as Notice);
    },
  });
  const request = <Name extends RequestName>(name: Name, args = {} as Args<Name>) =>
    workbench.request(name, args) as Promise<Reply<Name>>;
  await request('window.attach');
  calls.length = 0;
  const target = () => targets.at(-1)!;
  return {
    ...{ workbench, data, request, calls, images, targets, notices, latest, target },
    status: () => latest['build.changed'] ?? neverBuilt,
    loaded: () => [target().board.name, target().firmware?.fileName],
    sourcePaths: () => target().firmware!.sources.flatMap((source) => source.path ?? []),
    at: (name: string) => path.join(target().project!.folder, name),
    /** As Run does. */
    build: async () => (await request('build.start', { onlyIfStale: true })).outcome,
    reaches: async (file: string) => (await request('document.recall', { paths: [file] })).reachable.length > 0,
    drop: (name: string, content: Uint8Array | string) =>
      request('file.open', { name, bytes: Uint8Array.from(Buffer.from(content)) }),
  };
}
