import type { ChildProcess, Serializable } from 'node:child_process';
import { setKeepAlive, launch, type Launch } from './launch';

export interface PoolOptions extends Launch {
  size: number;
  /** The first message to each worker, from which it prepares itself. */
  data: Serializable;
  /** A worker that spends longer on one job is ended. */
  timeoutMs?: number;
  /** A worker that has had no job for this long is ended. */
  idleMs?: number;
}

export type WorkerMessage<Result> = { ready: true } | { result: Result } | { error: string };

/** A job threw, crashed two workers or ran out of time. Any other rejection means that no worker could run it. */
export class JobFailure extends Error {}

interface Task<Job, Result> {
  job: Job;
  signal?: AbortSignal;
  /**
   * A worker has already died while running this job. That may have been no fault of the job, such as a lack of memory
   * elsewhere.
   */
  hasCrashedOnce?: boolean;
  resolve: (result: Result) => void;
  reject: (error: Error) => void;
}

interface Worker<Job, Result> {
  child: ChildProcess;
  ready: boolean;
  /** Sent and not yet answered. The first is running. */
  tasks: Task<Job, Result>[];
  timer?: NodeJS.Timeout;
}

/** Jobs wait in the worker's own queue, so that it does not idle while this process is busy. */
const JOBS_IN_FLIGHT = 4;

/**
 * Runs jobs on workers that start when needed and are replaced when they die. They are processes, not threads: only a
 * process gives all its memory back, can be ended in native code, and has a priority of its own on every system.
 */
export class Pool<Job extends Serializable, Result> {
  private readonly workers = new Set<Worker<Job, Result>>();
  private readonly queue: Task<Job, Result>[] = [];
  /** The exit of each live worker, including those that were told to end and have not yet. */
  private readonly exits = new Set<Promise<unknown>>();
  private closed = false;

  constructor(private readonly options: PoolOptions) {}

  /** Whether any worker has been started and not ended. */
  get running(): boolean {
    return this.workers.size > 0;
  }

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
    const workers = [...this.workers];
    for (const task of [...this.queue.splice(0), ...workers.flatMap((worker) => worker.tasks.splice(0))]) {
      task.reject(new Error('The index is closed.'));
    }
    for (const worker of workers) this.end(worker);
    await Promise.all(this.exits);
  }

  private dispatch(): void {
    for (let task = this.queue[0]; task; task = this.queue[0]) {
      if (task.signal?.aborted) {
        this.queue.shift()?.reject(task.signal.reason as Error);
        continue;
      }
      let worker = [...this.workers].sort((a, b) => a.tasks.length - b.tasks.length)[0];
      if (!worker || (worker.tasks.length > 0 && this.workers.size < this.options.size)) {
        try {
          worker = this.start();
        } catch (error) {
          // The system has no room for another process. The existing workers carry on.
          if (!worker) return this.queue.splice(0).forEach(({ reject }) => reject(error as Error));
        }
      }
      if (worker.tasks.length >= JOBS_IN_FLIGHT) return;
      this.queue.shift();
      if (worker.child.connected) worker.child.send(task.job);
      if (worker.tasks.push(task) === 1) this.resetTimer(worker);
    }
  }

  private start(): Worker<Job, Result> {
    const { child, ended } = launch(this.options);
    const worker: Worker<Job, Result> = { child, ready: false, tasks: [] };
    this.exits.add(ended);
    void ended.then((how) => {
      this.exits.delete(ended);
      this.fail(worker, how, { died: true });
    });
    child.on('message', (message) => this.receive(worker, message as WorkerMessage<Result>));
    if (child.connected) child.send(this.options.data);
    this.workers.add(worker);
    return worker;
  }

  private receive(worker: Worker<Job, Result>, message: WorkerMessage<Result>): void {
    if (!this.workers.has(worker)) return;
    if ('error' in message) return this.fail(worker, message.error);
    if ('ready' in message) worker.ready = true;
    else worker.tasks.shift()?.resolve(message.result);
    this.resetTimer(worker);
    this.dispatch();
  }

  private resetTimer(worker: Worker<Job, Result>): void {
    const { timeoutMs, idleMs } = this.options;
    const busy = worker.tasks.length > 0;
    clearTimeout(worker.timer);
    setKeepAlive(worker.child, busy);
    if (!busy && idleMs) worker.timer = setTimeout(() => this.end(worker), idleMs).unref();
    if (busy && timeoutMs && worker.ready) {
      worker.timer = setTimeout(() => this.fail(worker, `it took more than ${timeoutMs / 1000} seconds`), timeoutMs);
    }
  }

  /** The worker is not used again: a trap can leave WebAssembly's memory in any state. */
  private fail(worker: Worker<Job, Result>, reason: string, { died = false } = {}): void {
    if (!this.workers.has(worker)) return;
    this.end(worker);
    if (worker.ready) {
      const [running] = worker.tasks;
      if (died && running && !running.hasCrashedOnce) running.hasCrashedOnce = true;
      else worker.tasks.shift()?.reject(new JobFailure(reason));
      this.queue.unshift(...worker.tasks);
      this.dispatch();
    } else {
      for (const task of [...worker.tasks, ...this.queue.splice(0)]) task.reject(new Error(reason));
    }
  }

  private end(worker: Worker<Job, Result>): void {
    this.workers.delete(worker);
    clearTimeout(worker.timer);
    setKeepAlive(worker.child, true);
    worker.child.kill('SIGKILL');
  }
}
