import { createRequire } from 'node:module';
import path from 'node:path';
import { _electron, type ElectronApplication, expect, type Page } from '@playwright/test';
import type { Bridge } from '../main/protocol/bridge';
import type { Args, RequestName } from '../main/protocol/requests';
import { root, temporaryFolder } from '../tests/support/folders';
import { endlessOnStm32 } from './workloads';

const WARM_UP_MS = 5000;
const WATCHED_MS = 5000;
const SHORT_RUN_MS = 12_000;
/** The least that can be chosen, so that history is soon full and hides no other growth. */
const SMALL_HISTORY_MEGABYTES = 16;

/** Every panel in sight at once: a row of panels for each line. */
const EVERY_VIEW = [
  ['files', 'search', 'call-stack', 'breakpoints', 'registers', 'variables', 'problems', 'fault'],
  ['editor', 'disassembly', 'memory', 'board', 'peripherals'],
  ['performance', 'timeline', 'profile'],
  ['plots', 'analyser', 'nvic', 'fpu'],
  ['console', 'trace', 'tasks'],
];
const everyView = {
  vertical: true,
  parts: EVERY_VIEW.map((row) => ({ size: 1, parts: row.map((id) => ({ size: 1, tabs: [id] })) })),
};

export const electronPath = (): string => createRequire(path.join(root, 'package.json'))('electron');

interface PageGlobals {
  tailchain: Bridge;
}

function request<Name extends RequestName>(page: Page, name: Name, args: Args<Name>): Promise<unknown> {
  const send = ({ name, args }: { name: RequestName; args: unknown }) =>
    (globalThis as unknown as PageGlobals).tailchain.request(name, args as never);
  return page.evaluate(send, { name, args: args as unknown });
}

/** Gives the views that start empty something to show. */
async function fillViews(page: Page): Promise<void> {
  await expect(page.locator('.dv-inactive-tab'), 'a panel is missing from EVERY_VIEW').toHaveCount(0);
  await request(page, 'analyser.probe', { pin: 'PD12', attached: true });
  for (const label of ['Add a plot', 'Add a watch', 'Address or expression']) {
    await page.getByLabel(label, { exact: true }).fill('ticks');
    await page.keyboard.press('Enter');
  }
  await page.getByRole('button', { name: 'TIM4', exact: true }).click();
}

/** Runs a workload that never ends, in a window that fills a 1920 × 1080 screen. */
async function withWindow<Value>(
  name: string,
  settings: Record<string, unknown>,
  use: (page: Page, app: ElectronApplication) => Promise<Value>,
): Promise<Value> {
  const { board, build } = endlessOnStm32(name);
  const placement = { x: 0, y: 0, width: 1920, height: 1080, maximised: false };
  const data = temporaryFolder({ 'settings.json': JSON.stringify({ format: 1, value: { placement, ...settings } }) });
  const app = await _electron.launch({
    executablePath: electronPath(),
    args: [root, `--user-data-dir=${temporaryFolder()}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
    env: { ...process.env, TAILCHAIN_OPEN: await build(), TAILCHAIN_DATA: data },
  });
  try {
    const page = await app.firstWindow();
    await page.getByTitle('Cycles since power-on', { exact: true }).waitFor();
    await request(page, 'board.select', { name: board });
    if (settings.layout) await fillViews(page);
    return await use(page, app);
  } finally {
    await app.close();
  }
}

/** Simulated seconds and frames drawn, each for a second of the host's. */
async function pace(page: Page): Promise<string[]> {
  await page.waitForTimeout(WARM_UP_MS);
  return page.evaluate(async (span) => {
    const readings: { host: number; simulated: number }[] = [];
    let frames = 0;
    const count = () => {
      frames++;
      requestAnimationFrame(count);
    };
    requestAnimationFrame(count);
    const stop = (globalThis as unknown as PageGlobals).tailchain.on('frame', ({ inspection }) => {
      if (inspection) readings.push({ host: performance.now() / 1000, simulated: inspection.status.seconds });
    });
    await new Promise((resolve) => setTimeout(resolve, span));
    stop();
    const [first, last] = [readings[0], readings[readings.length - 1]];
    const rate = (last.simulated - first.simulated) / (last.host - first.host);
    return [`${rate.toFixed(2)}×`, ((1000 * frames) / span).toFixed(0)];
  }, WATCHED_MS);
}

/** The busy STM32F407 in Electron, paced, with profile and history on: with every view, then in the first layout. */
export async function* paceInTheWindow(): AsyncGenerator<string[]> {
  for (const name of ['calls', 'float', 'double']) {
    const crowded = await withWindow(name, { layout: everyView }, pace);
    yield [`${name}-stm32`, ...crowded, ...(await withWindow(name, {}, pace))];
  }
}

/** Resident megabytes, without the page's garbage: the main process, which holds the emulator, the page, and all. */
async function memoryOf(page: Page, app: ElectronApplication): Promise<string[]> {
  await page.requestGC();
  const processes = await app.evaluate(({ app }) => app.getAppMetrics());
  return ['Browser', 'Tab', undefined].map((wanted) => {
    const counted = processes.filter(({ type }) => type === (wanted ?? type));
    return (counted.reduce((sum, { memory }) => sum + memory.workingSetSize, 0) / 1024).toFixed(0);
  });
}

/** With every view, after a run and after ten times as long. */
export function memoryInTheWindow(): Promise<string[][]> {
  const settings = { layout: everyView, 'debug.historyMegabytes': SMALL_HISTORY_MEGABYTES };
  return withWindow('calls', settings, async (page, app) => {
    const startMs = performance.now();
    const rows = [];
    for (const ms of [SHORT_RUN_MS, 10 * SHORT_RUN_MS]) {
      await page.waitForTimeout(startMs + ms - performance.now());
      rows.push([`${ms / 1000} s`, ...(await memoryOf(page, app))]);
    }
    return rows;
  });
}
