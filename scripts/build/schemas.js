import { mkdirSync, writeFileSync } from 'node:fs';
import { runnerImport } from 'vite';
import { inRoot, root } from '../paths.js';

const source = inRoot('main/api/schemas/json-schemas.ts');
const { jsonSchemas } = (await runnerImport(source, { root, configFile: false, logLevel: 'warn' })).module;

mkdirSync(inRoot('out/schemas'), { recursive: true });
for (const [name, content] of Object.entries(jsonSchemas())) {
  writeFileSync(inRoot(`out/schemas/${name}.json`), `${JSON.stringify(content, null, 2)}\n`);
}
