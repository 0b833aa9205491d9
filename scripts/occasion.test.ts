import { expect, it } from 'vitest';
import { temporaryFolder } from '../tests/support/folders';
import { occasionOf } from './occasion.js';

const [root, elsewhere] = [temporaryFolder(), temporaryFolder()];
const here = (command: string) => ({ npm_command: command, npm_config_local_prefix: root });
const inClone = { ...here('install'), _PACOTE_NO_PREPARE_: 'git+file:///somewhere' };
const global = { npm_config_global: 'true' };

// The variables are those that npm 11 sets.
it.each([
  ['npm install', here('install'), 'installing-here'],
  ['npm ci', here('ci'), 'installing-here'],
  ['npm update', here('update'), 'installing-here'],
  ['npm pack', here('pack'), 'packing'],
  ['npm install --global .', { ...here('install'), ...global }, 'packing'],
  ["filling a git dependency's clone", inClone, 'installing-here'],
  ['packing that clone', { ...here('install'), npm_config_local_prefix: elsewhere }, 'packing'],
  ['filling it for a global install', { ...inClone, ...global }, 'linking-a-clone'],
  ['the same with --install-links', { ...inClone, ...global, npm_config_install_links: 'true' }, 'installing-here'],
])('knows %s', (_, env, occasion) => {
  expect(occasionOf(env, root)).toBe(occasion);
});
