import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from '../support/folders';

const FENCED = /^ *```(\w*)\n(.*?)^ *```$/gms;

export interface Sample {
  language: string;
  text: string;
  /** `file:line` of its opening fence. */
  place: string;
}

export class Page {
  readonly samples: Sample[];
  /** The page without its samples. */
  readonly prose: string;

  /** `file` is from the package's folder. */
  constructor(readonly file: string) {
    const text = readFileSync(path.join(root, file), 'utf8').replaceAll('\r\n', '\n');
    this.prose = text.replace(FENCED, '');
    this.samples = [...text.matchAll(FENCED)].map(({ 1: language, 2: body, index }) => ({
      language,
      text: body,
      place: `${file}:${text.slice(0, index).split('\n').length}`,
    }));
  }

  samplesIn(language: string): Sample[] {
    return this.samples.filter((sample) => sample.language === language);
  }

  get codeSpans(): string[] {
    return [...this.prose.matchAll(/`([^`]+)`/g)].map(([, code]) => code);
  }

  /** The lines of its shell samples, without comments. */
  get commands(): string[] {
    return this.samplesIn('sh')
      .flatMap(({ text }) => text.replaceAll('\\\n', ' ').split('\n'))
      .map((line) => line.replace(/(^|\s)#.*/, '').trim())
      .filter(Boolean);
  }
}

export const pages = ['README.md', ...readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`)]
  .filter((file) => file.endsWith('.md'))
  .map((file) => new Page(file));

/** What `tailchain` is given by a command line, or undefined if that runs something else. */
export function argumentsOf(command: string): string[] | undefined {
  const start = /^(?:(?:npx )?tailchain|npm start(?: -s)?(?: --)?)(?: |$)/.exec(command);
  return start ? (command.slice(start[0].length).match(/\S+/g) ?? []) : undefined;
}
