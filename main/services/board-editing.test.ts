import { expect, it } from 'vitest';
import { builtInBoard } from '../../boards';
import { parseArgs } from '../protocol/requests';
import { ownParts, textOf, withoutPart, withPart } from './board-editing';
import { wiringOf } from './board-wiring';
import { parseBoardFile } from './board-files';

const nucleo = { board: builtInBoard('nucleo-f401re') };
const servo = { name: 'ARM', type: 'servo', settings: { pin: 'PB4' } };

it('adds a part in a file that extends the built-in board', () => {
  const { board, boardFile } = withPart(nucleo, servo);
  expect(textOf(boardFile!)).toBe(
    'format: 1\nname: my-nucleo-f401re\nextends: nucleo-f401re\nparts:\n  - { name: ARM, type: servo, pin: PB4 }\n',
  );
  expect(parseBoardFile(boardFile!)).toEqual(board);
  expect(ownParts(boardFile!)).toEqual(['ARM']);
  expect(wiringOf(board).leads.ARM).toEqual([{ role: 'pin', pin: 'PB4' }]);
  expect(wiringOf(board).pins).toContainEqual(expect.objectContaining({ name: 'PB4', alias: 'D5', parts: ['ARM'] }));
});

it('keeps the rest of a user’s file through adding and removing', () => {
  const text =
    '# Mine\nformat: 1\nname: mine\nextends: nucleo-f411re\nparts:\n  - { name: LD2, color: red } # swapped\n';
  const boardFile = { name: 'mine.yaml', bytes: Buffer.from(text) };
  const added = withPart({ board: parseBoardFile(boardFile), boardFile }, servo);
  expect(ownParts(added.boardFile!)).toEqual(['ARM']);
  expect(textOf(withoutPart(added, 'ARM').boardFile!)).toBe(text);
});

it.each([
  [{ ...servo, name: 'LD2' }, /^There is already a part named LD2\.$/],
  [{ ...servo, type: 'button', settings: { pin: 'PC13' } }, /^ARM and B1 both drive PC13$/],
  [{ ...servo, settings: { pin: 'PA16' } }, /^ARM: there is no pin PA16/],
  [{ ...servo, type: 'sevro' }, /did you mean "servo"/],
  [{ ...servo, settings: {} }, /^ARM\.pin is missing/],
])('names the cause when a part is refused', (part, cause) => expect(() => withPart(nucleo, part)).toThrow(cause));

it('does not remove a part of the built-in board', () => {
  expect(() => withoutPart(withPart(nucleo, servo), 'LD2')).toThrow('LD2 was not added');
});

it('takes no setting that would replace the name or type', () => {
  expect(() => parseArgs('board.addPart', { ...servo, settings: { name: 'LD2' } })).toThrow('Invalid');
});
