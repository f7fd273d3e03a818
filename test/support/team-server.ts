// A real `codecite serve` on loopback, and repositories for it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import path from 'node:path';
import { startCli } from './cli';
import { eventually, makeFolder, writeFiles } from './workspace';

export const BILLING = {
  'src/tax.ts': `import { roundCents } from './money';

/** Adds value added tax to an invoice total. */
export function addTax(total: number, rate: number): number {
  return roundCents(total * (1 + rate));
}
`,
  'src/money.ts': `export function roundCents(amount: number): number {
  return Math.round(amount * 100) / 100;
}
`,
};

export const PAYROLL = {
  'salary.py': `def confidential_bonus(salary):
    """The bonus that is added to a salary total, before tax."""
    return salary * 0.25
`,
};

/** A token whose text is its name. */
export const tokenFor = (name, repositories) => ({
  name: `owner of ${name.length}`,
  sha256: createHash('sha256').update(name).digest('hex'),
  repositories,
});

export const git = (root, ...args) =>
  execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], { cwd: root })
    .toString()
    .trim();

/** Returns the new commit. */
export function commit(root, files) {
  writeFiles(root, files);
  git(root, 'init', '--quiet');
  git(root, 'add', '--all');
  git(root, 'commit', '--quiet', '--message', 'Change');
  return git(root, 'rev-parse', 'HEAD');
}

export function configFile(config) {
  return path.join(makeFolder({ 'server.json': JSON.stringify({ store: 'store', ...config }) }), 'server.json');
}

export async function startServer(file, { args = ['--keywords-only'], env = {}, token = 'all-token' } = {}) {
  const child = startCli(['serve', '--config', file, '--port', '0', '--threads', '1', ...args], { env });
  const ended = once(child, 'exit');
  let log = '';
  child.stderr.on('data', (data) => (log += data));
  const url = await eventually(() => {
    if (child.exitCode !== null) throw new Error(log);
    return /"url":"(.*?)"/.exec(log)?.[1];
  });

  /** A GET without a body. A body that is a string is sent as it is. */
  async function call(route, body = undefined, as = token) {
    const response = await fetch(url + route, {
      method: body === undefined ? 'GET' : 'POST',
      headers: { 'content-type': 'application/json', ...(as && { authorization: `Bearer ${as}` }) },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const json = response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, text, json };
  }

  return {
    url,
    call,
    pid: child.pid,
    log: () => log,
    ready: () => eventually(async () => (await call('/readyz')).status === 200),
    statusOf: async (name) => (await call('/v1/status')).json.repositories.find((each) => each.name === name),
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}
