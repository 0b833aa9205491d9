import { expect, type Locator, type Page } from '@playwright/test';

/** The window as a user works it, in Electron or in a browser. */
export class TailchainWindow {
  /** Errors that the page has thrown or logged. A test that provokes some takes them out. */
  readonly errors: string[] = [];
  readonly runState: Locator;
  readonly messages: Locator;
  readonly terminal: Locator;

  constructor(readonly page: Page) {
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
    this.runState = page.getByRole('status', { name: 'Run state' });
    this.messages = page.getByRole('complementary', { name: 'Messages' });
    this.terminal = this.view('Console').locator('.xterm-rows');
  }

  view(name: string): Locator {
    return this.page.getByRole('region', { name, exact: true });
  }

  showTab(name: string): Promise<void> {
    return this.page.getByRole('tab', { name, exact: true }).click();
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  menu(name: string): Locator {
    return this.page.getByRole('combobox', { name, exact: true });
  }

  /** The value of a core or floating-point register. */
  register(name: string): Locator {
    return this.page.getByRole('button', { name: new RegExp(`^${name} \\S+$`) });
  }

  exception(name: string): Locator {
    return this.view('NVIC')
      .getByRole('row')
      .filter({ has: this.page.getByRole('rowheader', { name, exact: true }) });
  }

  /** Runs a command from the palette. */
  async command(name: string): Promise<void> {
    await this.page.keyboard.press('F1');
    await this.menu('Command').fill(name);
    await this.page.getByRole('option', { name, exact: true }).click();
  }

  async edit(register: string, text: string): Promise<void> {
    await this.register(register).dblclick();
    await this.page.keyboard.type(text);
    await this.page.keyboard.press('Enter');
  }

  async cycles(): Promise<number> {
    return Number(
      (await this.page.getByTitle('Cycles since power-on', { exact: true }).innerText()).replace(/\D/g, ''),
    );
  }

  async drop(name: string, content: Uint8Array | string): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ({ name, bytes }) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(bytes)], name));
        return transfer;
      },
      { name, bytes: [...Buffer.from(content)] },
    );
    const target = this.view('NVIC');
    await target.dispatchEvent('dragover', { dataTransfer });
    await expect(this.page.getByText('Drop firmware (ELF')).toBeVisible();
    await target.dispatchEvent('drop', { dataTransfer });
  }

  async load(name: string, image: Uint8Array): Promise<void> {
    await this.drop(name, image);
    await this.expectLoaded(name);
  }

  async openExample(name: string): Promise<void> {
    await this.menu('Example').selectOption(name);
    await this.expectLoaded(`${name}.elf`);
  }

  async expectLoaded(fileName: string): Promise<void> {
    await expect(this.page).toHaveTitle(`${fileName} – Tailchain`);
  }

  async pause(): Promise<void> {
    await this.button('Pause').click();
    await expect(this.runState).toHaveText('Paused');
  }

  /** Halts at the first instruction. */
  async rewind(): Promise<void> {
    await this.pause();
    await this.button('Reset').click();
    await expect.poll(() => this.cycles()).toBe(0);
  }

  async step(times = 1): Promise<void> {
    for (let step = 0; step < times; step++) {
      const before = await this.cycles();
      await this.button('Step instruction').click();
      await expect.poll(() => this.cycles()).toBeGreaterThan(before);
    }
  }
}

export async function expectToChange(read: () => Promise<unknown>): Promise<void> {
  const first = await read();
  await expect.poll(read).not.toEqual(first);
}

export function pixelsOf(picture: Locator): Promise<string> {
  return picture.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
}
