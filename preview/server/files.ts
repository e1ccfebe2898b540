import { readFile } from 'node:fs/promises';
import { extname, resolve, sep } from 'node:path';

import { found, type Reply } from './http';

const TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** A file under `folder`, read afresh, so that a running preview serves the latest build. */
export async function fileReply(folder: string, name: string): Promise<Reply> {
  const path = resolve(folder, name);
  const body = path.startsWith(resolve(folder) + sep) ? await readFile(path).catch(() => undefined) : undefined;
  return { headers: { 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream' }, body: found(body, name) };
}
