// Writes the installable plugin folder, dist/.
import { build } from 'esbuild';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The modules that every supported Grafana hands to plugins. Everything else is bundled. */
const SHARED = ['@grafana/data', '@grafana/runtime', '@grafana/ui', '@emotion/css', 'react', 'react-dom', 'rxjs'];

const PLUGINS = [
  { folder: '.', manifest: 'plugin.json' },
  { folder: 'datasource', manifest: 'src/datasource/plugin.json' },
  { folder: 'panel', manifest: 'src/panel/plugin.json' },
];

/** The folders of the libraries that end up in a bundle. */
const libraries = new Set();

async function bundle(options) {
  const result = await build({ bundle: true, minify: true, target: 'es2020', metafile: true, ...options });
  for (const { imports, inputs } of Object.values(result.metafile.outputs)) {
    const unshared = imports.find(({ path }) => !SHARED.includes(path));
    if (unshared) {
      throw new Error(`${options.entryPoints} imports ${unshared.path}, which not every supported Grafana shares`);
    }
    const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
    folders.forEach((folder) => libraries.add(folder));
  }
  return result;
}

/** `import code from 'inline-worker:src/file.ts'` gives that file, bundled, as a string to start from a blob. */
const inlineWorker = {
  name: 'inline-worker',
  setup(bundler) {
    bundler.onResolve({ filter: /^inline-worker:/ }, ({ path }) => ({ path, namespace: 'inline-worker' }));
    bundler.onLoad({ filter: /./, namespace: 'inline-worker' }, async ({ path }) => {
      const entry = resolve(path.replace('inline-worker:', ''));
      const { outputFiles } = await bundle({ entryPoints: [entry], format: 'iife', write: false });
      return { contents: outputFiles[0].text, loader: 'text' };
    });
  },
};

// Grafana loads AMD modules, which esbuild does not write, so its CommonJS output is wrapped in one.
const names = JSON.stringify(SHARED);
const amd = {
  banner: {
    js: `define(${names},function(...shared){const module={},require=(name)=>shared[${names}.indexOf(name)];`,
  },
  footer: { js: 'return module.exports});' },
};

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { version } = read('package.json');

// The data source lists these, so that Grafana offers them on its Dashboards tab. The app's own list would
// import them unasked, over the copies that are provisioned from files.
const dashboards = readdirSync('provisioning/dashboards')
  .filter((name) => name.endsWith('.json'))
  .map((name) => `dashboards/${name}`);
const include = (path) => ({ type: 'dashboard', name: read(`provisioning/${path}`).title, path });

rmSync('dist', { recursive: true, force: true });
for (const { folder, manifest } of PLUGINS) {
  const outfile = join('dist', folder, 'module.js');
  await bundle({
    ...amd,
    entryPoints: [join('src', folder, 'module.ts')],
    outfile,
    format: 'cjs',
    external: SHARED,
    sourcemap: true,
    plugins: [inlineWorker],
    // A bundled UMD library must not see the loader's global `define`.
    define: { define: 'undefined', 'process.env.NODE_ENV': '"production"' },
  });
  const plugin = read(manifest);
  plugin.info = { ...read('plugin.json').info, screenshots: undefined, ...plugin.info, version };
  if (plugin.type === 'datasource') {
    plugin.includes = dashboards.map(include);
  }
  writeFileSync(join(dirname(outfile), 'plugin.json'), `${JSON.stringify(plugin, null, 2)}\n`);
  cpSync('src/img/logo.svg', join(dirname(outfile), 'img/logo.svg'));
}

for (const path of dashboards) {
  cpSync(join('provisioning', path), join('dist/datasource', path));
}
for (const name of ['README.md', 'CHANGELOG.md', 'LICENSE'].filter(existsSync)) {
  cpSync(name, join('dist', name));
}

function licenceOf(folder) {
  const { name, version, license } = read(join(folder, 'package.json'));
  const file = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
}
writeFileSync('dist/THIRD_PARTY_NOTICES.txt', [...libraries].sort().map(licenceOf).join('\n\n'));
