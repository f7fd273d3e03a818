import { messageOf } from '../text/errors';
import { isIndexError, startChild, type Child } from './child';
import type { IndexOptions, IndexStatus, LiveIndex } from './index';
import type { Method } from './protocol';
import { Renewal } from './renewal';

type ResultOf<Name extends Method> = Awaited<ReturnType<LiveIndex[Name]>>;

const MAX_CRASHES = 3;
const CRASH_WINDOW_MS = 5 * 60_000;

/**
 * The index in a child process. A child that dies is replaced, and its unanswered calls are made again. `variables` are
 * added to its environment, where LanceDB looks for the proxy to a team's store. `quietMs` is for `Renewal`.
 */
export function spawnIndex(
  options: IndexOptions,
  log: (line: string) => void,
  variables?: Record<string, string>,
  quietMs?: number,
): LiveIndex {
  const listeners = new Set<(status: IndexStatus) => void>();
  const wanted = { updated: false, paused: false, closed: false };
  let status: IndexStatus = { phase: 'starting', files: 0, chunks: 0, embedded: 0, writer: true, notices: [] };
  let crashTimes: number[] = [];
  let child = start();
  let replaced: Promise<unknown> | undefined;
  const renewal = new Renewal({ finished: () => child.call('finished', []), replace }, quietMs);

  function report(next: IndexStatus): void {
    status = next;
    renewal.noteStatus(status);
    for (const listener of listeners) listener(status);
  }

  const fail = (error: string) => report({ ...status, phase: 'failed', progress: undefined, error });

  function start(): Child {
    const onStatus = (next: IndexStatus) => {
      // To the user, an index that was ready stays so while another process takes it over.
      if (started === child && (next.phase !== 'starting' || status.phase !== 'ready')) report(next);
    };
    const started = startChild({ background: true, ...options }, log, onStatus, variables);
    started.opened.catch((error) => {
      if (!isIndexError(error)) return;
      fail(messageOf(error));
      void started.stop();
    });
    void started.ended.then((how) => started === child && !wanted.closed && status.phase !== 'failed' && restart(how));
    return started;
  }

  function restart(how: string): void {
    log(`The engine stopped (${how}).`);
    crashTimes = [...crashTimes.filter((time) => Date.now() - time < CRASH_WINDOW_MS), Date.now()];
    if (crashTimes.length >= MAX_CRASHES) {
      return fail(`The engine keeps stopping (${how}). Its log may say why. Restart it, or rebuild the index.`);
    }
    replace();
  }

  function replace(): void {
    if (wanted.closed) return;
    replaced = child.stop();
    child = start();
    const logFailure = (error: unknown) => log(messageOf(error));
    if (wanted.paused) call('setPaused', [true]).catch(logFailure);
    if (wanted.updated) call('update', [undefined]).catch(logFailure);
  }

  function call<Name extends Method>(method: Name, values: unknown[], signal?: AbortSignal): Promise<ResultOf<Name>> {
    return renewal.during(callAnyChild(method, values, signal));
  }

  async function callAnyChild<Name extends Method>(
    method: Name,
    values: unknown[],
    signal?: AbortSignal,
  ): Promise<ResultOf<Name>> {
    for (;;) {
      if (wanted.closed) throw new Error('The index is closed.');
      if (status.phase === 'failed') throw new Error(status.error);
      const asked = child;
      try {
        return (await asked.call(method, values, signal)) as ResultOf<Name>;
      } catch (error) {
        if (isIndexError(error) || signal?.aborted) throw error;
        await asked.stop();
      }
    }
  }

  return {
    search: (query, options, signal) => call('search', [query, options], signal),
    context: (query, budget, signal) => call('context', [query, budget], signal),
    similar: (passage, limit, signal) => call('similar', [passage, limit], signal),
    definitions: (name, signal) => call('definitions', [name], signal),
    definitionsIn: (path) => call('definitionsIn', [path]),
    completions: (typed, limit, signal) => call('completions', [typed, limit], signal),
    references: (name, signal) => call('references', [name], signal),
    meaning: (place, signal) => call('meaning', [place], signal),
    callers: (symbol, signal) => call('callers', [symbol], signal),
    callees: (symbol, signal) => call('callees', [symbol], signal),
    trace: (symbol, options, signal) => call('trace', [symbol, options], signal),
    comments: (path) => call('comments', [path]),
    judge: (claims, signal) => call('judge', [claims], signal),
    outline: (limit) => call('outline', [limit]),
    map: (part, signal) => call('map', [part], signal),
    files: () => call('files', []),
    allowed: (paths) => call('allowed', [paths]),
    read: (path, range) => call('read', [path, range]),
    finished: () => call('finished', []),
    publish: (uri) => call('publish', [uri]),
    details: () => call('details', []),
    status: () => (status.phase === 'failed' ? Promise.resolve(status) : call('status', [])),
    update(paths) {
      wanted.updated = true;
      return call('update', [paths]);
    },
    setPaused(paused) {
      wanted.paused = paused;
      return call('setPaused', [paused]);
    },
    async rebuild() {
      Object.assign(wanted, { updated: true, paused: false });
      if (status.phase === 'failed') {
        await child.ended;
        crashTimes = [];
        report({ ...status, phase: 'starting', error: undefined });
        child = start();
      }
      return call('rebuild', []);
    },
    onStatus(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async close() {
      wanted.closed = true;
      await Promise.all([child.stop(), replaced]);
    },
  };
}
