import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/** What a worker prints when it exceeds its memory limit. It becomes the message of its job's failure. */
export const OUT_OF_MEMORY = 'Error: the job passed its limit of memory';

const WATCH_EVERY_MS = 5;
const KILOBYTE = 1024;

/** The script of the thread that watches memory use. The limit is in kilobytes. While it is 0, the thread sleeps. */
const WATCHER_SCRIPT = `
  const { parentPort, workerData: limit } = require('node:worker_threads');
  const { writeSync } = require('node:fs');
  parentPort.postMessage('watching');
  for (;;) {
    Atomics.wait(limit, 0, 0);
    const kilobytes = Atomics.load(limit, 0);
    if (kilobytes > 0 && process.memoryUsage.rss() > kilobytes * ${KILOBYTE}) {
      try {
        writeSync(2, ${JSON.stringify(`\n${OUT_OF_MEMORY}\n`)});
      } finally {
        process.kill(process.pid, 'SIGKILL');
      }
    }
    if (kilobytes > 0) Atomics.wait(limit, 0, kilobytes, ${WATCH_EVERY_MS});
  }`;

let sharedLimit: Promise<Int32Array> | undefined;

async function startWatching(): Promise<Int32Array> {
  const limit = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  // Without NODE_OPTIONS, whose preloaded scripts could fail in this thread.
  const watcher = new Worker(WATCHER_SCRIPT, { eval: true, env: {}, execArgv: [], workerData: limit });
  await once(watcher, 'message');
  watcher.unref();
  return limit;
}

/**
 * Ends this process if it holds more than `bytes` during `work`. A thread watches, because the work may never yield, and
 * V8's own limit does not count buffers.
 */
export async function withinMemory<Result>(bytes: number, work: () => Promise<Result>): Promise<Result> {
  const limit = await (sharedLimit ??= startWatching());
  // Memory that earlier jobs left behind is not this job's fault, so it may always add at least half of `bytes`.
  Atomics.store(limit, 0, Math.max(bytes, process.memoryUsage.rss() + bytes / 2) / KILOBYTE);
  Atomics.notify(limit, 0);
  try {
    return await work();
  } finally {
    Atomics.store(limit, 0, 0);
  }
}
