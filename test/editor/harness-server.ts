import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ensureEditor } from '../../scripts/editor.js';

/** Starts the editor's server on loopback. It has no password, which suits only a throwaway profile. */
export function startServer(args: string[], env: NodeJS.ProcessEnv) {
  const [node, ...entry] = ensureEditor();
  const server = spawn(node, [...entry, '--bind-addr', '127.0.0.1:0', '--auth', 'none', ...args], {
    env: { EXTENSIONS_GALLERY: '{}', ...env },
    // A process group of its own, so that the extension host and the engine end with it.
    detached: true,
  });
  const exited = once(server, 'exit');
  const kill = () => {
    try {
      process.kill(-server.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
  process.once('exit', kill);

  let log = '';
  const origin = new Promise<string>((resolve, reject) => {
    exited.then(() => reject(new Error(`The editor's server ended:\n${log}`)), reject);
    for (const stream of [server.stdout, server.stderr]) {
      stream.on('data', (data) => {
        const listening = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec((log += data));
        if (listening) resolve(listening[1]);
      });
    }
  });
  return {
    origin,
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
    },
  };
}
