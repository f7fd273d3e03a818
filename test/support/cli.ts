import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { DIST } from './workspace';

export function startCli(args, { env = {}, cwd = undefined } = {}) {
  return spawn(process.execPath, [path.join(DIST, 'cli.js'), ...args], { cwd, env: { ...process.env, ...env } });
}

/** Runs the built CLI. `json` is its output, parsed. */
export async function runCli(args, { input = '', ...options } = {}) {
  const child = startCli(args, options);
  child.stdin.on('error', () => undefined).end(input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return {
    code,
    stdout,
    stderr,
    get json() {
      return JSON.parse(stdout);
    },
  };
}
