// The browser editor as a person uses it: a lasting profile, a password, loopback only.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { ensureEditor, QUIET_SETTINGS } from './editor.js';
import { cache, manifest, readJson } from './project.js';
import { stageExtension } from './stage.js';
import { hostTarget } from './targets.js';

/** The browser keeps trust and layout by origin, so the same port is used whenever it is free. */
const USUAL_PORT = 7423;
const profile = path.join(cache, 'editor-profile');

function writeOnce(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  if (!fs.existsSync(file)) fs.writeFileSync(file, JSON.stringify(content, null, 2), { mode: 0o600 });
  return file;
}

function freePort(port) {
  return new Promise((resolve) => {
    const server = net.createServer().on('error', () => resolve(0));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(port)));
  });
}

/** Resolves when the editor has ended. */
export async function serveEditor(opened) {
  const [node, ...entry] = ensureEditor();
  const [data, extensions] = ['data', 'extensions'].map((name) => path.join(profile, name));
  writeOnce(path.join(data, 'User/settings.json'), QUIET_SETTINGS);
  // The editor reads this file as YAML, of which JSON is a part.
  const config = writeOnce(path.join(profile, 'config.json'), { password: randomBytes(12).toString('hex') });
  const link = path.join(extensions, `${manifest.publisher}.${manifest.name}`);
  fs.mkdirSync(extensions, { recursive: true });
  fs.rmSync(link, { force: true });
  fs.symlinkSync(stageExtension(hostTarget), link);

  // These would override the address and the password, or hand the folder to another editor.
  const overriding = /^(PORT|PASSWORD|HASHED_PASSWORD|CODE_SERVER_.*|VSCODE_.*)$/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !overriding.test(name)));
  const address = `127.0.0.1:${await freePort(Number(process.env.PORT ?? USUAL_PORT))}`;
  const options = {
    config,
    'bind-addr': address,
    auth: 'password',
    'user-data-dir': data,
    'extensions-dir': extensions,
  };
  const server = spawn(node, [...entry, ...Object.entries(options).map(([name, value]) => `--${name}=${value}`)], {
    env: { ...env, EXTENSIONS_GALLERY: '{}' },
  });

  let stopped = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => (stopped = server.kill()));
  const logFile = path.join(profile, 'editor.log');
  const log = fs.createWriteStream(logFile);
  for (const stream of [server.stdout, server.stderr]) stream.pipe(log, { end: false });
  server.stdout.on('data', (output) => {
    const origin = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
    if (!origin) return;
    const kind = opened.endsWith('.code-workspace') ? 'workspace' : 'folder';
    console.log(`\nOpen      ${origin}/?${kind}=${encodeURIComponent(opened).replaceAll('%2F', '/')}`);
    console.log(`Password  ${readJson(config).password}\n`);
    console.log(
      'Click "Restricted Mode" in the status bar and trust the folder, then choose Codecite in the activity bar.',
    );
    console.log('Ctrl+C stops the editor.');
  });
  const [code] = await once(server, 'exit');
  if (code && !stopped) throw new Error(`The editor ended unexpectedly. Its log is ${logFile}.`);
}
