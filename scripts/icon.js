// node scripts/icon.js CHROMIUM: draws resources/icons/icon.png from the logo, with the browser at that path.
import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { inRoot } from './paths.js';

const SIZE = 1024;
/** Docks and task bars expect some room around an icon. */
const MARGIN = 72;

const browser = await chromium.launch({ executablePath: process.argv[2] });
const page = await browser.newPage({ viewport: { width: SIZE, height: SIZE } });
const logo = readFileSync(inRoot('renderer/shell/logo.svg'), 'utf8');
await page.setContent(`<!doctype html><body style="margin: ${MARGIN}px">${logo}</body>`);
await page.screenshot({ path: inRoot('resources/icons/icon.png'), omitBackground: true });
await browser.close();
