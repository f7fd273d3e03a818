import fs from 'node:fs/promises';
import path from 'node:path';
import type { Connection, Table } from '@lancedb/lancedb';
import { messageOf } from '../text/errors';
import type { Lance } from './lance';
import type { LockName } from './lock';

const PASSING =
  /no space|quota|too many open|denied|not permitted|read-only|file too large|conflict|memory|exhausted|busy|another process|ENOSPC|EMFILE|EFBIG/i;

/** LanceDB failed. Unless the cause lies outside the files, a fault that repeats means that the table is damaged. */
export class StoreFault extends Error {
  readonly passing: boolean;

  constructor(
    readonly table: Pick<VersionedTable<unknown>, 'lock' | 'state' | 'discard'>,
    cause: unknown,
  ) {
    super(messageOf(cause), { cause });
    this.passing = PASSING.test(this.message);
  }
}

export interface Database {
  lance: Lance;
  connection: Connection;
  directory: string;
}

type Create = (name: string) => Promise<Table>;

export type Guard = <Result>(work: () => Promise<Result>) => Promise<Result>;

/**
 * A table that other processes write too. Readers get a view of one version. A discarded table is never made again
 * under the same name, so no process can mistake its cached pages for the new table's.
 */
export class VersionedTable<View> {
  private probe?: { name: string; table: Table };
  private latest?: { id: string; view: Promise<View> };
  private writing = false;

  constructor(
    protected readonly database: Database,
    readonly family: string,
    /** What a process holds while it writes. */
    readonly lock: LockName,
    private readonly load: (table: Table | undefined, guard: Guard) => Promise<View>,
  ) {}

  readonly guard: Guard = async (work) => {
    try {
      return await work();
    } catch (error) {
      throw error instanceof StoreFault ? error : new StoreFault(this, error);
    }
  };

  /** The newest version. It is the same object until somebody writes. */
  view(): Promise<View> {
    return this.guard(async () => {
      // A write may take several commits, and what stands between them is not worth seeing.
      if (this.writing && this.latest) return this.latest.view;
      const name = (await this.generations()).at(-1);
      const id = name ? `${name} ${await this.versionOf(name)}` : '';
      if (this.latest?.id !== id) {
        const opened = name ? this.database.connection.openTable(name) : Promise.resolve(undefined);
        this.latest = { id, view: opened.then((table) => this.load(table, this.guard)) };
      }
      return this.latest.view;
    });
  }

  /** Runs `work` on the newest version. Without `create`, a table that does not exist gives undefined. */
  protected use<Result>(work: (table: Table) => Promise<Result>, create?: Create): Promise<Result | undefined> {
    return this.guard(async () => {
      const name = (await this.generations()).at(-1);
      const table = await (name ? this.database.connection.openTable(name) : create?.(`${this.family}-${Date.now()}`));
      try {
        return table && (await work(table));
      } finally {
        table?.close();
      }
    });
  }

  /** Keeps this process's readers on their version while `work` makes several commits. */
  protected async unseen(work: () => Promise<unknown>): Promise<void> {
    this.writing = true;
    await work().finally(() => (this.writing = false));
  }

  /** Drops what is cached and names the versions on disk, even of a table that cannot be opened. */
  async state(): Promise<string> {
    this.probe = this.latest = undefined;
    const name = (await this.generations()).at(-1) ?? '';
    const versions = await fs.readdir(path.join(this.database.directory, `${name}.lance`, '_versions')).catch(() => []);
    return [name, ...versions].join(' ');
  }

  async discard(): Promise<void> {
    this.probe = this.latest = undefined;
    for (const name of await this.generations()) {
      await fs.rm(path.join(this.database.directory, `${name}.lance`), { recursive: true, force: true, maxRetries: 5 });
    }
  }

  private async generations(): Promise<string[]> {
    const entries = await fs.readdir(this.database.directory).catch(() => []);
    const pattern = new RegExp(String.raw`^(${this.family}-\d+)\.lance$`);
    return entries.flatMap((entry) => pattern.exec(entry)?.[1] ?? []).sort();
  }

  private async versionOf(name: string): Promise<number> {
    if (this.probe?.name !== name) this.probe = { name, table: await this.database.connection.openTable(name) };
    const { table } = this.probe;
    await table.checkoutLatest();
    return table.version();
  }
}

/** Merges small writes, brings the indexes up to date and frees old versions. The caller holds the table's lock. */
export async function compact(table: Table): Promise<void> {
  await table.optimize({ cleanupOlderThan: new Date(), deleteUnverified: true });
}
