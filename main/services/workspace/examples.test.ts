import { appendFileSync, cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { root, temporaryFolder } from '../../../tests/support/folders';
import { Examples } from './examples';

const blinky = { name: 'blinky', title: 'Blinky', description: '', boards: ['sandbox', 'nucleo-f401re'] };

/** A copy that was made for the Nucleo, by a version of the package that has since changed. */
async function outdatedCopy() {
  const resources = temporaryFolder();
  cpSync(path.join(root, 'resources/examples'), path.join(resources, 'examples'), { recursive: true });
  const examples = new Examples({ resources, prebuilt: '', copies: temporaryFolder() });
  await examples.reset(blinky, 'nucleo-f401re');
  const main = path.join(await examples.copyOf(blinky), 'main.c');
  appendFileSync(path.join(resources, 'examples/blinky/ports/nucleo.c'), '// newer\n');
  return { examples, main };
}

describe('the working copy of an example that has changed in the package', () => {
  it('is renewed for the same board, if it is untouched', async () => {
    const { examples, main } = await outdatedCopy();
    await examples.copyOf(blinky);
    expect(readFileSync(main, 'utf8')).toContain('// newer');
    expect(await examples.untouchedFor(blinky)).toBe('nucleo-f401re');
  });

  it.each(['main.c', 'notes.txt'])('is kept, if the user has written to %s', async (name) => {
    const { examples, main } = await outdatedCopy();
    const written = path.join(path.dirname(main), name);
    appendFileSync(written, '// mine\n');
    await examples.copyOf(blinky);
    expect(readFileSync(written, 'utf8')).toContain('// mine');
    expect(readFileSync(main, 'utf8')).not.toContain('// newer');
  });
});
