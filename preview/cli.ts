import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

import { startPreview } from './server';

const packaged = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { values } = parseArgs({ options: { port: { type: 'string', default: '3001' } } });
const folders = {
  plugin: packaged('dist'),
  page: packaged(process.env.BURSTLINE_HOST ? `build/page-${process.env.BURSTLINE_HOST}` : 'build/page'),
  provisioning: packaged('provisioning'),
};
const server = await startPreview({ port: Number(values.port), folders });
console.log(`Burstline preview: http://localhost:${(server.address() as AddressInfo).port}`);
