import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Worker } from 'node:worker_threads';
import { type ElectronApplication, expect } from '@playwright/test';
import { needsElectron, test, testOnDemo } from './electron';
import { expectToChange, type TailchainWindow } from './window';

needsElectron('The shell');

const darkSurface = 'rgb(27, 32, 40)';

/** The native menus' items, with their submenus flattened. `choose` clicks one first. */
function nativeMenus(electronApp: ElectronApplication, choose?: string) {
  return electronApp.evaluate(({ Menu }, choose) => {
    const itemsOf = (menu?: Electron.Menu | null): Electron.MenuItem[] =>
      menu?.items.flatMap((item) => [item, ...itemsOf(item.submenu)]) ?? [];
    const items = itemsOf(Menu.getApplicationMenu());
    if (choose) items.find(({ label }) => label === choose)!.click();
    return items.map(({ label, enabled, checked, accelerator }) => ({ label, enabled, checked, accelerator }));
  }, choose);
}

const tab = (app: TailchainWindow, name: string) => app.page.getByRole('tab', { name, exact: true });
const widthOf = async (app: TailchainWindow, name: string) => (await app.view(name).boundingBox())?.width ?? 0;

testOnDemo('menus, palette and keys work the window, and a restart finds it as it was', async ({ app, desktop }) => {
  const { keyboard } = app.page;
  const item = async (label: string) => (await nativeMenus(desktop.electronApp)).find((each) => each.label === label);

  await test.step('native menus', async () => {
    await expect(app.terminal).toContainText('Try the knob');
    await expect.poll(() => item('Pause')).toMatchObject({ enabled: true, accelerator: 'F6' });
    await nativeMenus(desktop.electronApp, 'Pause');
    await expect(app.runState).toHaveText(/Paused/);
    await expect.poll(() => item('Pause')).toMatchObject({ enabled: false });
    const keys = (await nativeMenus(desktop.electronApp)).flatMap(({ accelerator }) => accelerator ?? []);
    expect(keys.filter((key, index) => keys.indexOf(key) !== index)).toEqual([]);
  });

  await test.step('the palette', async () => {
    await keyboard.press('Control+Shift+P');
    await keyboard.type('thdark\n');
    await expect(app.view('NVIC')).toHaveCSS('background-color', darkSurface);
    await expect(app.terminal).toHaveCSS('color', 'rgb(223, 229, 237)');
    await expect.poll(() => item('Dark')).toMatchObject({ checked: true });
    expect(await item('System')).toMatchObject({ checked: false });
  });

  await test.step('the focus', async () => {
    await app.command('Show panel: NVIC');
    await keyboard.press('Control+F6');
    await expect(tab(app, 'FPU')).toBeFocused();
    await keyboard.press('Alt+PageDown');
    await keyboard.press('Delete');
    await expect(app.view('Peripherals')).toBeVisible();

    await app.command('Keyboard shortcuts');
    await expect(app.page.getByRole('dialog').getByRole('row', { name: 'Pause F6' })).toBeVisible();
    for (const key of ['Tab', 'Tab', 'Tab', 'F5']) await keyboard.press(key);
    await expect(app.page.locator('dialog:focus-within')).toBeVisible();
    await keyboard.press('Escape');
    await expect(tab(app, 'Peripherals')).toBeFocused();
    await expect(app.runState).toHaveText(/Paused/);
  });

  await test.step('moving a panel', async () => {
    await tab(app, 'Peripherals').click({ button: 'right' });
    await app.page.getByRole('menuitem', { name: 'Move beside' }).click();
    await app.page.getByRole('menuitem', { name: 'Performance' }).click();
    await expect(app.view('Performance')).toBeHidden();
  });

  await test.step('a presentation', async () => {
    const share = async () => (await widthOf(app, 'Board')) / (await app.page.evaluate(() => innerWidth));
    await app.button('Presentation mode').click();
    await expect.poll(share).toBeGreaterThan(0.5);
    await expect(app.view('Performance')).toBeVisible();
    await expect(app.view('Registers')).not.toBeInViewport();
    await keyboard.press('Escape');
    await expect(app.view('Registers')).toBeInViewport();
    await expect(app.view('Performance')).toBeHidden();
    await expect(app.terminal).toContainText('Try the knob');
  });

  await test.step('a restart, with one file damaged', async () => {
    const bounds = { x: 120, y: 60, width: 1300, height: 800 };
    await keyboard.press('Control+=');
    await expect.poll(() => app.page.evaluate(() => devicePixelRatio)).toBeCloseTo(1.1);
    await desktop.electronApp.evaluate(
      ({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to),
      bounds,
    );
    await desktop.quit();
    writeFileSync(path.join(desktop.dataFolder, 'places.json'), '{"format":1,"val');
    await (await desktop.launch()).firstWindow();
    const native = () =>
      desktop.electronApp.evaluate(({ BrowserWindow }) => {
        const [window] = BrowserWindow.getAllWindows();
        return { ...window.getBounds(), zoom: window.webContents.getZoomFactor() };
      });
    await expect.poll(native).toEqual({ ...bounds, zoom: expect.closeTo(1.1) });

    const again = await desktop.window();
    await expect(again.view('Peripherals')).toHaveCSS('background-color', darkSurface);
    await expect(again.view('Performance')).toBeHidden();
    await expect(again.messages).toContainText('places.json was damaged');
    expect(readdirSync(desktop.dataFolder)).toContainEqual(expect.stringContaining('places.json.damaged'));
    await again.command('Reset layout');
    await expect(again.view('Performance')).toBeVisible();
  });
});

test('the app outlives its worker and its page', async ({ app, electronApp }) => {
  await test.step('the worker', async () => {
    await app.openExample('blinky');
    await app.view('Editor').getByRole('textbox').click();
    await app.page.keyboard.type('/* unsaved */');
    await electronApp.evaluate(() => {
      // The next message to the worker gives its handle away.
      const { prototype } = process.mainModule!.require('node:worker_threads').Worker;
      const { postMessage } = prototype;
      prototype.postMessage = function (this: Worker) {
        prototype.postMessage = postMessage;
        void this.terminate();
      };
    });
    await expect(app.messages.getByRole('alert')).toHaveText([/The emulator stopped.*ended with status/s]);
    await app.page.reload();
    await expect(app.messages.getByRole('alert')).toHaveText([/The emulator stopped/]);
    await app.button('Restart the emulator').click();
    await expect(app.runState).toHaveText('Running');
    await expect(app.messages.getByRole('alert')).toHaveCount(0);
    await expectToChange(() => app.cycles());
    await expect(app.view('Editor')).toContainText('/* unsaved */');
  });

  await test.step('the page', async () => {
    await electronApp.evaluate(({ BrowserWindow }) => {
      const contents = BrowserWindow.getAllWindows()[0].webContents;
      process.kill(contents.getOSProcessId(), 'SIGKILL');
      return new Promise((loaded) => contents.once('did-finish-load', () => loaded(true)));
    });
    // Playwright has no more to do with a page that has crashed.
    const text = () =>
      electronApp.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
      );
    await expect.poll(text).toMatch(/unsaved \*\/.*Running.*has been loaded again/s);
  });
});
