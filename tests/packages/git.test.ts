import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe } from 'vitest';
import { root } from '../support/folders';
import { awkwardFolder, itWorks, npm } from './installed';

/** npm installs the build tools in a clone of the last commit, and builds everything there. */
const INSTALL_MS = 1_800_000;

describe.runIf(process.env.TAILCHAIN_TEST_GIT_INSTALL)('a git URL, installed in a project', () => {
  const project = awkwardFolder();
  const modules = path.join(project, 'node_modules');

  beforeAll(async () => {
    writeFileSync(path.join(project, 'package.json'), '{}');
    await npm(['install', `git+${pathToFileURL(root).href}`], project, INSTALL_MS);
  }, INSTALL_MS);
  afterAll(() => rmSync(project, { recursive: true }));

  itWorks(() => ({ folder: path.join(modules, 'tailchain'), command: path.join(modules, '.bin/tailchain') }));
});
