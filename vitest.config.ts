import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const FOLDERS = ['emulator', 'boards', 'main', 'renderer', 'scripts', 'tests'];
const inRoot = (name: string) => path.join(import.meta.dirname, name);

/** Test files share a worker and its modules, which saves importing the emulator for each. One that mocks a module cannot. */
const mocking = FOLDERS.flatMap((folder) =>
  readdirSync(inRoot(folder), { recursive: true }).map((name) => `${folder}/${name}`.replaceAll('\\', '/')),
).filter((file) => file.endsWith('.test.ts') && readFileSync(inRoot(file), 'utf8').includes('vi.mock('));

/** The shared workers' flags would override the heap limit that this one tests. */
const isolated = [...mocking, 'main/runner/runner-thread.test.ts'];

/** A long file that starts last would leave the other cores idle. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isLong = ({ moduleId }: TestSpecification) => Number(/\/tests\/(peers|engines|packages)\//.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  test: {
    globalSetup: 'tests/support/global-setup.ts',
    // The default keeps a core free, which on a machine with two halves the speed.
    maxWorkers: '100%',
    sequence: { sequencer: LongestFirst },
    restoreMocks: true,
    // Generous, since tests compile firmware and run peers. These catch hangs; they do not measure speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'shared',
          isolate: false,
          execArgv: [
            // Every core has a worker, so V8 gains nothing by handing work to other threads.
            '--single-threaded',
            // V8 counts a machine's untouched memory, and would collect all garbage after every few machines.
            '--max-old-space-size=16384',
            '--max-semi-space-size=64',
          ],
          include: FOLDERS.map((folder) => `${folder}/**/*.test.ts`),
          exclude: ['tests/e2e/**', ...isolated],
        },
      },
      { extends: true, test: { name: 'isolated', include: isolated } },
    ],
  },
});
