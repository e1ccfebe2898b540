// Fails if src/ imports a name that an older Grafana lacks. It would type-check, and be undefined there when used.
import { build } from 'esbuild';
import { resolve } from 'node:path';

import { OLDER_HOSTS, packagesOf } from './hosts.mjs';

/** Reads each package's index from the host, and nothing behind it. */
const indexesOf = (host) => ({
  name: 'indexes',
  setup(bundler) {
    bundler.onResolve({ filter: /^@grafana\/(data|runtime|ui)$/ }, ({ path, importer }) =>
      importer.includes('node_modules')
        ? undefined
        : { path: resolve(packagesOf(host), 'node_modules', path, 'dist/esm/index.mjs') }
    );
    bundler.onResolve({ filter: /./ }, ({ path, importer }) =>
      importer.includes('node_modules') || /^[^.]/.test(path) ? { external: true } : undefined
    );
  },
});

for (const host of OLDER_HOSTS) {
  const entryPoints = ['./src/module.ts', './src/datasource/module.ts', './src/panel/module.ts'];
  await build({ entryPoints, bundle: true, write: false, outdir: 'build', plugins: [indexesOf(host)] }).then(
    () => console.log(`Grafana ${host} has every export that the plugin uses.`),
    () => (process.exitCode = 1)
  );
}
