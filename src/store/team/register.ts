import type { Table } from '@lancedb/lancedb';
import { Field, Schema, Utf8 } from 'apache-arrow';
import * as z from 'zod/mini';
import { tableOf, textColumn, textsIn } from '../columns';
import { withTimeout, tableIfThere } from '../shared-vectors';
import { tableNamed, type TeamStore } from './team-store';

const editionSchema = z.object({
  /** Names its tables. */
  id: z.string(),
  /** Differs whenever indexing again could give another result. */
  fingerprint: z.string(),
  commit: z.optional(z.string()),
  /** The repository's git address, by which a client knows its own checkout. */
  origin: z.optional(z.string()),
  /** The name of its folder, by which its own code may import it. */
  rootName: z.string(),
  /** The embedder's id. None without vectors. */
  model: z.optional(z.string()),
  languages: z.array(z.string()),
  files: z.number(),
  chunks: z.number(),
  embedded: z.number(),
  indexedAt: z.string(),
});

const entrySchema = z.object({
  edition: z.optional(editionSchema),
  /** Why the last refresh failed. */
  error: z.optional(z.string()),
  /** Editions that were replaced or never finished, each with the time at which it went out of use. */
  unused: z.array(z.object({ id: z.string(), since: z.number() })),
});

/** One finished index of a repository. Its tables never change. */
export type Edition = z.infer<typeof editionSchema>;
export type Entry = z.infer<typeof entrySchema>;

const NAME = tableNamed('repositories');
const SCHEMA = new Schema([new Field('name', new Utf8()), new Field('entry', new Utf8())]);
const READ_WITHIN_MS = 20_000;
const COMPACT_EVERY_VERSIONS = 30;
const KEEP_VERSIONS_MS = 10 * 60_000;

/** The table that names the current edition of each repository. One commit to it makes a whole refresh visible. */
export class Register {
  private table?: Table;
  private version?: number;
  private entries = new Map<string, Entry>();
  private lastStep: Promise<unknown> = Promise.resolve();

  constructor(private readonly store: TeamStore) {}

  /** As of the last `load` or `change`. */
  entryOf(name: string): Entry {
    return this.entries.get(name) ?? { unused: [] };
  }

  load(): Promise<void> {
    return this.inTurn(() => this.read());
  }

  /** Only the repository's one indexer calls this. LanceDB reconciles the commits of different indexers. */
  change(name: string, changed: (entry: Entry) => Entry): Promise<void> {
    return this.inTurn(async () => {
      await this.read();
      const table = (this.table ??= await this.store.connection.createEmptyTable(NAME, SCHEMA, { existOk: true }));
      const row = tableOf(SCHEMA, [textColumn([name]), textColumn([JSON.stringify(changed(this.entryOf(name)))])]);
      const { version } = await table.mergeInsert('name').whenMatchedUpdateAll().whenNotMatchedInsertAll().execute(row);
      // A compaction that fails is made up for by the next.
      if (version % COMPACT_EVERY_VERSIONS === 0)
        await table.optimize({ cleanupOlderThan: new Date(Date.now() - KEEP_VERSIONS_MS) }).catch(() => undefined);
      await this.read();
    });
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    const done = this.lastStep.then(() => this.store.guard(step));
    this.lastStep = done.catch(() => undefined);
    return done;
  }

  private async read(): Promise<void> {
    const inTime = <Result>(work: Promise<Result>) => withTimeout(work, READ_WITHIN_MS);
    const table = (this.table ??= await inTime(tableIfThere(this.store.connection, NAME)));
    if (!table) return;
    await inTime(table.checkoutLatest());
    const version = await table.version();
    if (version === this.version) return;
    const rows = await inTime(table.query().toArrow());
    const [nameAt, entryAt] = [textsIn(rows, 'name'), textsIn(rows, 'entry')];
    const entryIn = (row: number) => [nameAt(row), entrySchema.parse(JSON.parse(entryAt(row)))] as const;
    this.entries = new Map(Array.from({ length: rows.numRows }, (_, row) => entryIn(row)));
    this.version = version;
  }
}
