import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import * as z from 'zod/mini';
import type { Passage } from '../../text/passage';
import type { CurrentFiles } from '../gather/current-files';

/** The version of the cache. Entries of version 1 may hold a reply that its server had broken off. */
const FORMAT = 2;
const MAX_ENTRIES = 300;

const entrySchema = z.object({
  text: z.string(),
  reasoning: z.string(),
  steps: z.array(z.string()),
  sources: z.array(z.object({ path: z.string(), startLine: z.number(), endLine: z.number(), hash: z.string() })),
});

export interface WrittenAnswer {
  text: string;
  reasoning: string;
  steps: string[];
  sources: Passage[];
}

const hashOf = (value: unknown) => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/**
 * Caches whole answers on disk, one file each, without the text of their sources. A read or write error counts as a
 * cache miss.
 */
export class AnswerCache {
  private readonly directory: string;

  constructor(parent: string) {
    this.directory = path.join(parent, 'codecite-answers');
  }

  /** `known` are the passages in the key. Any others, as deep mode finds them, are read again and must be unchanged. */
  async get(key: unknown, known: Passage[], files: CurrentFiles): Promise<WrittenAnswer | undefined> {
    const entry = await fs
      .readFile(this.fileOf(key), 'utf8')
      .then((json) => entrySchema.parse(JSON.parse(json)))
      .catch(() => undefined);
    if (!entry) return undefined;
    const sources: Passage[] = [];
    for (const { path, startLine, endLine, hash } of entry.sources) {
      const source =
        known.find(
          (passage) => passage.path === path && passage.startLine === startLine && hashOf(passage.text) === hash,
        ) ?? (await files.read(path, { startLine, endLine }));
      if (!source || hashOf(source.text) !== hash) return undefined;
      sources.push(source);
    }
    return { ...entry, sources };
  }

  async set(key: unknown, { text, reasoning, steps, sources }: WrittenAnswer): Promise<void> {
    const places = sources.map(({ path, startLine, endLine, text }) => ({
      path,
      startLine,
      endLine,
      hash: hashOf(text),
    }));
    try {
      await fs.mkdir(this.directory, { recursive: true });
      const json = JSON.stringify({ text, reasoning, steps, sources: places } satisfies z.infer<typeof entrySchema>);
      await writeFileAtomic(this.fileOf(key), json, { fsync: false, mode: 0o600 });
      await this.dropOldest();
    } catch {
      // The answer is already on its way to the user.
    }
  }

  private fileOf(key: unknown): string {
    return path.join(this.directory, `${hashOf([FORMAT, key])}.json`);
  }

  private async dropOldest(): Promise<void> {
    const files = (await fs.readdir(this.directory)).map((name) => path.join(this.directory, name));
    if (files.length <= MAX_ENTRIES) return;
    const dated = await Promise.all(files.map(async (file) => ({ file, time: (await fs.stat(file)).mtimeMs })));
    const oldest = dated.sort((a, b) => b.time - a.time).slice(MAX_ENTRIES * 0.8);
    await Promise.all(oldest.map(({ file }) => fs.rm(file, { force: true })));
  }
}
