import { mkdirSync, writeFileSync } from 'node:fs';
import { runnerImport } from 'vite';
import { inRoot, root } from '../paths.js';

/** The project's loader keeps its zod schema to itself. @type {import('vite').Plugin} */
const projectSchema = {
  name: 'project-schema',
  transform: (code, id) => (id.endsWith('/main/project/project-file.ts') ? `${code}\nexport { schema };` : undefined),
};

/** @param {string} file */
const load = async (file) =>
  (await runnerImport(inRoot(file), { root, configFile: false, logLevel: 'warn', plugins: [projectSchema] })).module;

const { jsonSchemas } = await load('main/api/schemas/json-schemas.ts');
const { schema } = await load('main/project/project-file.ts');

mkdirSync(inRoot('out/schemas'), { recursive: true });
for (const [name, content] of Object.entries(jsonSchemas(schema))) {
  writeFileSync(inRoot(`out/schemas/${name}.json`), `${JSON.stringify(content, null, 2)}\n`);
}
