import { expect } from '@playwright/test';
import type { TailchainWindow } from './window';

export async function stepInstruction(app: TailchainWindow, times = 1): Promise<void> {
  for (let step = 0; step < times; step++) {
    const before = await app.cycles();
    await app.button('Step instruction').click();
    await expect.poll(() => app.cycles()).toBeGreaterThan(before);
  }
}
