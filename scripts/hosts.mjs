// The older Grafanas on whose packages the preview's page can be built. The newest is in the project's own packages.
import { readdirSync } from 'node:fs';

export const OLDER_HOSTS = readdirSync('preview/hosts');

/** The folder that holds a host's package.json. */
export function packagesOf(host) {
  if (host && !OLDER_HOSTS.includes(host)) {
    throw new Error(`BURSTLINE_HOST is "${host}". Leave it unset, or choose ${OLDER_HOSTS.join(' or ')}.`);
  }
  return host ? `preview/hosts/${host}` : '.';
}
