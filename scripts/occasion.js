import { realpathSync } from 'node:fs';

const PACKING_COMMANDS = ['pack', 'publish', 'link', 'run', 'run-script'];

/**
 * Why npm has run the `prepare` script of the package in `root`.
 *
 * - `installing-here`: it is filling the checkout's own node_modules, and nothing need be built.
 * - `packing`: the package is going elsewhere, and must be complete.
 * - `linking-a-clone`: it is installing from git with `--global`, which `global-folder.js` has to put right.
 * @param {NodeJS.ProcessEnv} env
 * @param {string} root
 * @returns {'installing-here' | 'packing' | 'linking-a-clone'}
 */
export function occasionOf(env, root) {
  const { npm_command: command = '', npm_config_local_prefix: project } = env;
  const isHere = project !== undefined && realpathSync.native(project) === realpathSync.native(root);
  if (!isHere || PACKING_COMMANDS.includes(command)) return 'packing';
  if (env.npm_config_global !== 'true' && env.npm_config_location !== 'global') return 'installing-here';
  if (env._PACOTE_NO_PREPARE_ === undefined) return 'packing';
  return env.npm_config_install_links === 'true' ? 'installing-here' : 'linking-a-clone';
}
