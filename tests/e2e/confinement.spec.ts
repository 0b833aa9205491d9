import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect } from '@playwright/test';
import { programs } from '../../main/runner/testing/programs';
import { needsElectron, test } from './electron';
import { expectToChange } from './window';

needsElectron("The window's confinement");

interface PageGlobals {
  tailchain: { request(name: unknown, args: unknown): Promise<unknown> };
}

test('the page has only the bridge, and what crosses it is checked', async ({ app, electronApp }) => {
  await test.step('the page is sandboxed and isolated, with only the bridge', async () => {
    const preferences = await electronApp.evaluate(({ BrowserWindow }) =>
      (
        BrowserWindow.getAllWindows()[0].webContents as unknown as { getLastWebPreferences(): object }
      ).getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    const reach = await app.page.evaluate(() => ({
      node: ['require', 'process', 'Buffer'].filter((name) => name in window),
      bridge: Object.keys((window as unknown as PageGlobals).tailchain),
    }));
    expect(reach).toEqual({ node: [], bridge: ['request', 'on'] });
  });

  await test.step('the main process refuses malformed requests, and runs on', async () => {
    const send = (name: unknown, args: unknown) =>
      app.page.evaluate(
        ([name, args]) => (window as unknown as PageGlobals).tailchain.request(name, args),
        [name, args],
      );
    await expect(send('constructor', {})).rejects.toThrow('no such request');
    await expect(send('run.speed', { kind: 'ratio', ratio: -1 })).rejects.toThrow('Invalid run.speed request');
    await expect(send('file.open', { path: 'firmware.elf' })).rejects.toThrow('Invalid file.open request');
    expect(await send('part.set', { name: 'nothing', value: 1 })).toMatchObject({ ok: false });
    await expectToChange(() => app.cycles());
  });

  await test.step('output, symbols and file names stay text', async () => {
    const markup = '<img src=x id=planted>';
    await app.load(`${markup}.elf`, programs.print(`${markup}\x1b]0;retitled\x07`, markup));
    await expect(app.terminal).toHaveText(markup);
    await expect(app.view('Disassembly')).toContainText(`${markup}:`);
    await expect(app.view('Files')).toContainText(markup);
    await expect(app.page.locator('#planted')).toHaveCount(0);
    await app.expectLoaded(`${markup}.elf`);
  });
});

test('the page can run no new script, reach no server and go nowhere', async ({ app, electronApp }) => {
  let connections = 0;
  const server = createServer((_request, response) => response.end()).on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

  const outcome = await app.page.evaluate(async (url) => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.injected = true' }));
    const succeeds = (attempt: Promise<unknown>) => attempt.then(Boolean, () => false);
    return {
      injected: 'injected' in window,
      fetched: await succeeds(fetch(url, { mode: 'no-cors' })),
      opened: window.open(url) !== null,
      notifications: await Notification.requestPermission(),
    };
  }, url);
  expect(outcome).toEqual({ injected: false, fetched: false, opened: false, notifications: 'denied' });

  const prevented = await electronApp.evaluate(({ BrowserWindow }, url) => {
    const contents = BrowserWindow.getAllWindows()[0].webContents;
    void contents.executeJavaScript(`location.href = '${url}'`);
    return new Promise((resolve) => contents.once('will-navigate', (event) => resolve(event.defaultPrevented)));
  }, url);
  expect(prevented).toBe(true);

  // Even without the page's policy, requests stop in the main process.
  const blocked = await electronApp.evaluate(({ net }, url) => net.fetch(url).then(() => '', String), url);
  expect(blocked).toContain('ERR_BLOCKED_BY_CLIENT');
  expect(connections).toBe(0);
  expect(app.errors.splice(0).join()).toContain('Content Security Policy');
  server.close();
});
