import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import envPaths from 'env-paths';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { codeOf } from '../text/errors';

/** Raise it when the tables, the terms or the chunks change: older indexes are then built again. */
export const INDEX_FORMAT = 1;

const MANIFEST = 'codecite-index.json';

const manifestSchema = z.object({
  format: z.number(),
  root: z.string(),
  /** The editor's last settings, which the CLI follows so that the two do not undo each other's work. */
  workspace: z.object({ exclude: z.array(z.string()).optional(), encoding: z.string().optional() }).catch({}),
  /** The most chunks that the folder has held lately. */
  peak: z.object({ chunks: z.number(), time: z.number() }).optional().catch(undefined),
});

export type Manifest = z.infer<typeof manifestSchema>;

export function indexesFolder(): string {
  return path.join(process.env.CODECITE_CACHE_DIR || envPaths('codecite', { suffix: '' }).cache, 'indexes');
}

/** `root` is a real path, so that every way of spelling a folder leads to one index. */
export function defaultIndexDirectory(root: string): string {
  const hash = createHash('sha256').update(root).digest('hex').slice(0, 12);
  return path.join(indexesFolder(), `${path.basename(root).replace(/\W+/g, '_').slice(0, 40)}-${hash}`);
}

/** Undefined when there is none, or none that can be understood. Of a newer format, only the number is certain. */
export async function readManifest(directory: string): Promise<Manifest | undefined> {
  try {
    const stored = JSON.parse(await fs.readFile(path.join(directory, MANIFEST), 'utf8')) as object;
    return manifestSchema.safeParse({ root: '', ...stored }).data;
  } catch (error) {
    if (error instanceof SyntaxError || codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export async function writeManifest(directory: string, manifest: Manifest): Promise<void> {
  await fs.mkdir(directory, { recursive: true });
  await writeFileAtomic(path.join(directory, MANIFEST), JSON.stringify(manifest, null, 2), { fsync: false });
}

export async function bytesOnDisk(directory: string): Promise<number> {
  const entries = await fs.readdir(directory, { withFileTypes: true }).catch(() => []);
  const sizes = entries.map(async (entry) => {
    const file = path.join(directory, entry.name);
    return entry.isDirectory() ? bytesOnDisk(file) : ((await fs.stat(file).catch(() => undefined))?.size ?? 0);
  });
  return (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
}
