import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { inRoot } from '../paths.js';
import { bundleForNode } from './node-bundle.js';

// One CommonJS file serves `import` as well as `require`.
await bundleForNode('out/api', { index: 'main/api/index.ts' });

for (const name of ['index', 'types']) {
  const { outputText } = ts.transpileDeclaration(readFileSync(inRoot(`main/api/${name}.ts`), 'utf8'), {});
  writeFileSync(inRoot(`out/api/${name}.d.cts`), outputText.replaceAll("'./types'", "'./types.cjs'"));
}
