// The indexer's process. It keeps an ordinary local index of each repository, and copies that to the store.
import fs from 'node:fs/promises';
import type { IndexOptions } from '../engine/index';
import { openIndex } from '../engine/open';
import { openStore } from '../store/store';
import { writeEdition } from '../store/team/editions';
import { openTeamStore } from '../store/team/team-store';
import { endWithParent, serve } from '../workers/serve';

export interface RefreshJob {
  id: string;
  options: IndexOptions & { indexDirectory: string };
  model?: string;
}

export type Written = Awaited<ReturnType<typeof writeEdition>>;

const CACHE_BYTES = 32 << 20;

async function bringUpToDate(options: IndexOptions): Promise<void> {
  const index = await openIndex({ ...options, maskStoredText: true, background: true });
  try {
    await index.update();
    await index.finished();
  } finally {
    await index.close();
  }
}

endWithParent();
void serve(({ store }: { store: string }) =>
  Promise.resolve(async ({ id, options, model }: RefreshJob): Promise<Written> => {
    await bringUpToDate(options);
    const local = await openStore(options.indexDirectory, await fs.realpath(options.root), () => undefined);
    return writeEdition(await openTeamStore(store, CACHE_BYTES), id, local, model);
  }),
);
