import path from 'node:path';
import { _electron, test as base, type ElectronApplication, expect } from '@playwright/test';
import { root, temporaryFolder } from '../support/folders';
import { skipReason, toolPath } from '../support/tools';
import { TailchainWindow } from './window';

interface Fixtures {
  /** The PATH of `tailchain PATH`. */
  openAtStart: string | undefined;
  electronApp: ElectronApplication;
  app: TailchainWindow;
}

const profiles = temporaryFolder();

/** Each test has the built app to itself, freshly started. */
export const test = base.extend<Fixtures>({
  openAtStart: [undefined, { option: true }],

  async electronApp({ openAtStart }, use, { testId }) {
    const electronApp = await _electron.launch({
      executablePath: toolPath('electron'),
      // Chromium's own sandbox refuses to start as root.
      args: [
        root,
        `--user-data-dir=${path.join(profiles, testId)}`,
        ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      ],
      env: { ...process.env, TAILCHAIN_OPEN: openAtStart ?? '', TAILCHAIN_DATA: path.join(profiles, testId, 'data') },
    });
    await use(electronApp);
    // Nobody is there to say that unsaved parts may go.
    await electronApp.evaluate(({ dialog }) => void (dialog.showMessageBoxSync = () => 1));
    await electronApp.close();
  },

  async app({ electronApp }, use) {
    const app = new TailchainWindow(await electronApp.firstWindow());
    await app.page.setViewportSize({ width: 1440, height: 900 });
    await expect(app.button('Reset')).toBeEnabled();
    await expect(app.runState).not.toHaveText(/Starting|No firmware/);
    await use(app);
    expect(app.errors).toEqual([]);
  },
});

export function needsElectron(suite: string): void {
  const reason = skipReason(suite, 'electron', 'display');
  test.skip(reason !== undefined, reason);
}

/** Stands in for the user at the system's file dialog, which a test cannot reach. No path means Cancel. */
export async function answerFileDialog(electronApp: ElectronApplication, ...filePaths: string[]): Promise<void> {
  await electronApp.evaluate(({ dialog }, filePaths) => {
    dialog.showOpenDialog = async () => ({ canceled: filePaths.length === 0, filePaths });
  }, filePaths);
}
