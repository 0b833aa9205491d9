import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../tests/support/folders';
import { setProjectBoard } from './edit-project-file';

it.each([
  ['utf16le', '\ufeff'],
  ['utf8', '\ufeff'],
  ['latin1', ''],
] as const)('changes nothing but the board in a project file in %s', async (encoding, mark) => {
  const on = (board: string) => Buffer.from(`${mark}# Caf\u00e9\r\nformat: 1\nboard: ${board} # mine\r\n`, encoding);
  const folder = temporaryFolder();
  const file = path.join(folder, 'tailchain.yaml');
  writeFileSync(file, on('sandbox'));
  await setProjectBoard(folder, 'nucleo-f401re');
  expect(readFileSync(file)).toEqual(on('nucleo-f401re'));
});
