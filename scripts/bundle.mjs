// Makes one self-contained module.js, with its worker inside it.
import { build } from 'esbuild';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** The modules that every supported Grafana hands to plugins. Everything else is bundled. */
const SHARED = ['@grafana/data', '@grafana/runtime', '@grafana/ui', '@emotion/css', 'react', 'react-dom', 'rxjs'];

// Grafana loads AMD modules, which esbuild does not write, so its CommonJS output is wrapped in one.
const names = JSON.stringify(SHARED);
const AMD = {
  format: 'cjs',
  banner: {
    js: `define(${names},function(...shared){const module={},require=(name)=>shared[${names}.indexOf(name)];`,
  },
  footer: { js: 'return module.exports});' },
};

const run = (options) =>
  build({
    bundle: true,
    minify: true,
    target: 'es2022',
    sourcemap: true,
    metafile: true,
    external: SHARED,
    ...options,
  });

/** Answers the imports whose path holds `namespace` with the given code. */
const replacing = (namespace, contents, resolveDir) => ({
  name: namespace,
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(namespace) }, () => ({ path: 'generated', namespace }));
    bundler.onLoad({ filter: /./, namespace }, () => ({ contents, resolveDir }));
  },
});

/**
 * The page and the worker run the same analyses, and a second copy would take a bundle past its size limit. So what
 * they have in common becomes one function. The page calls it, and the worker is started from its text.
 * Gives the plugins that join those parts.
 */
async function shareWithWorker(folder, chunk, exports) {
  await run({
    entryPoints: [chunk],
    outfile: join(folder, 'common.js'),
    format: 'iife',
    globalName: 'exported',
    banner: { js: 'export function common(){' },
    footer: { js: 'return exported}' },
  });
  const chunkFrom = (code) => replacing('chunk', `${code};export const {${exports}} = all`, folder);
  const { outputFiles } = await run({
    entryPoints: [join(folder, 'worker.js')],
    format: 'iife',
    sourcemap: false,
    write: false,
    plugins: [chunkFrom('const all = self.common')],
  });
  const imported = "import { common } from './common.js'";
  const workerCode = `${imported}; export default "self.common=(" + common + ")();" + ${JSON.stringify(outputFiles[0].text)}`;
  return [chunkFrom(`${imported}; const all = common()`), replacing('inline-worker', workerCode, folder)];
}

/**
 * Bundles `entry` to `outfile`. In it, `import code from 'inline-worker'` gives the text of `worker`, to start from a
 * blob. Returns the folders of the libraries that went in.
 */
export async function bundle({ entry, worker, outfile }) {
  mkdirSync('build', { recursive: true });
  const folder = mkdtempSync('build/parts-');
  try {
    const { metafile } = await run({
      entryPoints: { page: entry, ...(worker && { worker }) },
      outdir: folder,
      format: 'esm',
      splitting: true,
      chunkNames: 'chunk',
      external: [...SHARED, 'inline-worker'],
      // A bundled UMD library must not see the loader's global `define`.
      define: { define: 'undefined', 'process.env.NODE_ENV': '"production"' },
    });
    const parts = Object.entries(metafile.outputs).filter(([path]) => path.endsWith('.js'));
    const [chunk, { exports } = {}] = parts.find(([, { entryPoint }]) => !entryPoint) ?? [];
    const plugins = chunk ? await shareWithWorker(folder, chunk, exports) : [];
    const whole = await run({ ...AMD, entryPoints: [join(folder, 'page.js')], outfile, plugins });

    const unshared = whole.metafile.outputs[outfile].imports.find(({ path }) => !SHARED.includes(path));
    if (unshared) {
      throw new Error(`${entry} imports ${unshared.path}, which not every supported Grafana shares`);
    }
    const inputs = parts.flatMap(([, { inputs }]) => Object.keys(inputs));
    return inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
