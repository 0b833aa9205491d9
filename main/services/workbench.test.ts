import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { littleEndianWords, writeElf } from '../../emulator/firmware/testing/elf-writer';
import { temporaryFolder } from '../../tests/support/folders';
import { programs } from '../runner/testing/programs';
import { eventually, openWindow } from './testing/bench-window';

const highBoard = `format: 1
name: high
core: { clock: 8MHz, irqs: 8, priorityBits: 3 }
memory: [{ name: flash, kind: flash, base: 0x10000000, size: 4K }, { name: ram, kind: ram, base: 0x20000000, size: 4K }]
`;
const folder = temporaryFolder({
  'notes.txt': 'hello',
  'first.elf': programs.counter(),
  'high.yaml': highBoard,
  'child.yaml': 'format: 1\nname: child\nextends: ./high.yaml\n',
});

const start = (open?: string) => openWindow(open, { chooseDestination: async (name) => path.join(folder, name) });

describe('starting', () => {
  it('opens the first example', async () => {
    expect((await start()).loaded()).toEqual(['sandbox', 'welcome.elf']);
  });

  it.each([
    ['missing.elf', 'there is no such file'],
    ['notes.txt', 'not an ELF file'],
  ])('explains why %s cannot be opened, and falls back to the example', async (name, cause) => {
    const { notices, loaded } = await start(path.join(folder, name));
    expect(notices).toEqual([{ severity: 'error', message: expect.stringContaining(cause) }]);
    expect(loaded()).toEqual(['sandbox', 'welcome.elf']);
  });

  it('follows `extends` from a board file on disk', async () => {
    expect((await start(path.join(folder, 'child.yaml'))).loaded()).toEqual(['child', undefined]);
  });
});

it('keeps each edited board when another board or an example is chosen', async () => {
  const { workbench, targets } = await start(path.join(folder, 'first.elf'));
  const addLed = (name: string) => workbench.request('board.addPart', { name, type: 'led', settings: { pin: 'PB4' } });
  const partsOf = async (name: string) => {
    await workbench.request('board.selectEdited', { name });
    return targets.at(-1)?.ownParts;
  };
  for (const names of [['A', 'B'], ['C']]) {
    await workbench.request('board.select', { name: 'nucleo-f401re' });
    for (const name of names) await addLed(name);
  }
  await workbench.request('example.open', { name: 'hello' });
  const editedBoards = ['my-nucleo-f401re (edited)', 'my-nucleo-f401re (edited 2)'];
  expect(targets.at(-1)).toMatchObject({ editedBoards, editedAs: undefined, ownParts: [] });
  expect([await partsOf(editedBoards[0]), await partsOf(editedBoards[1])]).toEqual([['A', 'B'], ['C']]);

  expect(workbench.unsavedBoards).toEqual(editedBoards);
  await workbench.request('file.save', { name: 'c.yaml', bytes: new TextEncoder().encode(targets.at(-1)?.boardText) });
  expect(workbench.unsavedBoards).toEqual([editedBoards[0]]);
});

describe('opening files', () => {
  it.each([
    ['notes.txt', 'hello', 'notes.txt: The file is not an ELF'],
    ['far.elf', programs.counter({ base: 0x70000000 }), 'far.elf: The firmware fits no built-in board'],
    ['bad.yaml', 'format: 2', 'bad.yaml:1:'],
    ['tailchain.yaml', 'format: 1', 'without its folder'],
    ['sly.yaml', `format: 1\nextends: ${path.join(folder, 'high.yaml')}`, 'cannot reach others'],
  ])('refuses %s without touching the run', async (name, content, cause) => {
    const { drop, calls, targets } = await start();
    expect(await drop(name, content)).toEqual({ ok: false, message: expect.stringContaining(cause) });
    expect([calls.length, targets.length]).toEqual([0, 1]);
  });

  it('picks a board for firmware, unless the user has picked one that fits', async () => {
    const { drop, loaded, workbench } = await start();
    await drop('a.elf', programs.counter());
    expect(loaded()).toEqual(['mps2-an386', 'a.elf']);
    await workbench.request('board.select', { name: 'sandbox' });
    await drop('b.elf', programs.counter());
    expect(loaded()).toEqual(['sandbox', 'b.elf']);
  });

  it('takes a board that the firmware does not fit, so that firmware for it can follow', async () => {
    const { drop, loaded, notices } = await start();
    await drop('high.yaml', highBoard);
    expect(loaded()).toEqual(['high', undefined]);
    expect(notices[0].message).toContain('welcome.elf is not loaded');
    expect(await drop('moved.elf', programs.counter({ base: 0x10000000 }))).toMatchObject({
      message: expect.stringContaining('the reset vector, 0x00000101, leads outside the firmware'),
    });
    const bytes = littleEndianWords(0x20001000, 0x10000009, 0xe7fe);
    await drop('high.elf', writeElf({ segments: [{ address: 0x10000000, bytes }] }));
    expect(loaded()).toEqual(['high', 'high.elf']);
  });

  it('lets a dropped board file extend a built-in board', async () => {
    const { drop, loaded } = await start();
    await drop('mine.yaml', 'format: 1\nname: mine\nextends: sandbox\n');
    expect(loaded()).toEqual(['mine', 'welcome.elf']);
  });

  it('does not take a path for a board name', async () => {
    const { workbench } = await start();
    expect(await workbench.request('board.select', { name: path.join(folder, 'high.yaml') })).toMatchObject({
      ok: false,
    });
  });
});

it('reloads a board file when one that it extends changes, and keeps the board through a mistake', async () => {
  const own = temporaryFolder({
    'high.yaml': highBoard,
    'child.yaml': 'format: 1\nname: child\nextends: ./high.yaml\n',
  });
  const { target, notices } = await start(path.join(own, 'child.yaml'));
  writeFileSync(path.join(own, 'high.yaml'), highBoard.replace('8MHz', 'fast'));
  await eventually(() => expect(notices[0].message).toContain('high.yaml:3:'));
  expect(target().board.name).toBe('child');
  rmSync(path.join(own, 'high.yaml'));
  writeFileSync(path.join(own, 'high.yaml'), highBoard.replace('irqs: 8', 'irqs: 16'));
  await eventually(() => expect(target().board.core.irqs).toBe(16));
});
