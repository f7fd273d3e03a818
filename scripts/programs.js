// Running other programs, the same way on every platform.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.js';

const windows = process.platform === 'win32';

/** Progress goes to stderr, so that `npm start -- search --json` prints only its result. */
export const say = (message) => console.error(message);

export function findOnPath(name) {
  const files = windows ? [`${name}.exe`, `${name}.cmd`] : [name];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .filter(Boolean)
    .flatMap((folder) => files.map((file) => path.join(folder, file)))
    .find((file) => fs.existsSync(file) && fs.statSync(file).isFile());
}

/** Runs a program to its end. Its output is shown only when it fails, unless `options.stdio` says otherwise. */
export function run(program, args, options = {}) {
  const settings = { cwd: root, encoding: 'utf8', maxBuffer: Infinity, ...options };
  // Windows runs a .cmd file only through its shell, which splits unquoted paths at spaces.
  const { error, status, stdout, stderr } = program.endsWith('.cmd')
    ? spawnSync([program, ...args].map((word) => `"${word}"`).join(' '), { ...settings, shell: true })
    : spawnSync(program, args, settings);
  if (status === 0) return stdout;
  const output = error?.message ?? `${stdout ?? ''}${stderr ?? ''}`.trimEnd().split('\n').slice(-40).join('\n');
  throw new Error(`This command failed: ${[program, ...args].join(' ')}\n${output}`);
}

export const runScript = (script, ...args) =>
  run(process.execPath, [path.join(root, script), ...args], { stdio: ['ignore', process.stderr.fd, 'inherit'] });

/** What an outer npm leaves in the environment about where and how it installs. */
const OUTER_NPM = /^npm_config_(global|location|prefix|local_prefix|global_prefix|dry_run|json|ignore_scripts)$/i;

export function npm(args, { env, ...options } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !OUTER_NPM.test(name));
  const settings = { ...options, env: { ...Object.fromEntries(inherited), ...env } };
  return run(findOnPath('npm') ?? 'npm', [...args, '--no-audit', '--no-fund'], settings);
}

/** Runs a script's work, and reports a failure as its message: what went wrong is a step, not a line of the script. */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    say(error.message);
    process.exitCode = 1;
  }
}
