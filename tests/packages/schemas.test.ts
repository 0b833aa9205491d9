import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { loadBoard } from '../../boards';
import { BUILT_IN_FILES } from '../../boards/loader/built-in-files';
import { loadScenario } from '../../boards/scenario';
import { readCatalogue } from '../../main/project/examples';
import { projectFiles } from '../../main/project/new-project';
import { loadProject } from '../../main/project/project-file';
import { root, temporaryFolder } from '../support/folders';

const read = (...names: string[]) => readFileSync(path.join(root, ...names), 'utf8');
const ajv = new Ajv({ allowUnionTypes: true });

const loaders = {
  board: (text) => loadBoard('a.yaml', { read: () => Buffer.from(text), resolve: (_, name) => name }),
  project: (text) => loadProject(temporaryFolder({ 'tailchain.yaml': text, 'src/main.c': '' })),
  scenario: (text) => loadScenario('a.yaml', text),
};
const schemas = Object.fromEntries(
  Object.keys(loaders).map((kind) => [kind, JSON.parse(read(`out/schemas/${kind}.json`))]),
);

function problems(kind: string, text: string) {
  return ajv.validate(schemas[kind], parse(text)) ? [] : ajv.errors;
}

it('accepts every built-in board and chip', () => {
  for (const [name, text] of BUILT_IN_FILES) expect(problems('board', text), name).toEqual([]);
});

it("accepts every example's files", async () => {
  const resources = path.join(root, 'resources');
  for (const { name } of await readCatalogue(path.join(resources, 'examples'))) {
    for (const [file, content] of await projectFiles({ folder: root, resources, example: name })) {
      if (file.endsWith('.yaml'))
        expect(problems(file === 'board.yaml' ? 'board' : 'project', String(content))).toEqual([]);
    }
  }
});

it('accepts every whole file in the manual', () => {
  const pages = readdirSync(path.join(root, 'docs')).filter((name) => name.endsWith('.md'));
  const samples = pages.flatMap((page) => [...read('docs', page).matchAll(/^```yaml\n(format: 1.*?)^```/gms)]);
  expect(samples.length).toBeGreaterThan(3);
  for (const [, text] of samples) {
    const kind = /^steps:/m.test(text) ? 'scenario' : /^board:/m.test(text) ? 'project' : 'board';
    expect(problems(kind, text), text).toEqual([]);
  }
});

describe('agrees with the loader', () => {
  const derived = 'name: a\nextends: sandbox\n';
  const ram = 'memory: [{ name: ram, kind: ram, base: 0x2000_0000, size: 4 KiB }]\n';
  const alone = `name: a\ncore: { clock: 1MHz }\n`;
  it.each([
    ['board', `${derived}core: { irqs: 20 }\nmemory: [{ name: sram, size: 1M }]`, true],
    [
      'board',
      `${derived}parts: [{ name: LED0, color: '#FFAA00' }, { name: LED1, type: led, color: Red }]\nwires:`,
      true,
    ],
    ['board', `${alone}${ram}peripherals:`, true],
    ['board', `${derived}core: { trace: ITM }\nmemory: [{ name: sram, kind: RAM }]`, true],
    ['board', `${derived}core: { trace: swo }`, false],
    ['board', `${alone}memory: [{ name: ram, base: 0, size: 4K }]`, false],
    ['board', alone, false],
    ['board', `name: a\n${ram}`, false],
    ['board', `${alone}memory: [{ name: ram, size: 4K }]`, false],
    ['board', `${alone}${ram}parts: [{ name: A, type: led }]`, false],
    ['board', `${derived}core: { priorityBits: 9 }`, false],
    ['board', `${derived}memroy: []`, false],
    ['board', `${derived}parts: [{ name: LED0, colour: red }]`, false],
    ['board', `${derived}parts: [{ name: A, type: lamp, pin: leds.0 }]`, false],
    ['board', `${derived}parts: [{ name: LED0, type: led, digits: 2 }]`, false],
    ['board', `${derived}parts: [{ name: LED0, at: [1] }]`, false],
    [
      'project',
      'board: sandbox\nsources: src\nincludes:\ndefines: { A: 1, B: true, C: , D: x }\noptimisation: 2',
      true,
    ],
    ['project', 'board: sandbox\nsources: [src]\ndefines: [A, B=1]\noptimisation: -Os', true],
    ['project', 'board: sandbox\nbuild: make\nfirmware: a.elf', true],
    ['project', 'board: sandbox\nfirmware: [a.hex, b.bin@0x4000, { file: c.bin, address: 0x8000 }]', true],
    ['project', 'board: sandbox\nfirmware: { address: 0 }', false],
    ['project', 'board: sandbox\nbuild: make', false],
    ['project', 'board: sandbox\ntoolchain: keil', false],
    ['project', 'board: sandbox\ndefines: [1A]', false],
    ['project', 'board: sandbox\ntoolchain: GCC', true],
    ['project', 'toolchain: gcc', false],
    ['scenario', 'steps: [{ expect: { variable: a, as: Float, is: 1 } }]', true],
    ['scenario', 'steps: [{ press: A }, { set: B, to: 75% }, { expect: { exit: 0 }, within: 0, name: ends }]', true],
    ['scenario', 'steps: []', false],
    ['scenario', 'steps: [{ wait: 1ms, press: A }]', false],
    ['scenario', 'steps: [{ expect: { pin: PA5 } }]', false],
    ['scenario', 'steps: [{ expect: { consol: ready } }]', false],
  ])('on the %s file %j', async (kind, rest, isGood) => {
    const text = `format: 1\n${rest}`;
    const loads = await (async () => loaders[kind](text))().then(Boolean, () => false);
    expect({ loads, validates: problems(kind, text).length === 0 }).toEqual({ loads: isGood, validates: isGood });
  });
});

it('describes every key', () => {
  const undescribed = (value) =>
    Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([keyword, inner]) => {
      if (keyword === 'if' || keyword === 'else') return [];
      const own = keyword === 'properties' ? Object.keys(inner).filter((key) => !inner[key].description) : [];
      return [...own, ...undescribed(inner)];
    });
  expect(undescribed(schemas)).toEqual([]);
});
