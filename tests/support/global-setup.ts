import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** Gives the run one folder for `temporaryFolder`, since vitest ends its workers without their exit handlers. */
export default function setUp(): () => void {
  const folder = mkdtempSync(path.join(tmpdir(), 'tailchain-tests-'));
  chmodSync(folder, 0o711); // some tests run a program as another user
  process.env.TAILCHAIN_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
