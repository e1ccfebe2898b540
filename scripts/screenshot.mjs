// Saves pictures of a page of the running preview, once its panels are drawn, and prints its console errors.
import { chromium } from '@playwright/test';
import { parseArgs } from 'node:util';

import { collectErrors, launchOptions, waitUntilDrawn } from './browser.mjs';

const USAGE = `Usage: screenshot.mjs URL FILE.png [--theme dark,light] [--width 400,1440] [--height N] [--scale N]
                                   [--panel ID] [--click TEXT]... [--hover X,Y]
Several themes or widths give several files, such as FILE-light-400.png.`;

const text = (fallback) => ({ type: 'string', ...(fallback && { default: fallback }) });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    theme: text('dark'),
    width: text('1440'),
    height: text('900'),
    scale: text('1'),
    panel: text(),
    click: { type: 'string', multiple: true, default: [] },
    hover: text(),
  },
});
if (positionals.length !== 2) {
  console.error(USAGE);
  process.exit(2);
}
const [address, file] = positionals;
const shots = values.theme.split(',').flatMap((theme) => values.width.split(',').map((width) => ({ theme, width })));

const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ deviceScaleFactor: Number(values.scale) });
const errors = collectErrors(page);
const drawn = () => waitUntilDrawn(page).catch(() => errors.push('A panel was still empty or loading after a minute'));

async function shoot({ theme, width }) {
  const url = new URL(address);
  url.searchParams.set('theme', theme);
  await page.setViewportSize({ width: Number(width), height: Number(values.height) });
  await page.goto(url.href);
  await drawn();
  // A full-page capture resizes the window as it shoots, and may catch the panels empty.
  const height = await page.evaluate(() => document.documentElement.scrollHeight);
  await page.setViewportSize({ width: Number(width), height });
  await drawn();
  for (const label of values.click) {
    await page.getByText(label).first().click();
    await drawn();
  }
  if (values.hover) {
    await page.mouse.move(...values.hover.split(',').map(Number), { steps: 3 });
    await drawn();
  }
  const path = shots.length > 1 ? file.replace(/(\.png)?$/, `-${theme}-${width}.png`) : file;
  const subject = values.panel ? page.locator(`[data-viz-panel-key="panel-${values.panel}"]`) : page;
  await subject.screenshot({ path });
  console.log(path);
}

try {
  for (const shot of shots) {
    await shoot(shot);
  }
} finally {
  await browser.close();
  new Set(errors).forEach((error) => console.error(error));
}
