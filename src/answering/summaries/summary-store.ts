import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import * as z from 'zod/mini';
import type { Summary } from './summary';

const span = { start: z.number(), end: z.number() };

/** A stored summary has paths and line numbers, but no source text. */
const summarySchema: z.ZodMiniType<Summary> = z.object({
  id: z.string(),
  fingerprint: z.string(),
  text: z.string(),
  model: z.string(),
  citations: z.array(
    z.object({
      ...span,
      source: z.number(),
      check: z.enum(['matched', 'unmatched', 'unchecked', 'invalid']),
      path: z.optional(z.string()),
      startLine: z.optional(z.number()),
      reason: z.optional(z.string()),
    }),
  ),
  unmatched: z.array(z.object({ ...span, name: z.string() })),
});

const hashOf = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 32);

/**
 * Stores the latest summary of each part of one workspace, one file each. A file that cannot be read counts as missing.
 */
export class SummaryStore {
  /** `workspace` names the folders that are open now. */
  constructor(
    private readonly parent: string,
    private readonly workspace: () => string,
  ) {}

  get(id: string): Promise<Summary | undefined> {
    return fs
      .readFile(this.fileOf(id), 'utf8')
      .then((json) => summarySchema.parse(JSON.parse(json)))
      .catch(() => undefined);
  }

  async set(summary: Summary): Promise<void> {
    await fs.mkdir(this.directory, { recursive: true });
    await writeFileAtomic(this.fileOf(summary.id), JSON.stringify(summarySchema.parse(summary)));
  }

  async isEmpty(): Promise<boolean> {
    return (await fs.readdir(this.directory).catch(() => [])).length === 0;
  }

  private get directory(): string {
    return path.join(this.parent, 'codecite-summaries', hashOf(this.workspace()));
  }

  private fileOf(id: string): string {
    return path.join(this.directory, `${hashOf(id)}.json`);
  }
}
