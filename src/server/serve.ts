// The team server's composition root.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import { chooseEmbedder } from '../embedding/choose';
import type { IndexOptions } from '../engine/index';
import { vocabularyIn } from '../retrieval/query/vocabulary';
import { indexesFolder } from '../store/directory';
import { Register } from '../store/team/register';
import { openTeamStore } from '../store/team/team-store';
import { messageOf } from '../text/errors';
import { Access, urlOf } from './access';
import { createApp } from './app';
import { ConfigFile } from './config-file';
import { Library } from './library';
import { log } from './log';
import { Metrics } from './metrics';
import { Refresher } from './refresher';
import type { AssistantFor } from './routes/ask';
import { MEMORY_SHARES, EditionCache } from './edition-cache';
import { hashOf } from './tokens';

export interface ServeOptions {
  config: string;
  host: string;
  port: number;
  /** Never writes to the store, and needs no sources. */
  readOnly?: boolean;
  /** Its `indexDirectory` holds the clones, the local indexes and the cached answers. */
  indexing: Omit<IndexOptions, 'root'>;
  /** Its second argument is the folder for cached answers. */
  assistantFor?: AssistantFor;
}

const FINISH_WITHIN_MS = 10_000;

async function listen(server: Server, host: string, port: number): Promise<string> {
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new Error(`The server cannot listen (${messageOf(error)}). Choose another --port or --host.`);
  });
  return urlOf(host, (server.address() as AddressInfo).port);
}

/** Serves until the process is told to end. */
export async function serve({ config, host, port, readOnly, indexing, assistantFor }: ServeOptions): Promise<void> {
  const file = new ConfigFile(config);
  const access = new Access(file, host);
  const { store: storeUri, limits } = file.current;
  const bytes = limits.memoryMb * 2 ** 20;
  const store = await openTeamStore(storeUri, bytes * MEMORY_SHARES.lance);
  const register = new Register(store);
  await register.load();

  const { assets, masking, keywordsOnly, embedder: settings = { provider: 'bundled' } } = indexing;
  const runtime = { assets, masking, threads: 1, lowPriority: false };
  const embedder = keywordsOnly ? undefined : chooseEmbedder(settings, runtime);
  const directory = path.resolve(
    indexing.indexDirectory ?? path.join(path.dirname(indexesFolder()), 'servers', hashOf(storeUri).slice(0, 12)),
  );
  const metrics = new Metrics();
  const editionCache = new EditionCache(store, bytes, vocabularyIn(assets), embedder);
  const refresher = readOnly
    ? undefined
    : new Refresher({
        store,
        storeUri,
        register,
        directory,
        options: indexing,
        model: embedder?.id,
        sourceOf: (name) => file.current.repositories.find((repository) => repository.name === name),
        onOutcome: (outcome) => metrics.refreshes.inc({ outcome }),
      });
  const library = new Library(file, register, editionCache, refresher);
  const failed = () => file.current.repositories.filter(({ name }) => library.statusOf(name).error).length;
  metrics.gauge('failed_repositories', 'Repositories whose last refresh failed.', failed);
  metrics.gauge('open_repositories', 'Repositories that are held in memory.', () => editionCache.openEditions);
  metrics.gauge('config_ignored', "1 while the server's file cannot be understood.", () => Number(!!file.fault));

  const app = createApp({
    file,
    access,
    library,
    metrics,
    assistantFor: assistantFor && ((index, key) => assistantFor(index, path.join(directory, 'answers', key))),
  });
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer((request, response) => void listener(request, response));
  const stopSignal = Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
  log('listening', { url: await listen(server, host, port) });
  void library.run();

  await stopSignal;
  await Promise.race([Promise.all([once(server.close(), 'close'), library.close()]), pause(FINISH_WITHIN_MS)]);
  await embedder?.close();
}
