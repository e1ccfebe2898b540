import { test as base, expect } from '@playwright/test';

import { collectErrors } from '../../../scripts/browser.mjs';
import { Grafana } from './Grafana';

export { expect };
export * from './dashboards';
export { previewOnly } from './Grafana';

export const test = base.extend<{ grafana: Grafana; allowConsoleError: (pattern: RegExp) => void }>({
  grafana: async ({ page }, provide) => {
    const grafana = new Grafana(page);
    await provide(grafana);
    await grafana.cleanUp();
  },

  /** Any console error fails the test, unless it was allowed. A real Grafana logs its own, so there only ours count. */
  allowConsoleError: [
    async ({ page }, provide) => {
      const errors: string[] = collectErrors(page);
      const allowed = process.env.GRAFANA_URL ? [/^(?![^]*burstline-billing)/] : [];
      await provide((pattern) => allowed.push(pattern));
      const unexpected = errors.filter((error) => !allowed.some((pattern) => pattern.test(error)));
      expect(unexpected, 'console errors').toEqual([]);
    },
    { auto: true },
  ],
});
