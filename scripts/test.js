// npm test: the unit, command-line, package and peer tests, then the window's.
import { spawnSync } from 'node:child_process';
import { inRoot } from './paths.js';
import { prepare } from './prepare.js';
import { run, script } from './run.js';

/** What to put before a command so that it has a screen. With no Xvfb either, the tests that need one say so. */
function screen() {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return [];
  const hasXvfb = spawnSync('xvfb-run', ['--help']).error === undefined;
  return hasXvfb ? ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1920x1080x24'] : [];
}

await script(async () => {
  await prepare();
  const env = { ...process.env, NODE_ENV: 'test' };
  const vitest = [process.execPath, inRoot('node_modules/vitest/vitest.mjs'), 'run'];
  const playwright = [process.execPath, inRoot('node_modules/@playwright/test/cli.js'), 'test'];
  await run('Vitest', [...screen(), ...vitest], { env });
  await run('Playwright', [...screen(), ...playwright], { env });
});
