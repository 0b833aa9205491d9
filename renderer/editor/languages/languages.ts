import { cpp } from '@codemirror/lang-cpp';
import { yaml } from '@codemirror/lang-yaml';
import { foldService, StreamLanguage } from '@codemirror/language';
import { rust } from '@codemirror/legacy-modes/mode/rust';
import type { Extension } from '@codemirror/state';
import { fileNameOf } from '../tabs/labels';
import { armAssembly } from './arm-assembly';
import { linkerScript } from './linker-script';
import { makefile } from './makefile';

/** For languages with no syntax tree: a line folds the lines after it that are indented further. */
const foldByIndentation = foldService.of(({ doc }, from, to) => {
  const first = doc.lineAt(from);
  const depth = first.text.search(/\S/);
  let end = to;
  for (let number = first.number + 1; depth >= 0 && number <= doc.lines; number++) {
    const line = doc.line(number);
    const inner = line.text.search(/\S/);
    if (inner > depth) end = line.to;
    else if (inner >= 0) break;
  }
  return end > to ? { from: to, to: end } : null;
});

const languages = [
  { name: 'C', files: /\.[ch]$/i, support: cpp },
  { name: 'C++', files: /\.(cc|hh|[ch](pp|xx|\+\+)|ino|inl|tpp)$/i, support: cpp },
  { name: 'Rust', files: /\.rs$/i, support: () => [StreamLanguage.define(rust), foldByIndentation] },
  { name: 'Arm assembly', files: /\.(s|sx|asm)$/i, support: () => [armAssembly, foldByIndentation] },
  { name: 'Linker script', files: /\.(lds?|x)$/i, support: () => [linkerScript, foldByIndentation] },
  { name: 'YAML', files: /\.ya?ml$/i, support: yaml },
  { name: 'Makefile', files: /^(gnu)?makefile(\.|$)|\.ma?k$/i, support: () => [makefile, foldByIndentation] },
] as const;

interface Language {
  name: (typeof languages)[number]['name'] | 'Text';
  support(): Extension;
}

export function languageOf(path: string): Language {
  return languages.find(({ files }) => files.test(fileNameOf(path))) ?? { name: 'Text', support: () => [] };
}
