// The engine's process: one index, served to the parent that forked it.
import { createMessageConnection, IPCMessageReader, IPCMessageWriter, ResponseError } from 'vscode-jsonrpc/node';
import { useRoute } from '../llm/route';
import { messageOf } from '../text/errors';
import type { LiveIndex } from './index';
import { openIndex } from './open';
import { CALL, INDEX_ERROR, OPEN, STATUS, type Method } from './protocol';
import { byParent, signalOf } from './relay';

const CLOSE_WITHIN_MS = 10_000;

const connection = createMessageConnection(new IPCMessageReader(process), new IPCMessageWriter(process));
useRoute(byParent(connection));
let index: LiveIndex | undefined;

/** Any other error would reach the parent wrapped in the protocol's own words. */
const plainError = (error: unknown) => new ResponseError<void>(INDEX_ERROR, messageOf(error));

connection.onRequest(OPEN, async (options) => {
  try {
    index = await openIndex(options);
    index.onStatus((status) => {
      // If it cannot be sent the parent has gone, and this process is about to end.
      if (process.connected) connection.sendNotification(STATUS, status).catch(() => undefined);
    });
  } catch (error) {
    throw plainError(error);
  }
});

connection.onRequest(CALL, async ({ method, values }, token) => {
  try {
    const methods = index as Record<Method, (...values: unknown[]) => Promise<unknown>>;
    // JSON has turned an argument that was left out into null.
    return await methods[method](...values.map((value) => value ?? undefined), signalOf(token));
  } catch (error) {
    throw plainError(error);
  }
});

process.on('disconnect', () => {
  setTimeout(() => process.kill(process.pid, 'SIGKILL'), CLOSE_WITHIN_MS).unref();
  void Promise.resolve(index?.close()).finally(() => process.exit());
});

connection.listen();
