// npm runs this before `npm pack`, and in its temporary clone when it installs the CLI from a git URL.
import fs from 'node:fs';
import path from 'node:path';
import { manifest, root } from './project.js';

/**
 * For a global install, the npm that should give the clone its dependencies inherits `--global`, and instead links the
 * clone in as the installed package. The outer npm would unpack through that link, into the folder that it is packing.
 */
function undoGlobalLink() {
  const { npm_config_global: global, npm_config_global_prefix: prefix } = process.env;
  if (global !== 'true' || !prefix || !path.basename(root).startsWith('git-clone')) return;
  const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', manifest.name);
  if (!fs.existsSync(installed) || fs.realpathSync(installed) !== fs.realpathSync(root)) return;
  fs.unlinkSync(installed);
  fs.mkdirSync(installed);
}

// The inner npm sets this. The outer one runs this script again before it packs.
if (!process.env._PACOTE_NO_PREPARE_) {
  undoGlobalLink();
  await import('./build.js');
}
