import { existsSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { root } from '../support/folders';
import { type Page, pages } from './manual';

const exists = (file: string) => existsSync(path.join(root, file));

function linksOf({ file, prose }: Page) {
  return [...prose.replace(/`[^`]+`/g, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(
    ([written, target, anchor]) => ({
      written,
      target: target ? path.posix.join(path.posix.dirname(file), target) : file,
      anchor,
    }),
  );
}

/** As GitHub spells them. */
function anchorsOf(file: string): string[] {
  const headings = pages.find((page) => page.file === file)?.prose.match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

describe.each(pages)('$file', (page) => {
  it('links to files and headings that exist', () => {
    const broken = linksOf(page).filter(
      ({ target, anchor }) => !exists(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor)),
    );
    expect(broken.map(({ written }) => written)).toEqual([]);
  });

  it('names sources and npm scripts that exist', () => {
    const code = [...page.codeSpans, ...page.commands].join('\n');
    const sources = code.match(/(?<!\S)(?:bench|boards|emulator|main|renderer|resources|scripts|tests)\/\S*/g) ?? [];
    expect(sources.filter((file) => !file.includes('*') && !exists(file) && !exists(`${file}.test.ts`))).toEqual([]);
    const scripts = code.match(/(?<=npm run )\S+/g) ?? [];
    expect(scripts.filter((script) => !(script in manifest.scripts))).toEqual([]);
  });
});

it('reaches every page from the README', () => {
  const [readme, ...others] = pages;
  expect(linksOf(readme).map(({ target }) => target)).toEqual(expect.arrayContaining(others.map(({ file }) => file)));
});
