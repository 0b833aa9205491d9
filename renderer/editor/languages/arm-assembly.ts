import { StreamLanguage } from '@codemirror/language';
import { simpleMode } from '@codemirror/legacy-modes/mode/simple-mode';
import { comment, commentStart } from './block-comment';

/** GNU syntax. A statement's first word is its mnemonic, so no list of them is needed. */
const mode = simpleMode({
  start: [
    { regex: /\s*#\s*(?:include|define|undef|if\w*|elif|else|endif|error|pragma)\b/, sol: true, token: 'meta' },
    { regex: /\s*#.*/, sol: true, token: 'comment' },
    { regex: /(\s*[\w.$]+:)(\s*[a-z][\w.]*)/i, sol: true, token: ['labelName', 'keyword'] },
    { regex: /\s*[\w.$]+:/, sol: true, token: 'labelName' },
    { regex: /\s*\.\w+/, sol: true, token: 'typeName' },
    { regex: /\s*[a-z][\w.]*/i, sol: true, token: 'keyword' },
    { regex: /(?:@|\/\/).*/, token: 'comment' },
    commentStart,
    { regex: /"(?:[^\\"]|\\.)*"?/, token: 'string' },
    {
      regex: /(?:[rsd]\d\d?|sp|lr|pc|ip|fp|[mp]sp|[aix]psr\w*|primask|basepri\w*|faultmask|control|fpscr)\b/i,
      token: 'attributeName',
    },
    { regex: /#?-?\d[\w.]*/, token: 'number' },
    { regex: /\.(?:word|hword|short|byte|long|ascii|asciz|space|skip|float)\b/, token: 'typeName' },
    { regex: /[\w.$]+/, token: null },
  ],
  comment,
  languageData: { commentTokens: { line: '//', block: { open: '/*', close: '*/' } } },
});

export const armAssembly = StreamLanguage.define(mode);
