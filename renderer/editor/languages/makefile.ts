import { StreamLanguage } from '@codemirror/language';
import { simpleMode } from '@codemirror/legacy-modes/mode/simple-mode';

const mode = simpleMode({
  start: [
    { regex: /#.*/, token: 'comment' },
    {
      regex: / *(?:-?include|ifn?eq|ifn?def|else|endif|define|endef|export|unexport|override|vpath)\b/,
      sol: true,
      token: 'keyword',
    },
    { regex: / *[\w.-]+(?=\s*(?::{1,2}|[+?!])?=)/, sol: true, token: 'attributeName' },
    { regex: /[^\s#:=][^#:=]*(?=:(?!=))/, sol: true, token: 'labelName' },
    { regex: /\$[({][a-z-]+(?= )/, token: 'keyword' },
    { regex: /\$(?:\([\w.@<^*-]+\)|\{\w+\}|[@<^?*+$])/, token: 'attributeName' },
    { regex: /"(?:[^\\"]|\\.)*"|'[^']*'/, token: 'string' },
    { regex: /\\.|\w+/, token: null },
  ],
  languageData: { commentTokens: { line: '#' } },
});

export const makefile = StreamLanguage.define(mode);
