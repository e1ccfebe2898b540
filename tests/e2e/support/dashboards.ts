// Small pieces of dashboard JSON for tests that bring their own.
export const BURSTLINE = { type: 'burstline-billing-datasource', uid: 'burstline' };
export const CSV = { type: 'grafana-testdata-datasource', uid: 'csv' };
export const DEMO_PROMETHEUS = { type: 'prometheus', uid: 'demo-prometheus' };

/** A query for the CSV source. A time column has "time" in its name and holds epoch milliseconds or RFC 3339. */
export const csvQuery = (csvContent: string) => ({ scenarioId: 'csv_content', csvContent });

/** A Burstline panel on one query of the Burstline data source. `rest` overrides any key of the panel. */
export const burstlinePanel = (title: string, query: object, rest: object = {}) => ({
  title,
  datasource: BURSTLINE,
  targets: [{ refId: 'A', ...query }],
  ...rest,
});

/** Fills in what a test rarely cares about: the zone, and each panel's type, id (from 1) and place. */
export const completeDashboard = ({ panels = [], ...dashboard }: { panels?: object[] }, uid: string) => ({
  uid,
  title: uid,
  timezone: 'utc',
  schemaVersion: 41,
  preload: true,
  ...dashboard,
  panels: panels.map((panel, index) => ({
    id: index + 1,
    type: 'burstline-billing-panel',
    gridPos: { x: 0, y: index * 14, w: 24, h: 14 },
    ...panel,
  })),
});
