import { createRequire } from 'node:module';
import path from 'node:path';
import { _electron, type Page } from '@playwright/test';
import type { Bridge } from '../main/protocol/bridge';
import { root, temporaryFolder } from '../tests/support/folders';
import { onStm32, type Workload } from './workloads';

const WARM_UP_MS = 5000;
const WATCHED_MS = 5000;

/** Simulated seconds and frames drawn, each for a second of the host's. */
function watch(page: Page): Promise<{ rate: number; frames: number }> {
  return page.evaluate(async (span) => {
    const { tailchain } = globalThis as unknown as { tailchain: Bridge };
    const readings: { host: number; simulated: number }[] = [];
    let frames = 0;
    const count = () => {
      frames++;
      requestAnimationFrame(count);
    };
    requestAnimationFrame(count);
    const stop = tailchain.on('frame', ({ inspection }) => {
      if (inspection) readings.push({ host: performance.now() / 1000, simulated: inspection.status.seconds });
    });
    await new Promise((resolve) => setTimeout(resolve, span));
    stop();
    const [first, last] = [readings[0], readings[readings.length - 1]];
    return { rate: (last.simulated - first.simulated) / (last.host - first.host), frames: (1000 * frames) / span };
  }, WATCHED_MS);
}

async function rowFor({ name, board, build }: Workload): Promise<string[]> {
  const profile = temporaryFolder();
  const app = await _electron.launch({
    executablePath: createRequire(path.join(root, 'package.json'))('electron'),
    args: [root, `--user-data-dir=${profile}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
    env: { ...process.env, TAILCHAIN_OPEN: await build(), TAILCHAIN_DATA: path.join(profile, 'data') },
  });
  try {
    const page = await app.firstWindow();
    await page.getByTitle('Cycles since power-on', { exact: true }).waitFor();
    await page.evaluate(
      (name) => (globalThis as unknown as { tailchain: Bridge }).tailchain.request('board.select', { name }),
      board,
    );
    await page.waitForTimeout(WARM_UP_MS);
    const { rate, frames } = await watch(page);
    return [name, `${rate.toFixed(2)}×`, frames.toFixed(0)];
  } finally {
    await app.close();
  }
}

/** The busy STM32F407 in Electron, paced, with the first layout's views and with profile and history on. */
export async function* inTheWindow(): AsyncGenerator<string[]> {
  for (const name of ['calls', 'float', 'double']) yield await rowFor(onStm32(name));
}
