import type { FrontendSettings } from '../model';
import type { Reply } from './http';

/** The one HTML page. Grafana's packages read `grafanaBootData` as they load, so it comes before the bundle. */
export function page(settings: FrontendSettings & { publicDashboardAccessToken?: string }, search: URLSearchParams) {
  const theme = search.get('theme') === 'light' ? 'light' : 'dark';
  const bootData = {
    settings: { ...settings, featureToggles: {}, appSubUrl: '', buildInfo: { version: '', env: 'production' } },
    user: { theme, timezone: 'browser', weekStart: 'browser', language: 'en-US', orgId: 1, orgRole: 'Admin' },
    navTree: [],
  };
  const body = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<base href="/">
<title>Burstline preview</title>
<link rel="icon" href="public/img/icons/unicons/chart-line.svg">
<link rel="stylesheet" href="public/main.css">
<body class="theme-${theme}" style="margin: 0">
<div id="reactRoot"></div>
<script>
window.__grafana_public_path__ = 'public/';
window.grafanaBootData = ${JSON.stringify(bootData).replaceAll('<', '\\u003c')};
</script>
<script type="module" src="public/main.js"></script>
`;
  return { headers: { 'Content-Type': 'text/html; charset=utf-8' }, body } satisfies Reply;
}
