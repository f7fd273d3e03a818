import fs from 'node:fs/promises';
import path from 'node:path';
import v8 from 'node:v8';
import { createChunker } from '../chunking/chunker';
import type { FileRows } from '../store/records';
import { serve } from '../threads/serve';
import { readDocument } from '../workspace/read';
import type { FileEntry, Reading, WorkspaceOptions } from '../workspace/workspace';
import { rowsOf } from './file-rows';

export interface ChunkWorkerData {
  root: string;
  assets: string;
  options: WorkspaceOptions;
}

/** A file to index, or the path of one to read only. */
export type ChunkJob = FileEntry | string;
export type ChunkResult = Reading | { outcome: 'chunked'; rows: FileRows };

// V8's optimiser takes gigabytes over the lexers of some grammars, and the parse gets no faster for it.
v8.setFlagsFromString('--no-wasm-dynamic-tiering');
v8.setFlagsFromString('--no-wasm-tier-up');

void serve(({ root, assets, options }: ChunkWorkerData) => {
  const chunk = createChunker((name) => fs.readFile(path.join(assets, 'grammars', `${name}.wasm`)));
  return Promise.resolve(async (job: ChunkJob): Promise<ChunkResult> => {
    if (typeof job === 'string') return readDocument(root, job, options);
    const reading = await readDocument(root, job.path, options);
    if (reading.outcome !== 'read') return reading;
    const { document } = reading;
    return { outcome: 'chunked', rows: rowsOf(job, document.text, await chunk({ path: job.path, ...document })) };
  });
});
