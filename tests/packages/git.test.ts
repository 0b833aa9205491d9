import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe } from 'vitest';
import { root } from '../support/folders';
import { awkwardFolder, itWorks, npm } from './installed';

/** npm installs the build tools in a clone of the last commit, and builds everything there. */
const INSTALL_MS = 1_800_000;

describe.runIf(process.env.TAILCHAIN_TEST_GIT_INSTALL).each([
  ['in a project', () => [], 'node_modules/tailchain', 'node_modules/.bin/tailchain'],
  ['globally', (place: string) => ['--global', '--prefix', place], 'lib/node_modules/tailchain', 'bin/tailchain'],
])('a git URL, installed %s', (_, options, folder, command) => {
  const place = awkwardFolder();

  beforeAll(async () => {
    writeFileSync(path.join(place, 'package.json'), '{}');
    await npm(['install', ...options(place), `git+${pathToFileURL(root).href}`], place, INSTALL_MS);
  }, INSTALL_MS);
  afterAll(() => rmSync(place, { recursive: true }));

  itWorks(() => ({ folder: path.join(place, folder), command: path.join(place, command) }));
});
