// A team server's store: a folder or a bucket, reached only through LanceDB's API.
import type { Connection } from '@lancedb/lancedb';
import { withoutCredentials } from '../../text/credentials';
import { loadLance, type Lance } from '../lance';
import { INDEX_FORMAT } from '../manifest';
import { refusalOf } from '../shared-vectors';
import type { Guard } from '../versioned-table';

export interface TeamStore {
  lance: Lance;
  connection: Connection;
  /** Turns LanceDB's errors into a `StoreUnavailable`. */
  guard: Guard;
}

/** Its message may name the store and its tables, so it is for the administrator. */
export class StoreUnavailable extends Error {}

/** Tables of two formats never share a name. */
export const tableNamed = (name: string) => `codecite${INDEX_FORMAT}_${name}`;

/** `cacheBytes` is for LanceDB's cache of indexes and metadata, which all tables share. */
export async function openTeamStore(uri: string, cacheBytes: number): Promise<TeamStore> {
  const lance = await loadLance();
  const guard: Guard = (work) =>
    work().catch((cause: unknown) => {
      if (cause instanceof StoreUnavailable) throw cause;
      const message = `The store at ${uri} failed: ${refusalOf(cause)}. Check its address and the credentials.`;
      throw new StoreUnavailable(withoutCredentials(message, uri), { cause });
    });
  const quarter = BigInt(Math.ceil(cacheBytes / 4));
  const session = new lance.Session(3n * quarter, quarter);
  return { lance, guard, connection: await guard(() => lance.connect(uri, { session })) };
}
