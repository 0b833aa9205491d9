import path from 'node:path';
import { _electron, test as base, type ElectronApplication, expect } from '@playwright/test';
import { programs } from '../../main/runner/testing/programs';
import { root, temporaryFolder } from '../support/folders';
import { skipReason, toolPath } from '../support/tools';
import { TailchainWindow } from './window';

interface Fixtures {
  /** The PATH of `tailchain PATH`. */
  openAtStart: string;
  desktop: Desktop;
  /** The app as it was first started. */
  electronApp: ElectronApplication;
  app: TailchainWindow;
}

const profiles = temporaryFolder();
/** The demo keeps both cores busy for its first seconds, so a test that has no use for it starts on this. */
const idleProject = temporaryFolder({
  'tailchain.yaml': 'format: 1\nboard: sandbox\nfirmware: idle.elf\n',
  'idle.elf': programs.sleeper(),
});

/** One user's computer, on which the built app can be started again and again. */
export class Desktop {
  readonly dataFolder: string;
  electronApp!: ElectronApplication;
  readonly windows: TailchainWindow[] = [];
  private running = false;

  constructor(private readonly profile: string) {
    this.dataFolder = path.join(profile, 'data');
  }

  async launch(open = ''): Promise<ElectronApplication> {
    this.electronApp = await _electron.launch({
      executablePath: toolPath('electron'),
      // Chromium's own sandbox refuses to start as root.
      args: [root, `--user-data-dir=${this.profile}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
      env: { ...process.env, TAILCHAIN_OPEN: open, TAILCHAIN_DATA: this.dataFolder },
    });
    this.running = true;
    this.electronApp.on('close', () => (this.running = false));
    return this.electronApp;
  }

  /** The window at 1440 × 900, once it has something open. */
  async window(): Promise<TailchainWindow> {
    const app = new TailchainWindow(await this.electronApp.firstWindow());
    this.windows.push(app);
    await app.page.setViewportSize({ width: 1440, height: 900 });
    await expect(app.runState).not.toHaveText(/Starting/);
    return app;
  }

  /** Quits as a user would, agreeing to lose whatever is asked about. */
  async quit(): Promise<void> {
    if (!this.running) return;
    await answerQuestions(this.electronApp, true);
    await this.electronApp.close();
  }

  /** Ends the app with no warning, as a power cut would. */
  async kill(): Promise<void> {
    const closed = this.electronApp.waitForEvent('close');
    process.kill(await this.electronApp.evaluate(() => process.pid), 'SIGKILL');
    await closed;
  }

  /** Quits if need be, and starts again on the same data folder. `electronApp` is then the new process. */
  async relaunch(open?: string): Promise<TailchainWindow> {
    await this.quit();
    await this.launch(open);
    return this.window();
  }
}

/** Each test has the built app to itself, freshly started. */
export const test = base.extend<Fixtures>({
  openAtStart: [idleProject, { option: true }],

  async desktop({ openAtStart }, use, { testId }) {
    const desktop = new Desktop(path.join(profiles, testId));
    await desktop.launch(openAtStart);
    await use(desktop);
    const errors = desktop.windows.flatMap((window) => window.errors);
    await desktop.quit();
    expect(errors).toEqual([]);
  },

  electronApp: ({ desktop }, use) => use(desktop.electronApp),

  async app({ desktop }, use) {
    const app = await desktop.window();
    await expect(app.button('Reset')).toBeEnabled();
    await expect(app.runState).not.toHaveText(/Starting|No firmware/);
    await use(app);
  },
});

/** Starts as a first start does, on the demo. */
export const testOnDemo = test.extend({ openAtStart: '' });

export function needsElectron(suite: string): void {
  const reason = skipReason(suite, 'electron', 'display');
  test.skip(reason !== undefined, reason);
}

/** Stands in for the user at the system's dialog for a file or a folder, which a test cannot reach. No path means Cancel. */
export async function answerFileDialog(electronApp: ElectronApplication, ...filePaths: string[]): Promise<void> {
  await electronApp.evaluate(({ dialog }, filePaths) => {
    dialog.showOpenDialog = async () => ({ canceled: filePaths.length === 0, filePaths });
  }, filePaths);
}

/** The same, for the dialog that asks where to save. */
export async function answerSaveDialog(electronApp: ElectronApplication, filePath: string): Promise<void> {
  await electronApp.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, filePath);
}

/** Agrees to, or cancels, each native question from now on. Returns a function that lists what has been asked. */
export async function answerQuestions(electronApp: ElectronApplication, agree: boolean) {
  const asked = await electronApp.evaluateHandle(({ dialog }, response) => {
    const asked: string[] = [];
    const answer = (...args: unknown[]) => {
      const { message, detail } = args.at(-1) as Electron.MessageBoxOptions;
      asked.push(`${message}\n${detail}`);
      return response;
    };
    dialog.showMessageBoxSync = answer;
    dialog.showMessageBox = async (...args: unknown[]) => ({ response: answer(...args), checkboxChecked: false });
    return asked;
  }, Number(agree));
  return () => asked.jsonValue();
}
