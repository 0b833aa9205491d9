import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { loadBoard } from '../../boards/loader/load-board';
import { loadScenario } from '../../boards/scenario/load-scenario';
import { filesOf } from '../../boards/testing/board-text';
import { loadProject } from '../../main/project/project-file';
import { temporaryFolder } from '../support/folders';
import { pages } from './manual';

const samplesIn = (language: string) => pages.flatMap((page) => page.samplesIn(language));

/** Loads a sample as the kind of file that its keys show it to be. A fragment is first made whole. */
async function load(text: string): Promise<object> {
  const fields = parse(text);
  if (Array.isArray(fields)) return load(stringify({ format: 1, steps: fields }));
  if ('steps' in fields) return loadScenario('sample.yaml', text);
  if ('board' in fields) {
    return loadProject(temporaryFolder({ 'tailchain.yaml': text, 'src/main.c': '', 'lib/filter.c': '' }));
  }
  if (!('format' in fields)) return load(`format: 1\nname: fragment\nextends: sandbox\n${text}`);
  return loadBoard('sample.yaml', filesOf({ 'sample.yaml': text }));
}

describe('the samples in the manual', () => {
  // A sample of comments alone has nothing to load.
  it.each(samplesIn('yaml').filter(({ text }) => parse(text) !== null))(
    'loads the YAML at $place',
    async ({ text }) => {
      await expect(load(text)).resolves.toBeDefined();
    },
  );

  it.each(samplesIn('json'))('parses the JSON at $place', ({ text }) => {
    expect(() => JSON.parse(text)).not.toThrow();
  });

  it('marks every sample of a command or a file, so that it is tested', () => {
    const unmarked = pages
      .flatMap(({ samples }) => samples)
      .filter(({ language }) => !['sh', 'yaml'].includes(language));
    const missed = unmarked.filter(({ text }) => /^(format: |npm |tailchain [a-z]+ [^A-Z[\n]+$)/.test(text));
    expect(missed.map(({ place }) => place)).toEqual([]);
  });
});
