import { fork } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { createMessageConnection, IPCMessageReader, IPCMessageWriter, ResponseError } from 'vscode-jsonrpc/node';
import { loopbackExceptions } from '../llm/proxy';
import type { IndexOptions, IndexStatus } from './index';
import { CALL, INDEX_ERROR, OPEN, STATUS, type Method } from './protocol';
import { sendForChild, withToken } from './relay';

export interface Child {
  /** Rejects with the reason when the index cannot be opened. */
  opened: Promise<void>;
  /** Resolves with how the process ended. */
  ended: Promise<string>;
  call(method: Method, values: unknown[], signal?: AbortSignal): Promise<unknown>;
  stop(): Promise<unknown>;
}

const STOP_WITHIN_MS = 12_000;
/**
 * Without fixed thresholds, Linux's allocator raises them and keeps LanceDB's large freed buffers, so an idle engine
 * stays near its peak memory use. Each arena, of which there would be one a thread, keeps freed memory too.
 */
const ALLOCATOR = {
  MALLOC_MMAP_THRESHOLD_: String(2 ** 21),
  MALLOC_TRIM_THRESHOLD_: String(2 ** 22),
  MALLOC_ARENA_MAX: '2',
};
/** By default, V8's space for new objects grows to 32 MB and more, and stays so. */
const FLAGS = ['--max-semi-space-size=4'];

/** Whether the index itself gave this error. If not, its process has died, though that may not have been seen yet. */
export const isIndexError = (error: unknown) => error instanceof ResponseError && error.code === INDEX_ERROR;

/** One run of the engine's process. */
export function startChild(
  options: IndexOptions,
  log: (line: string) => void,
  onStatus: (status: IndexStatus) => void,
  variables: Record<string, string> = {},
): Child {
  const child = fork(path.join(options.assets, 'engine.js'), [], {
    // The editor's own flags, a debugger port among them, are not for the child. In Electron, it must run as Node.
    execArgv: FLAGS,
    env: { ...ALLOCATOR, ...process.env, ...loopbackExceptions(process.env), ...variables, ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  if (child.stderr) createInterface(child.stderr).on('line', log);
  const connection = createMessageConnection(new IPCMessageReader(child), new IPCMessageWriter(child));
  connection.onNotification(STATUS, onStatus);
  sendForChild(connection);
  connection.listen();
  const ended = new Promise<string>((resolve) => {
    child.once('exit', (code, signal) => resolve(signal ? `signal ${signal}` : `exit code ${code}`));
    child.on('error', (error) => child.pid === undefined && resolve(error.message));
  }).finally(() => connection.dispose());
  const opened = connection.sendRequest(OPEN, options);

  return {
    opened,
    ended,
    async call(method, values, signal) {
      await opened;
      return (await withToken(signal, (token) => connection.sendRequest(CALL, { method, values }, token))) ?? undefined;
    },
    stop() {
      if (child.connected) child.disconnect();
      const timer = setTimeout(() => child.kill('SIGKILL'), STOP_WITHIN_MS);
      return ended.finally(() => clearTimeout(timer));
    },
  };
}
