// `npm install --global` of a git URL leaves a link to its temporary clone where the package should go, unpacks
// through that link, and deletes the clone. Putting a folder back in the link's place lets the install succeed.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_config_global, npm_config_global_prefix = '', npm_package_name = '', _PACOTE_NO_PREPARE_ } = process.env;
const clone = realpathSync('.');

// npm prepares the clone twice: while it makes the link, with that last variable set, and then to pack it.
if (npm_config_global && !_PACOTE_NO_PREPARE_ && basename(clone).startsWith('git-clone')) {
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const link = join(npm_config_global_prefix, modules, npm_package_name);
  if (existsSync(link) && realpathSync(link) === clone) {
    unlinkSync(link);
    mkdirSync(link);
  }
}
