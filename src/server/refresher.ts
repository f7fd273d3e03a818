import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { version } from '../../package.json';
import type { IndexOptions } from '../engine/index';
import { dropEdition } from '../store/team/editions';
import type { Edition, Register } from '../store/team/register';
import type { TeamStore } from '../store/team/team-store';
import { messageOf } from '../text/errors';
import { Pool } from '../workers/pool';
import type { Source } from './config';
import { log } from './log';
import type { RefreshJob, Written } from './refresh-worker';
import { fetchSource } from './sources';
import { hashOf } from './tokens';

export type Outcome = 'published' | 'unchanged' | 'failed';

export interface RefresherParts {
  store: TeamStore;
  storeUri: string;
  register: Register;
  /** Holds a clone and a local index for each repository. It can be deleted, at the price of indexing again. */
  directory: string;
  options: Omit<IndexOptions, 'root'>;
  /** The embedder's id. */
  model?: string;
  sourceOf: (name: string) => Source | undefined;
  onOutcome: (outcome: Outcome) => void;
}

/** A replaced edition stays this long, for the requests and the readers that still use it. */
const KEEP_UNUSED_MS = 5 * 60_000;
/**
 * A new repository with more chunks than this is first published for keyword search only, which is many times faster.
 */
const MAX_CHUNKS_EMBEDDED_AT_FIRST = 500;
const IDLE_MS = 2000;

/** Refreshes repositories one at a time, in another process. One that fails keeps its edition, and records why. */
export class Refresher {
  private readonly pool: Pool<RefreshJob, Written>;
  private readonly closing = new AbortController();
  private readonly waiting = new Map<string, Promise<void>>();
  /** By repository, the refresh errors that could not be written to the store. */
  private readonly errors = new Map<string, string>();
  private running?: string;
  private last: Promise<void> = Promise.resolve();

  constructor(private readonly parts: RefresherParts) {
    const script = path.join(parts.options.assets, 'refresh-worker.js');
    this.pool = new Pool({ script, data: { store: parts.storeUri }, size: 1, lowPriority: true, idleMs: IDLE_MS });
  }

  isBusyWith = (name: string) => this.running === name || this.waiting.has(name);

  errorOf = (name: string) => this.errors.get(name);

  /** Resolves when a refresh that began after this call has ended, however it did. */
  request(name: string): Promise<void> {
    const queued = this.waiting.get(name) ?? (this.last = this.last.then(() => this.runRefresh(name)));
    this.waiting.set(name, queued);
    return queued;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.pool.close();
  }

  private async runRefresh(name: string): Promise<void> {
    this.waiting.delete(name);
    const source = this.parts.sourceOf(name);
    if (!source || this.closing.signal.aborted) return;
    this.running = name;
    const start = Date.now();
    let error: string | undefined;
    const outcome = await this.refresh(source).catch((fault: unknown) => {
      error = messageOf(fault);
      return 'failed' as const;
    });
    if (this.closing.signal.aborted) return;
    await this.record(name, error);
    // If the cleanup fails, the next refresh tries again.
    await this.dropUnused(name).catch((fault) => log('cleanup-failed', { repository: name, error: messageOf(fault) }));
    this.running = undefined;
    this.parts.onOutcome(outcome);
    log('refresh', { repository: name, outcome, ms: Date.now() - start, error });
  }

  private async refresh(source: Source): Promise<Outcome> {
    const { register, options, model } = this.parts;
    const { name } = source;
    const directory = path.join(this.parts.directory, hashOf(name).slice(0, 16));
    const { root, state, commit, origin } = await fetchSource(source, directory, this.closing.signal);
    const fingerprint = hashOf(JSON.stringify([state, origin, version, model, options.masking, options.encoding]));
    await register.load();
    const before = register.entryOf(name).edition;
    if (before?.fingerprint === fingerprint) return 'unchanged';

    const id = randomBytes(10).toString('hex');
    // The edition is listed as unused before it is written, so that it is cleaned up if the indexer is killed.
    await register.change(name, (entry) => ({ ...entry, unused: [...entry.unused, { id, since: Date.now() }] }));
    // A new repository is served as soon as its keywords are there.
    const firstIndexOptions = !before && { embedAtMost: MAX_CHUNKS_EMBEDDED_AT_FIRST, isQueryWaiting: true };
    const indexDirectory = path.join(directory, 'index');
    const written = await this.pool.run({
      id,
      model,
      options: { ...options, root, indexDirectory, ...firstIndexOptions },
    });
    if (written.files === 0 && before?.files)
      throw new Error('It has no files any more. Check that its folder is mounted, or take it off the server.');
    const lacksVectors = !before && model !== undefined && written.embedded < written.chunks;
    const about = { id, commit, origin, rootName: path.basename(root), indexedAt: new Date().toISOString() };
    await this.publish(name, { ...written, ...about, fingerprint: lacksVectors ? '' : fingerprint });
    if (lacksVectors) void this.request(name);
    return 'published';
  }

  private publish(name: string, edition: Edition): Promise<void> {
    return this.parts.register.change(name, ({ edition: replaced, unused }) => ({
      edition,
      unused: [
        ...unused.filter(({ id }) => id !== edition.id),
        ...(replaced ? [{ id: replaced.id, since: Date.now() }] : []),
      ],
    }));
  }

  private async record(name: string, error: string | undefined): Promise<void> {
    const { register } = this.parts;
    this.errors.delete(name);
    if (register.entryOf(name).error === error) return;
    await register
      .change(name, (entry) => ({ ...entry, error }))
      .catch((fault) => this.errors.set(name, error ?? messageOf(fault)));
  }

  private async dropUnused(name: string): Promise<void> {
    const { register, store } = this.parts;
    const due = register
      .entryOf(name)
      .unused.flatMap(({ id, since }) => (Date.now() - since > KEEP_UNUSED_MS ? id : []));
    if (due.length === 0) return;
    for (const id of due) await dropEdition(store, id);
    await register.change(name, (entry) => ({ ...entry, unused: entry.unused.filter(({ id }) => !due.includes(id)) }));
  }
}
