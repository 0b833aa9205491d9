import { chmodSync } from 'node:fs';
import { inRoot } from '../paths.js';
import { bundleForNode } from './node-bundle.js';

await bundleForNode('out/cli', { tailchain: 'main/cli/main.ts' });
chmodSync(inRoot('out/cli/tailchain.cjs'), 0o755);
