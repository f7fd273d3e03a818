import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { WorkerMessage } from './pool';

const WATCH_EVERY_MS = 2000;

/**
 * Kills this process when its parent dies. It is for a worker that can hang, and then would not notice its parent's
 * death. Windows ends it with its parent anyway.
 */
export function endWithParent(): void {
  const watch = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), ${WATCH_EVERY_MS})`;
  // Without NODE_OPTIONS, whose preloaded scripts could fail in this thread and take the worker down.
  new Worker(watch, { eval: true, env: {}, execArgv: [] }).unref();
}

/** The worker's side of a `Pool`: prepares from the first message, then answers jobs one at a time, in order. */
export async function serve<Data, Job, Result>(
  prepare: (data: Data) => Promise<(job: Job) => Promise<Result>>,
): Promise<void> {
  if (!process.send) throw new Error('This script is started by the index.');
  // Each send is awaited, so that a crash in the next job cannot lose this result and be blamed on the wrong job.
  const send = (message: WorkerMessage<Result>) => new Promise((sent) => process.send?.(message, sent));
  // ONNX Runtime can crash in an orderly exit, and a worker has nothing to save.
  process.once('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  let handle: ((job: Job) => Promise<Result>) | undefined;
  try {
    for await (const [message] of on(process, 'message')) {
      if (handle) {
        await send({ result: await handle(message as Job) });
      } else {
        handle = await prepare(message as Data);
        await send({ ready: true });
      }
    }
  } catch (error) {
    await send({ error: error instanceof Error ? error.message : String(error) });
  }
}
