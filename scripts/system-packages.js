import { spawnSync } from 'node:child_process';
import { findOnPath, run, say } from './programs.js';

/** Installs packages with apt, where there is apt and no password is needed. Returns whether it did. */
export function installWithApt(names) {
  if (!findOnPath('apt-get')) return false;
  const asRoot = process.getuid() === 0 ? [] : ['sudo', '--non-interactive'];
  if (asRoot.length > 0 && spawnSync('sudo', ['--non-interactive', 'true']).status !== 0) return false;
  const [program, ...apt] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  say(`Installing ${names.join(', ')} with apt...`);
  try {
    run(program, [...apt, 'update']);
    run(program, [...apt, 'install', '--yes', '--no-install-recommends', ...names]);
    return true;
  } catch (error) {
    say(error.message);
    return false;
  }
}
