import { on } from 'node:events';
import os from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import type { WorkerMessage, WorkerStart } from './pool';

function lowerPriority(): void {
  try {
    // On Linux this sets the calling thread alone; elsewhere, the engine's process.
    os.setPriority(os.constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // Refused where the priority is lower already.
  }
}

/** The worker's side of a `Pool`: prepares once, then answers jobs one at a time, in order. */
export async function serve<Data, Job, Result>(
  prepare: (data: Data) => Promise<(job: Job) => Promise<Result>>,
): Promise<void> {
  const port = parentPort;
  if (!port) throw new Error('This script runs as a worker thread.');
  const send = (message: WorkerMessage<Result>) => port.postMessage(message);
  const { data, lowPriority, leaving } = workerData as WorkerStart<Data>;
  if (lowPriority) lowerPriority();
  try {
    const handle = await prepare(data);
    send({ ready: true });
    for await (const [job] of on(port, 'message')) {
      if (Atomics.load(leaving, 0)) return;
      send({ result: await handle(job as Job) });
    }
  } catch (error) {
    send({ error: error instanceof Error ? error.message : String(error) });
  }
}
