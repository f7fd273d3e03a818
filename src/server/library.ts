import { setTimeout as pause } from 'node:timers/promises';
import type { RepositoryStatus } from '../engine/team/replies';
import type { Register } from '../store/team/register';
import { messageOf } from '../text/errors';
import { repositoriesOf } from './access';
import type { Source, Token } from './config';
import type { ConfigFile } from './config-file';
import { log } from './log';
import type { Refresher } from './refresher';
import { HttpError } from './http-error';
import { Scope } from './scope';
import type { EditionCache } from './edition-cache';

/** How often the register and the server's file are looked at. */
const POLL_INTERVAL_MS = 1000;
/**
 * For this long after startup, a request waits until all its repositories have a first index, instead of answering from
 * only some.
 */
const FIRST_INDEX_WAIT_MS = 30_000;
const NOT_READABLE = 'This token can read no repository of that name. GET /v1/status lists those that it can.';

/** The server's repositories: their states, their schedule, and what each token gets to see of them. */
export class Library {
  /** Why the register cannot be read. */
  private storeFault?: string;
  private wasComplete = false;
  private readonly startedAt = Date.now();
  private readonly scheduled = new Map<string, { source: string; time: number }>();
  private readonly closing = new AbortController();

  constructor(
    private readonly file: ConfigFile,
    private readonly register: Register,
    private readonly editionCache: EditionCache,
    /** None on a read-only server. */
    private readonly refresher?: Refresher,
  ) {}

  /** Follows the store and the schedule until `close`. */
  async run(): Promise<void> {
    for (; !this.closing.signal.aborted; await pause(POLL_INTERVAL_MS)) {
      this.refreshWhatIsDue();
      const fault = await this.register.load().catch(messageOf);
      if (fault && !this.storeFault) log('store-failed', { error: fault });
      this.storeFault = fault ?? undefined;
      const editions = this.file.current.repositories.flatMap(({ name }) => this.register.entryOf(name).edition ?? []);
      this.editionCache.keepOnly(new Set(editions.map(({ id }) => id)));
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.refresher?.close();
  }

  /**
   * True when the store answers, and each repository has been indexed or has failed. A repository that is added later
   * does not make it false again.
   */
  get isReady(): boolean {
    const { repositories } = this.file.current;
    this.wasComplete ||= repositories.every(({ name }) => !this.awaitsFirstIndex(name));
    return this.wasComplete && !this.storeFault;
  }

  /** Of the `wanted` names, those that the token cannot read are treated exactly like those that do not exist. */
  sourcesFor(token: Token, wanted?: string[]): Source[] {
    const open = repositoriesOf(token, this.file.current);
    const names = wanted && new Set(wanted);
    const sources = names ? open.filter(({ name }) => names.has(name)) : open;
    if (names && sources.length === 0) throw new HttpError(404, NOT_READABLE);
    return sources;
  }

  async scopeFor(token: Token, wanted?: string[]): Promise<Scope> {
    const names = this.sourcesFor(token, wanted).map(({ name }) => name);
    const isEarly = () => this.refresher && Date.now() - this.startedAt < FIRST_INDEX_WAIT_MS;
    while (isEarly() && names.some((name) => this.awaitsFirstIndex(name))) await pause(100);
    const repositories = names.flatMap((name) => {
      const { edition } = this.register.entryOf(name);
      return edition ? { name, prefix: `${name}/`, edition } : [];
    });
    const missing = names.length - repositories.length;
    if (missing > 0 && repositories.length === 0)
      throw new HttpError(503, 'Nothing has been indexed yet. GET /v1/status says how far the server is.', 5);
    const notices = [
      ...(missing > 0 ? [`No index exists yet for ${missing} of the ${names.length} repositories.`] : []),
      ...(names.length < new Set(wanted).size ? ['This token cannot read all the repositories that were named.'] : []),
    ];
    return new Scope(repositories, this.editionCache, this.file.current.limits.repositoriesPerSearch, notices);
  }

  statusOf(name: string): RepositoryStatus {
    const entry = this.register.entryOf(name);
    const { commit, origin, indexedAt, files = 0, chunks = 0, embedded = 0 } = entry.edition ?? {};
    const error = this.refresher?.errorOf(name) ?? entry.error;
    const isBusy = this.refresher?.isBusyWith(name);
    const settled = error ? 'failed' : entry.edition ? 'ready' : 'waiting';
    const state = isBusy && entry.edition ? 'refreshing' : settled;
    return { name, state, error, commit, origin, indexedAt, files, chunks, embedded };
  }

  /** Resolves when all the refreshes have ended. */
  refresh(sources: Source[]): Promise<unknown> {
    const { refresher } = this;
    if (!refresher) throw new HttpError(409, 'This server is read-only. Ask the one that indexes.');
    return Promise.all(sources.map(({ name }) => refresher.request(name)));
  }

  private awaitsFirstIndex = (name: string) => this.statusOf(name).state === 'waiting';

  private refreshWhatIsDue(): void {
    const { repositories, refreshMinutes } = this.file.current;
    for (const repository of repositories) {
      const [last, source] = [this.scheduled.get(repository.name), JSON.stringify(repository)];
      const isOld = refreshMinutes > 0 && Date.now() - (last?.time ?? 0) >= refreshMinutes * 60_000;
      if (last?.source === source && (!isOld || this.refresher?.isBusyWith(repository.name))) continue;
      this.scheduled.set(repository.name, { source, time: Date.now() });
      void this.refresher?.request(repository.name);
    }
  }
}
