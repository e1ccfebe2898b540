import { defineConfig } from '@playwright/test';

import { launchOptions } from './scripts/browser.mjs';

const { GRAFANA_URL, BURSTLINE_PORT, CI } = process.env;
const port = BURSTLINE_PORT ?? '3002';
const baseURL = GRAFANA_URL ?? `http://127.0.0.1:${port}`;

export default defineConfig({
  testDir: 'tests/e2e',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  workers: CI ? 2 : 1,
  forbidOnly: Boolean(CI),
  reporter: 'list',
  use: {
    baseURL,
    launchOptions,
    // Compiling Grafana's packages is half of a page load, and a tab that is used again keeps the compiled code.
    reuseContext: true,
    viewport: { width: 1440, height: 1000 },
    locale: 'en-US',
    timezoneId: 'UTC',
    actionTimeout: 20_000,
    screenshot: 'only-on-failure',
  },
  webServer: GRAFANA_URL
    ? undefined
    : {
        command: `npm start -- --port ${port}`,
        url: `${baseURL}/api/health`,
        timeout: 300_000,
        reuseExistingServer: Boolean(BURSTLINE_PORT),
      },
});
