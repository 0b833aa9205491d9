import { StreamLanguage } from '@codemirror/language';
import { simpleMode } from '@codemirror/legacy-modes/mode/simple-mode';
import { comment, commentStart } from './block-comment';

const commands =
  'ABSOLUTE ADDR ALIGN ALIGNOF ASSERT AT BYTE COMMON COPY DEFINED ENTRY EXCLUDE_FILE EXTERN FILL GROUP HIDDEN INCLUDE ' +
  'INPUT INSERT KEEP LENGTH LOADADDR LONG MAX MEMORY MIN NOLOAD ORIGIN OUTPUT_ARCH OUTPUT_FORMAT OVERLAY PHDRS PROVIDE ' +
  'PROVIDE_HIDDEN QUAD READONLY REGION_ALIAS SEARCH_DIR SECTIONS SHORT SIZEOF SORT SORT_BY_\\w+ SUBALIGN';

const mode = simpleMode({
  start: [
    commentStart,
    { regex: /"[^"]*"?/, token: 'string' },
    { regex: new RegExp(`(?:${commands.replaceAll(' ', '|')})\\b|/DISCARD/`), token: 'keyword' },
    { regex: /\d\w*/, token: 'number' },
    { regex: /\.[a-z_][\w.]*/i, token: 'typeName' },
    { regex: /\w+(?=\s*=)/, token: 'labelName' },
    { regex: /\w+/, token: null },
    { regex: /\{/, indent: true },
    { regex: /\}/, dedent: true },
  ],
  comment,
  languageData: { commentTokens: { block: { open: '/*', close: '*/' } }, indentOnInput: /^\s*\}$/ },
});

export const linkerScript = StreamLanguage.define(mode);
