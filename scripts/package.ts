// Writes the zip that Grafana installs, from dist/, unless it breaks a rule. Takes the folder to write it to.
import { zipSync } from 'fflate';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';

import { version } from '../package.json';
import { id, info } from '../plugin.json';
import { checkArchive } from './archive/check';
import { gzippedSize } from './archive/modules';

const files = readdirSync('dist', { recursive: true, encoding: 'utf8' })
  .filter((path) => statSync(join('dist', path)).isFile())
  .sort()
  .map((path) => [`${id}/${path.replaceAll(sep, '/')}`, readFileSync(join('dist', path))] as const);

// With a fixed date, the same source gives the same bytes. Unix modes let Grafana's own user read the files.
const zip = zipSync(Object.fromEntries(files), { mtime: `${info.updated}T12:00`, os: 3, attrs: 0o100644 * 2 ** 16 });

const readSource = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);
const faults = checkArchive(zip, { version, readSource });
if (faults.length > 0) {
  console.error(faults.join('\n'));
  process.exit(1);
}

for (const [path, code] of files.filter(([path]) => path.endsWith('module.js'))) {
  console.log(`${path}: ${(gzippedSize(code) / 1000).toFixed(1)} kB gzipped`);
}
const target = join(process.argv[2] ?? '.', `${id}-${version}.zip`);
writeFileSync(target, zip);
console.log(`Wrote ${target}`);
