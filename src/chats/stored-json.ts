import fs from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import writeFileAtomic from 'write-file-atomic';
import * as z from 'zod/mini';
import { codeOf } from '../text/errors';

/** The lock of a process that has died is taken over after `stale` milliseconds. The retries last longer than that. */
const LOCK = {
  realpath: false,
  stale: 5000,
  retries: { retries: 200, minTimeout: 10, maxTimeout: 100, randomize: true },
};
const LONGEST_WAIT_MS = 1000;

/** A JSON file with a format version. A file that cannot be understood is reported, and never written over. */
export class StoredJson<Value extends object> {
  constructor(
    private readonly file: string,
    private readonly format: number,
    private readonly schema: z.ZodMiniType<Value>,
  ) {}

  async read(): Promise<Value | undefined> {
    let stored: unknown;
    try {
      stored = JSON.parse((await fs.readFile(this.file, 'utf8')).replace(/^\uFEFF/, ''));
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      if (!(error instanceof SyntaxError)) throw error;
    }
    const format = z.object({ format: z.number() }).safeParse(stored).data?.format;
    if (format !== undefined && format > this.format) {
      throw new Error(`${this.file} was saved by a newer Codecite, and is left as it is. Update Codecite to open it.`);
    }
    const { data } = this.schema.safeParse(stored);
    if (!data || format === undefined)
      throw new Error(`${this.file} is damaged, and is left as it is. Mend or delete it.`);
    return data;
  }

  /** Reads, changes and writes under a lock, so that no other window's change is lost. Undefined deletes the file. */
  async update<Next extends Value | undefined>(change: (value: Value | undefined) => Next): Promise<Next> {
    await fs.mkdir(path.dirname(this.file), { recursive: true });
    // Loaded late, as it patches `fs` and hooks the process's exit.
    const { lock } = await import('proper-lockfile');
    // By default a lost lock throws from a timer, which would end the process.
    const release = await lock(this.file, { ...LOCK, onCompromised: () => {} });
    try {
      const next = change(await this.read());
      if (next) await replaceFile(this.file, JSON.stringify({ format: this.format, ...next }));
      else await fs.rm(this.file, { force: true });
      return next;
    } finally {
      await release().catch(() => {});
    }
  }
}

/** Windows refuses to replace a file while another window or a virus scanner has it open. */
async function replaceFile(file: string, text: string, wait = 10): Promise<void> {
  try {
    await writeFileAtomic(file, text, { mode: 0o600 });
  } catch (error) {
    if (wait > LONGEST_WAIT_MS || !['EPERM', 'EBUSY'].includes(codeOf(error) ?? '')) throw error;
    await sleep(wait);
    await replaceFile(file, text, wait * 2);
  }
}

/** The names, without `.json`, of the files in a folder that need not exist. */
export async function storedNames(directory: string): Promise<string[]> {
  try {
    return (await fs.readdir(directory)).flatMap((name) => /^([\w-]+)\.json$/.exec(name)?.[1] ?? []);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}
