import path from 'node:path';
import type { Connection, Table } from '@lancedb/lancedb';
import { filesOfTable, undoIfCutShort } from './cut-short';
import { namesIn, removeTables } from './directory';
import { explainingFaults, StoreFault } from './fault';
import type { Lance } from './lance';
import type { LockName } from './lock';
import { Seal } from './seal';

export interface Database {
  lance: Lance;
  connection: Connection;
  directory: string;
}

type Create = (name: string) => Promise<Table>;

export type Guard = <Result>(work: () => Promise<Result>) => Promise<Result>;

/**
 * How many versions a table may have before it is compacted. Every commit leaves a version and small files behind. A
 * large table is allowed more, since it has room for them and costs more to compact.
 */
export const maxVersions = (rows: number) => Math.max(10, Math.min(rows / 100, 30), rows / 500);

/**
 * A table that other processes write too. Readers get a view of one version. A discarded table is never made again
 * under the same name, so no process can mistake its cached pages for the new table's.
 */
export class VersionedTable<View> {
  private readonly seal: Seal;
  private latest?: { id: string; view: Promise<View> };
  /** The version from which a write of this process has started. Readers who have it stay on it until the write ends. */
  private idBeforeWrite?: string;

  constructor(
    protected readonly database: Database,
    readonly family: string,
    /** The lock that a process holds while it writes this table. */
    readonly lock: LockName,
    private readonly load: (table: Table | undefined, guard: Guard) => Promise<View>,
  ) {
    this.seal = new Seal(database.directory, family);
  }

  readonly guard: Guard = async (work) => {
    try {
      return await work();
    } catch (error) {
      if (error instanceof StoreFault) throw error;
      this.latest = undefined;
      throw new StoreFault(this, this.database.directory, error);
    }
  };

  /** The newest version. It is the same object until somebody writes. */
  view(): Promise<View> {
    return this.guard(async () => {
      if (this.latest && this.latest.id === this.idBeforeWrite) return this.latest.view;
      const { name, id } = await this.current();
      if (this.latest?.id !== id)
        this.latest = { id, view: this.open(name).then((table) => this.load(table, this.guard)) };
      return this.latest.view;
    });
  }

  /** Throws if a file of the table is missing or has changed. */
  verify(): Promise<void> {
    return this.guard(() => this.seal.check());
  }

  /** Returns a text that identifies the versions on disk, even for a table that cannot be opened. */
  async state(): Promise<string> {
    return (await this.current()).id;
  }

  async discard(): Promise<void> {
    const { directory } = this.database;
    await explainingFaults(directory, () => removeTables(directory, (family) => family === this.family));
    this.latest = undefined;
  }

  /** Runs `work` on the newest version. Undefined for a table that does not exist. */
  inspect<Result>(work: (table: Table, versions: number) => Promise<Result>): Promise<Result | undefined> {
    return this.guard(async () => {
      const { name, versions } = await this.current();
      const table = name ? await this.database.connection.openTable(name) : undefined;
      return table && work(table, versions).finally(() => table.close());
    });
  }

  /** Changes the table. The caller holds its lock. */
  protected write(work: (table: Table) => Promise<unknown>, create?: Create): Promise<void> {
    return this.guard(async () => {
      const start = await this.current();
      const found = await this.open(start.name);
      if (!found && !create) return;
      if (!found) await this.discard();
      const name = found?.name ?? `${this.family}-${Date.now()}`;
      const folder = path.join(this.database.directory, `${name}.lance`);
      const before = await filesOfTable(folder);
      this.idBeforeWrite = start.id;
      try {
        let table = found;
        try {
          table ??= await create?.(name);
          if (table) await work(table);
        } finally {
          table?.close();
          await undoIfCutShort(folder, before);
        }
        await this.seal.renew(`${name}.lance`);
      } finally {
        this.idBeforeWrite = undefined;
      }
    });
  }

  /** Within a write: merges small files, adds new rows to the indexes and frees old versions. */
  protected async compact(table: Table): Promise<void> {
    await this.seal.lift();
    await table.optimize({ cleanupOlderThan: new Date(), deleteUnverified: true });
  }

  protected folderOf(table: Table, name: string): string {
    return path.join(this.database.directory, `${table.name}.lance`, name);
  }

  private async open(name: string | undefined): Promise<Table | undefined> {
    await this.seal.check();
    return name ? this.database.connection.openTable(name) : undefined;
  }

  /**
   * Finds the newest table on disk. A folder without a version counts as no table: it is still being created, or the
   * process that was creating it died.
   */
  private async current(): Promise<{ name?: string; id: string; versions: number }> {
    const { directory } = this.database;
    const folders = (await namesIn(directory)).filter((entry) => entry.startsWith(`${this.family}-`));
    const folder = folders.sort().at(-1);
    const files = folder ? await namesIn(path.join(directory, folder, '_versions')) : [];
    const versions = files.filter((file) => file.endsWith('.manifest'));
    if (!folder || versions.length === 0) return { id: '', versions: 0 };
    return { name: path.basename(folder, '.lance'), id: [folder, ...versions].join(' '), versions: versions.length };
  }
}
