import { type Document, isMap, isSeq, parseDocument, stringify, type YAMLMap } from 'yaml';
import { type Board, BoardError } from '../../boards';
import { decodeText } from '../../emulator/text-encoding';
import type { Args } from '../protocol/requests';
import { parseBoardFile } from './board-files';
import { type UserFile } from './user-files';

/** A board, and the file that describes it unless it is built in. Edits change the text, never the file on disk. */
export interface EditableBoard {
  board: Board;
  boardFile?: UserFile;
}

export type BoardEdit = (from: EditableBoard) => Required<EditableBoard>;

export const textOf = ({ bytes }: UserFile) => decodeText(bytes).text.replace(/\r\n?/g, '\n');

function fileExtending({ name }: Board): UserFile {
  const text = stringify({ format: 1, name: `my-${name}`, extends: name });
  return { name: `my-${name}.yaml`, bytes: new TextEncoder().encode(text) };
}

/** A name for the Board menu. The same board may be edited afresh any number of times. */
export function nameForEdited(file: UserFile, taken: string[]): string {
  const stem = file.name.replace(/\.ya?ml$/i, '');
  let name = `${stem} (edited)`;
  for (let copy = 2; taken.includes(name); copy++) name = `${stem} (edited ${copy})`;
  return name;
}

function entriesOf(document: Document): YAMLMap[] {
  const parts = document.get('parts');
  return isSeq(parts) ? parts.items.filter((item) => isMap(item)) : [];
}

/** The parts that the file itself brings, which are those that can be removed. */
export function ownParts(file: UserFile): string[] {
  const entries = entriesOf(parseDocument(textOf(file)));
  return entries.filter((entry) => entry.has('type')).map((entry) => String(entry.get('name')));
}

/** Throws the loader's causes, without their places in a file that the user has not seen. */
function edited({ board, boardFile = fileExtending(board) }: EditableBoard, edit: (document: Document) => void) {
  const document = parseDocument(textOf(boardFile));
  edit(document);
  const file = { ...boardFile, bytes: new TextEncoder().encode(document.toString({ lineWidth: 120 })) };
  try {
    return { board: parseBoardFile(file), boardFile: file };
  } catch (error) {
    if (!(error instanceof BoardError)) throw error;
    throw new Error(error.message.replace(/^.*?:\d+:\d+: /gm, ''), { cause: error });
  }
}

export function withPart(
  from: EditableBoard,
  { name, type, settings }: Args<'board.addPart'>,
): Required<EditableBoard> {
  // An entry of that name would be merged into the other part.
  if (from.board.parts.some((part) => part.name === name)) throw new Error(`There is already a part named ${name}.`);
  return edited(from, (document) => {
    if (!isSeq(document.get('parts'))) document.set('parts', document.createNode([]));
    document.addIn(['parts'], document.createNode({ name, type, ...settings }, { flow: true }));
  });
}

export function withoutPart(from: EditableBoard, name: string): Required<EditableBoard> {
  return edited(from, (document) => {
    const parts = document.get('parts');
    const entry = entriesOf(document).find((each) => each.has('type') && String(each.get('name')) === name);
    if (!entry || !isSeq(parts)) throw new Error(`${name} was not added to this board, so it cannot be removed.`);
    parts.items = parts.items.filter((item) => item !== entry);
    if (parts.items.length === 0) document.delete('parts');
  });
}
