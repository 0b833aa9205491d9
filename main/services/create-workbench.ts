import path from 'node:path';
import { RunnerThread } from '../runner/runner-thread';
import { dataFolder, projectsFolder } from './data-folder';
import { Workbench } from './workbench';

/** Where the build puts things. This code itself runs from out/main. */
export const builtPaths = {
  worker: path.join(__dirname, 'worker.cjs'),
  preload: path.join(__dirname, '../preload/preload.cjs'),
  renderer: path.join(__dirname, '../renderer'),
};

export function createWorkbench(open: string | undefined): Workbench {
  return new Workbench({
    open,
    dataFolder: dataFolder(),
    projectsFolder: projectsFolder(),
    packageRoot: path.join(__dirname, '../..'),
    createRunner: (listener) => new RunnerThread(builtPaths.worker, listener),
  });
}
