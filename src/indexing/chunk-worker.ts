import fs from 'node:fs/promises';
import path from 'node:path';
import v8 from 'node:v8';
import { createChunker } from '../chunking/chunker';
import { RUNTIME } from '../chunking/syntax/parser';
import type { FileRows } from '../store/records';
import { isPagePath } from '../text/source-paths';
import { mask, type Masking } from '../text/mask';
import { withinMemory } from '../workers/memory';
import { endWithParent, serve } from '../workers/serve';
import { LIMITS } from '../workspace/limits';
import { needsExtraction, readDocument, type ReadOptions } from '../workspace/read';
import type { FileEntry, Reading } from '../workspace/workspace';
import { rowsOf, scanRows } from './file-rows';

export interface ChunkWorkerData {
  root: string;
  assets: string;
  options: ReadOptions;
  /** The folder of the saved pages. */
  sites?: string;
  /** Default `LIMITS.memoryBytes`. */
  memoryBytes?: number;
  /** Mask each file's secrets before it is chunked. */
  masking?: Masking;
}

/** A file to index, or the path of one to read only. */
export type ChunkJob = FileEntry | string;
export type ChunkResult = Reading | { outcome: 'chunked'; rows: FileRows };

// V8's optimiser would spend a fifth of a short pass on inlining that does not pay.
v8.setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');

function loadWasm(assets: string, name: string): Promise<Uint8Array> {
  // tree-sitter itself loads first, and is worth optimising. Optimising the lexers of some grammars takes gigabytes, so
  // it is turned off for them.
  if (name !== RUNTIME) v8.setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  return fs.readFile(path.join(assets, 'grammars', `${name}.wasm`));
}

async function readSavedPage(sites: string, file: string): Promise<Reading> {
  const page = await (await import('../workspace/pages')).readPage(sites, file);
  return page
    ? { outcome: 'read', document: { text: page.text } }
    : { outcome: 'skipped', reason: 'damaged: refresh its site' };
}

endWithParent();
void serve(({ root, assets, options, sites, masking, memoryBytes = LIMITS.memoryBytes }: ChunkWorkerData) => {
  const chunk = createChunker((name) => loadWasm(assets, name));
  const read = (file: string) => {
    if (sites && file.startsWith('docs:') && isPagePath(file)) return readSavedPage(sites, file);
    const work = () => readDocument(root, file, { ...options, assets });
    return needsExtraction(file) ? withinMemory(memoryBytes, work) : work();
  };
  return Promise.resolve(async (job: ChunkJob): Promise<ChunkResult> => {
    if (typeof job === 'string') return read(job);
    const reading = await read(job.path);
    if (reading.outcome !== 'read') return reading;
    const { document } = reading;
    const { scan } = document;
    if (scan && document.text === '') return { outcome: 'chunked', rows: scanRows(job, scan) };
    if (masking) document.text = mask(document.text, { ...masking, path: job.path }).text;
    const rows = rowsOf(job, document.text, await chunk({ path: job.path, ...document }));
    rows.record.scan = scan;
    return { outcome: 'chunked', rows };
  });
});
