import path from 'node:path';
import type { Catalog } from '../store/catalog';
import { OUT_OF_MEMORY } from '../workers/memory';
import { JobFailure, Pool } from '../workers/pool';
import type { ScanText } from '../workspace/ocr/saved-scans';
import { tesseractProblem } from '../workspace/ocr/tesseract';
import type { ScanJob, ScanResult, ScanWorkerData } from './scan-worker';
import type { StatusBoard } from './status';

/** The limit is long because a TIFF is one job, however many pages it has. */
const TIMEOUT_MS = 600_000;
const IDLE_MS = 1000;

export interface ScanSettings extends ScanWorkerData {
  /** Where the recognised text is saved. */
  folder: string;
  lowPriority: boolean;
}

export interface ScanRun {
  signal: AbortSignal;
  /** The file's text has been saved, so the keyword pass can index it. */
  onScanned: (path: string) => void;
}

/** Runs OCR on the files that the keyword pass marked as waiting for it, a page at a time, on one worker. */
export class ScanSync {
  private readonly pool: Pool<ScanJob, ScanResult>;

  constructor(
    private readonly settings: ScanSettings,
    private readonly board: StatusBoard,
  ) {
    const script = path.join(settings.assets, 'scan-worker.js');
    const { lowPriority } = settings;
    this.pool = new Pool({ script, data: settings, size: 1, lowPriority, timeoutMs: TIMEOUT_MS, idleMs: IDLE_MS });
  }

  async run({ files }: Catalog, { signal, onScanned }: ScanRun): Promise<void> {
    const { folder, languages } = this.settings;
    const { keepOnlyScans, loadScan, saveScan } = await import('../workspace/ocr/saved-scans');
    const scans = files.flatMap(({ path, scan }) => (scan ? [{ path, id: scan.id, pages: scan.awaitedPages }] : []));
    const waiting = scans.flatMap(({ pages, ...file }) => (pages ? [{ ...file, pages }] : []));
    const ids = scans.map(({ id }) => id);
    // An empty catalog is one that is about to be built again.
    if (files.length > 0) await keepOnlyScans(folder, ids);
    const problem = waiting.length > 0 ? await tesseractProblem(languages) : undefined;
    this.board.setFault('tesseract', problem);
    if (problem) return;

    const total = waiting.reduce((sum, { pages }) => sum + pages.length, 0);
    let done = 0;
    const beforePage = () => this.board.progress('scans', done++, total);
    try {
      for (const file of waiting) {
        if (!(await loadScan(folder, file.id))) {
          const text = await this.scan(file, signal, beforePage);
          if (!text) continue;
          await saveScan(folder, file.id, text);
        }
        onScanned(file.path);
      }
    } finally {
      this.board.end('scans');
    }
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  /** Returns undefined if the file has changed since it was indexed. If a page fails, the others are still read. */
  private async scan(
    { path, id, pages }: { path: string; id: string; pages: number[] },
    signal: AbortSignal,
    beforePage: () => void,
  ): Promise<ScanText | undefined> {
    const text: ScanText = { pages: [] };
    for (const page of pages) {
      beforePage();
      const result = await this.pool.run({ path, id, page }, signal).catch((error: unknown) => {
        if (!(error instanceof JobFailure)) throw error;
        text.failure = error.message === OUT_OF_MEMORY ? 'too large: OCR ran out of memory' : error.message;
        if (pages.length > 1) this.board.notify(`OCR could not read all pages of ${path}: ${text.failure}.`);
        return [];
      });
      if (result === 'changed') return undefined;
      text.pages.push(...result);
    }
    return text;
  }
}
