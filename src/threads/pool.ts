import { Worker } from 'node:worker_threads';

export interface PoolOptions {
  script: string;
  size: number;
  /** What each worker starts from. */
  data: unknown;
  /** Yield the processor to everything else. */
  lowPriority?: boolean;
  /** A worker that spends longer on one job is ended. */
  timeoutMs?: number;
  /** A worker that has had no job for this long is ended, which gives its memory back. */
  idleMs?: number;
  /** Its workers run native code, which aborts the process if cut short. They finish their job and leave by themselves. */
  native?: boolean;
}

export interface WorkerStart<Data> {
  data: Data;
  lowPriority?: boolean;
  /** Shared memory, which the worker sees ahead of its queued jobs: 1 once it is to leave. */
  leaving: Int8Array;
}

export type WorkerMessage<Result> = { ready: true } | { result: Result } | { error: string };

/** A job threw, crashed its worker or ran out of time. Any other rejection means that no worker could run it. */
export class JobFailure extends Error {}

interface Task<Job, Result> {
  job: Job;
  signal?: AbortSignal;
  resolve: (result: Result) => void;
  reject: (error: Error) => void;
}

interface Thread<Job, Result> {
  worker: Worker;
  ready: boolean;
  leaving: Int8Array;
  /** Sent and not yet answered. The first is running. */
  tasks: Task<Job, Result>[];
  timer?: NodeJS.Timeout;
}

/** Jobs wait in the worker's own queue, so that it does not idle while this thread is busy. */
const JOBS_IN_FLIGHT = 4;

/** Runs jobs on worker threads that start when needed and are replaced when they die. */
export class Pool<Job, Result> {
  private readonly threads = new Set<Thread<Job, Result>>();
  private readonly queue: Task<Job, Result>[] = [];
  /** Also of workers that were told to end and have not yet. */
  private readonly exits = new Set<Promise<unknown>>();
  private closed = false;

  constructor(private readonly options: PoolOptions) {}

  /** A job whose signal aborts before its turn is rejected without being run. */
  run(job: Job, signal?: AbortSignal): Promise<Result> {
    if (this.closed) return Promise.reject(new Error('The index is closed.'));
    return new Promise((resolve, reject) => {
      this.queue.push({ job, signal, resolve, reject });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    const threads = [...this.threads];
    for (const task of [...this.queue.splice(0), ...threads.flatMap((thread) => thread.tasks.splice(0))]) {
      task.reject(new Error('The index is closed.'));
    }
    for (const thread of threads) this.end(thread);
    await Promise.all(this.exits);
  }

  private dispatch(): void {
    for (let task = this.queue[0]; task; task = this.queue[0]) {
      if (task.signal?.aborted) {
        this.queue.shift()?.reject(task.signal.reason as Error);
        continue;
      }
      let thread = [...this.threads].sort((a, b) => a.tasks.length - b.tasks.length)[0];
      if (!thread || (thread.tasks.length > 0 && this.threads.size < this.options.size)) thread = this.start();
      if (thread.tasks.length >= JOBS_IN_FLIGHT) return;
      this.queue.shift();
      thread.worker.postMessage(task.job);
      if (thread.tasks.push(task) === 1) this.watch(thread);
    }
  }

  private start(): Thread<Job, Result> {
    const { script, data, lowPriority } = this.options;
    const leaving = new Int8Array(new SharedArrayBuffer(1));
    const workerData: WorkerStart<unknown> = { data, lowPriority, leaving };
    const worker = new Worker(script, { workerData, execArgv: [] });
    const exited = new Promise((resolve) => worker.once('exit', resolve));
    const thread: Thread<Job, Result> = { worker, ready: false, leaving, tasks: [] };
    this.exits.add(exited);
    void exited.then(() => this.exits.delete(exited));
    worker.on('message', (message: WorkerMessage<Result>) => this.receive(thread, message));
    worker.on('error', (error: Error) => this.fail(thread, error.message));
    worker.on('exit', () => this.fail(thread, 'its worker stopped'));
    this.threads.add(thread);
    return thread;
  }

  private receive(thread: Thread<Job, Result>, message: WorkerMessage<Result>): void {
    if (!this.threads.has(thread)) return;
    if ('error' in message) return this.fail(thread, message.error);
    if ('ready' in message) thread.ready = true;
    else thread.tasks.shift()?.resolve(message.result);
    this.watch(thread);
    this.dispatch();
  }

  private watch(thread: Thread<Job, Result>): void {
    const { timeoutMs, idleMs } = this.options;
    clearTimeout(thread.timer);
    if (thread.tasks.length === 0) {
      thread.worker.unref();
      if (idleMs) thread.timer = setTimeout(() => this.end(thread), idleMs).unref();
      return;
    }
    thread.worker.ref();
    if (timeoutMs && thread.ready) {
      thread.timer = setTimeout(() => this.fail(thread, `it took more than ${timeoutMs / 1000} seconds`), timeoutMs);
    }
  }

  /** The worker is not used again: a trap can leave WebAssembly's memory in any state. */
  private fail(thread: Thread<Job, Result>, reason: string): void {
    if (!this.threads.has(thread)) return;
    this.end(thread);
    if (thread.ready) {
      thread.tasks.shift()?.reject(new JobFailure(reason));
      this.queue.unshift(...thread.tasks);
      this.dispatch();
    } else {
      for (const task of [...thread.tasks, ...this.queue.splice(0)]) task.reject(new Error(reason));
    }
  }

  private end(thread: Thread<Job, Result>): void {
    this.threads.delete(thread);
    clearTimeout(thread.timer);
    thread.worker.ref();
    if (!this.options.native) return void thread.worker.terminate();
    Atomics.store(thread.leaving, 0, 1);
    // Wakes it if it is idle.
    thread.worker.postMessage(undefined);
  }
}
