import type { Catalog } from '../store/catalog';

export interface IndexStatus {
  phase: 'starting' | 'keywords' | 'meaning' | 'scans' | 'ready' | 'paused' | 'failed';
  /** The progress of the running pass: files for keywords, chunks for meaning, pages for scans. */
  progress?: { done: number; total: number; secondsLeft?: number };
  files: number;
  chunks: number;
  /** Chunks that have a vector. */
  embedded: number;
  /** False while another process keeps this index up to date. */
  writer: boolean;
  /** Why the phase is `failed`, and what to do. */
  error?: string;
  /** Things to tell the user once each, such as that a damaged index was rebuilt. */
  notices: string[];
}

/** While several passes run, the status reports the first of them in this list. */
const PASSES = ['keywords', 'meaning', 'scans'] as const;
type Pass = (typeof PASSES)[number];

interface Activity {
  startedAt: number;
  progress?: IndexStatus['progress'];
  waiting?: boolean;
}

const REPORT_EVERY_MS = 200;
/** Before this, a pass is still loading its workers and its rate says little. */
const ESTIMATE_AFTER_MS = 3000;

/** Gathers what the passes report into one status, and tells listeners a few times a second. */
export class StatusBoard {
  private counts = { files: 0, chunks: 0, embedded: 0 };
  private readonly activities = new Map<Pass, Activity>();
  private readonly notices = new Set<string>();
  private readonly faults = new Map<string, string>();
  private readonly listeners = new Set<(status: IndexStatus) => void>();
  private started = false;
  private paused = false;
  private timer?: NodeJS.Timeout;

  get status(): IndexStatus {
    const pass = PASSES.find((name) => this.activities.has(name));
    const activity = pass && this.activities.get(pass);
    return {
      phase: this.paused ? 'paused' : (pass ?? (this.started ? 'ready' : 'starting')),
      ...(activity?.progress && { progress: activity.progress }),
      ...this.counts,
      writer: !activity?.waiting,
      notices: [...this.notices, ...this.faults.values()],
    };
  }

  subscribe(listener: (status: IndexStatus) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  count({ files, chunks }: Catalog, embedded: number): void {
    this.counts = { files: files.filter((file) => !file.skipped).length, chunks: chunks.length, embedded };
    this.changed();
  }

  progress(pass: Pass, done: number, total: number): void {
    const startedAt = (done > 0 && this.activities.get(pass)?.startedAt) || Date.now();
    const elapsed = Date.now() - startedAt;
    const secondsLeft = elapsed > ESTIMATE_AFTER_MS ? Math.ceil((elapsed * (total - done)) / done / 1000) : undefined;
    this.activities.set(pass, { startedAt, progress: { done, total, secondsLeft } });
    if (pass === 'meaning') this.counts.embedded = Math.max(this.counts.embedded, this.counts.chunks - (total - done));
    this.changed();
  }

  /** Another process is running this pass. */
  wait(pass: Pass): void {
    this.activities.set(pass, { startedAt: Date.now(), waiting: true });
    this.changed();
  }

  end(pass: Pass): void {
    this.activities.delete(pass);
    this.started ||= pass === 'keywords';
    this.changed();
  }

  setPaused(paused: boolean): void {
    this.paused = paused;
    this.changed();
  }

  notify(notice: string): void {
    this.notices.add(notice);
    this.changed();
  }

  /** A notice that stands until the job succeeds. Its first wording is kept, so that retries tell nothing anew. */
  setFault(job: string, notice: string | undefined): void {
    if (this.faults.has(job) === (notice !== undefined)) return;
    if (notice) this.faults.set(job, notice);
    else this.faults.delete(job);
    this.changed();
  }

  private changed(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      for (const listener of this.listeners) listener(this.status);
    }, REPORT_EVERY_MS).unref();
  }
}
