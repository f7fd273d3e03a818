// OCR takes seconds a page, so its text is saved beside the index, under a digest of the file and the languages.
import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod/mini';

const scanSchema = z.object({
  pages: z.array(z.object({ page: z.number(), text: z.string() })),
  /** Why a page could not be read. */
  failure: z.optional(z.string()),
});

export type ScanText = z.infer<typeof scanSchema>;

export const scanIdOf = (bytes: Buffer, languages: string) =>
  createHash('sha256').update(`${languages}\0`).update(bytes).digest('hex').slice(0, 32);

const fileNameOf = (id: string) => `scan-${id}.json`;

/** Undefined if it is missing or damaged. The file is then scanned again. */
export function loadScan(folder: string, id: string): Promise<ScanText | undefined> {
  return fs
    .readFile(path.join(folder, fileNameOf(id)), 'utf8')
    .then((json) => scanSchema.parse(JSON.parse(json)))
    .catch(() => undefined);
}

export async function saveScan(folder: string, id: string, scan: ScanText): Promise<void> {
  await fs.mkdir(folder, { recursive: true });
  await fs.writeFile(path.join(folder, fileNameOf(id)), JSON.stringify(scan));
}

/** Removes the text of files that were deleted, changed or excluded. */
export async function keepOnlyScans(folder: string, ids: string[]): Promise<void> {
  const kept = new Set(ids.map(fileNameOf));
  for (const name of await fs.readdir(folder).catch(() => [])) {
    if (name.startsWith('scan-') && !kept.has(name)) await fs.rm(path.join(folder, name), { force: true });
  }
}
