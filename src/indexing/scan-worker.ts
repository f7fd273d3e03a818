import { withinMemory } from '../workers/memory';
import { endWithParent, serve } from '../workers/serve';
import { LIMITS } from '../workspace/limits';
import { scanIdOf, type ScanText } from '../workspace/ocr/saved-scans';
import { scanPage } from '../workspace/ocr/scan-page';
import { stepsOf } from '../workspace/paths';
import { readBytes } from '../workspace/read';

export interface ScanWorkerData {
  root: string;
  assets: string;
  languages: string;
}

export interface ScanJob {
  path: string;
  /** The scan id of the content that the index read. */
  id: string;
  page: number;
}

export type ScanResult = ScanText['pages'] | 'changed';

/** A decoded page takes more room than its text: 35 MB for A4 in colour at 300 dots an inch, in several copies. */
const MEMORY_BYTES = 2 * LIMITS.memoryBytes;

function bytesIfThere(root: string, path: string): Buffer | undefined {
  try {
    return readBytes(root, stepsOf(path) ?? [], LIMITS.documentBytes);
  } catch {
    // The keyword pass reports a file that is gone or cannot be read.
    return undefined;
  }
}

endWithParent();
void serve(({ root, assets, languages }: ScanWorkerData) =>
  Promise.resolve(async ({ path, id, page }: ScanJob): Promise<ScanResult> => {
    const bytes = bytesIfThere(root, path);
    if (!bytes || scanIdOf(bytes, languages) !== id) return 'changed';
    return withinMemory(MEMORY_BYTES, () => scanPage({ path, bytes, page }, languages, assets));
  }),
);
