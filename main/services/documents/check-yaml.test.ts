import path from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../../tests/support/folders';
import { FileAccess } from '../file-access';
import { checkYaml } from './check-yaml';

const project = 'format: 1\nbord: sandbox\n';
const folder = temporaryFolder({ 'tailchain.yaml': project, 'base.yaml': 'format: 1\nextends: nowhere\n' });
const access = new FileAccess();
await access.grant(folder);
const check = (name: string, text: string) =>
  checkYaml({ path: path.join(folder, name), text, isBoard: false }, access);
const board = (pin: string) =>
  `format: 1\nname: mine\nextends: nucleo-f401re\nparts:\n  - { name: LAMP, type: led, pin: ${pin} }\n`;

it('draws a board from unsaved text', async () => {
  const { problems, picture } = await check('board.yaml', board('PB5'));
  expect(problems).toEqual([]);
  expect(picture?.leads.LAMP).toEqual([{ role: 'pin', pin: 'PB5' }]);
});

it.each([
  ['board.yaml', board('PZ5'), 5, 30, /Z/],
  ['board.yaml', 'format: 1\nname: mine\nextends: base.yaml\n', 3, 1, /base\.yaml:2:1: .*nowhere/],
  ['test.yaml', 'format: 1\nsteps:\n  - wiat: 1ms\n', 3, 5, /wait/],
  ['tailchain.yaml', project, 2, 1, /unknown key "bord"/],
  ['tailchain.yaml', 'format: 1\nboard: sandbx\n', 2, 1, /did you mean "sandbox"/],
  ['tailchain.yaml', 'format: 1\nboard: a: b\n', 2, 8, /not valid YAML/],
])('places a mistake in %s (%#)', async (name, text, line, column, message) => {
  expect(await check(name, text)).toEqual({ problems: [{ line, column, message: expect.stringMatching(message) }] });
});

it('quotes no file that is out of reach', async () => {
  const outside = path.join(temporaryFolder({ 'other.yaml': 'format: 1\nprivate: 1\n' }), 'other.yaml');
  expect(await check('board.yaml', `format: 1\nname: mine\nextends: ${outside}\n`)).toEqual({ problems: [] });
});

it("leaves other tools' YAML alone", async () => {
  expect(await check('ci.yml', 'steps:\n  - run: make\n')).toEqual({ problems: [] });
});
