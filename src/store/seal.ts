import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { codeOf } from '../text/errors';

/** By path inside the index folder: the file's checksum, and its size and change time when that was taken. */
type Entries = Map<string, { sum: string; stamp: string }>;

/** The files that hold a table's content. LanceDB never changes one after writing it. */
const CONTENT = /^(data|_indices|_deletions|_versions)\/.*\.(lance|idx|arrow|bin|manifest)$/;

async function checksumOf(file: string): Promise<string> {
  const hash = createHash('sha1');
  for await (const block of createReadStream(file, { highWaterMark: 1 << 20 })) hash.update(block as Buffer);
  return hash.digest('base64');
}

async function stampOf(file: string): Promise<string> {
  const { size, ctimeMs } = await fs.stat(file);
  return `${size} ${ctimeMs}`;
}

/**
 * Checksums of a table's files. LanceDB keeps none: it returns garbled text as it finds it, and misses a damaged file
 * until a query needs it. A file is read again only when its stamp has changed, or after a restart of the machine,
 * since a power cut can spoil a file and leave its stamp.
 */
export class Seal {
  private readonly file: string;
  /** The checksums that this process has computed itself. */
  private readonly known: Entries = new Map();

  constructor(
    private readonly directory: string,
    family: string,
  ) {
    this.file = path.join(directory, `${family}.seal`);
  }

  /** Throws if a sealed file is missing or has changed. */
  async check(): Promise<void> {
    const entries = await this.read();
    const sealedAt = (await fs.stat(this.file).catch(() => undefined))?.mtimeMs ?? Infinity;
    const restarted = sealedAt < Date.now() - os.uptime() * 1000;
    const checks = [...entries].map(async ([name, sealed]) => {
      if ((await this.entryOf(name, restarted ? undefined : sealed)).sum !== sealed.sum) {
        throw new Error(`${name} has changed since it was written`);
      }
    });
    await Promise.all(checks);
    // If the seal cannot be touched, as in a read-only folder, the files are only read again next time.
    if (restarted) await fs.utimes(this.file, new Date(), new Date()).catch(() => undefined);
  }

  /** Seals the table as it is now. The caller holds its lock, and checked the seal before it wrote. */
  async renew(table: string): Promise<void> {
    const before = await this.read();
    const found = await fs.readdir(path.join(this.directory, table), { recursive: true });
    const entries: Entries = new Map();
    for (const inside of found.map((name) => name.replaceAll(path.sep, '/'))) {
      const name = `${table}/${inside}`;
      if (CONTENT.test(inside)) entries.set(name, before.get(name) ?? (await this.entryOf(name)));
    }
    for (const name of this.known.keys()) if (!entries.has(name)) this.known.delete(name);
    await writeFileAtomic(this.file, JSON.stringify([...entries]), { fsync: false });
  }

  /** Removes the seal. Call it before deleting files on purpose, so that they do not count as damage. */
  async lift(): Promise<void> {
    await fs.rm(this.file, { force: true });
  }

  private async entryOf(name: string, sealed?: { sum: string; stamp: string }) {
    const file = path.join(this.directory, name);
    const stamp = await stampOf(file);
    const entry = [sealed, this.known.get(name)].find((entry) => entry?.stamp === stamp);
    if (entry) return entry;
    const fresh = { sum: await checksumOf(file), stamp };
    this.known.set(name, fresh);
    return fresh;
  }

  /** A seal that is missing or garbled counts as empty, and the next write makes a new one. */
  private async read(): Promise<Entries> {
    const stored = await fs.readFile(this.file, 'utf8').catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') return '[]';
      throw error;
    });
    try {
      return new Map(JSON.parse(stored) as Entries);
    } catch {
      return new Map();
    }
  }
}
