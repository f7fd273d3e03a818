// npm runs this before `npm pack`, and in its temporary clone when it installs the CLI from a git URL.
import fs from 'node:fs';
import path from 'node:path';
import { manifest, root } from './project.js';
import { addLance } from './stage.js';
import { hostTarget, TARGETS } from './targets.js';

/**
 * For a global install, the npm that should give the clone its dependencies inherits `--global`, and instead replaces
 * the installed package's folder with a link to the clone. Returns that link.
 */
function globalLink() {
  const { npm_config_global: global, npm_config_global_prefix: prefix } = process.env;
  if (global !== 'true' || !prefix || !path.basename(root).startsWith('git-clone')) return undefined;
  const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', manifest.name);
  return fs.existsSync(installed) && fs.realpathSync(installed) === fs.realpathSync(root) ? installed : undefined;
}

// The inner npm sets this. The outer one runs this script again before it packs.
if (!process.env._PACOTE_NO_PREPARE_) {
  const installed = globalLink();
  if (installed) {
    // The outer npm would unpack through the link, into the folder that it is packing.
    fs.unlinkSync(installed);
    fs.mkdirSync(installed);
  }
  await import('./build.js');
  // It unpacks LanceDB's package meanwhile. If that was quick, the package went with the replaced folder.
  if (installed && hostTarget in TARGETS && !process.exitCode) addLance(installed, hostTarget);
}
