// Saves a picture of a page of the running preview, once its panels are drawn, and prints its console errors.
import { chromium } from '@playwright/test';
import { parseArgs } from 'node:util';

import { collectErrors, launchOptions, waitUntilDrawn } from './browser.mjs';

const text = (fallback) => ({ type: 'string', ...(fallback && { default: fallback }) });
const options = { width: text('1440'), height: text('900'), scale: text('1'), theme: text(), panel: text() };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
if (positionals.length !== 2) {
  console.error('Usage: screenshot.mjs URL FILE.png [--width N] [--height N] [--scale N] [--theme light] [--panel ID]');
  process.exit(2);
}
const [address, path] = positionals;
const url = new URL(address);
if (values.theme) {
  url.searchParams.set('theme', values.theme);
}

const browser = await chromium.launch(launchOptions);
const viewport = { width: Number(values.width), height: Number(values.height) };
const page = await browser.newPage({ viewport, deviceScaleFactor: Number(values.scale) });
const errors = collectErrors(page);
try {
  await page.goto(url.href);
  await waitUntilDrawn(page).catch(() => errors.push('Some panel was still empty or loading after a minute'));
  const subject = values.panel ? page.locator(`[data-viz-panel-key="panel-${values.panel}"]`) : page;
  await subject.screenshot({ path, fullPage: true });
} finally {
  await browser.close();
  errors.forEach((error) => console.error(error));
}
