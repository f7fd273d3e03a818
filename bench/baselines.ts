// What the product is compared with. Each is timed on a random sample of the product's own chunks, and scaled.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type * as Transformers from '@huggingface/transformers';
import { digestOf } from '../src/embedding/digest';
import { embeddableOf } from '../src/indexing/file-rows';
import type { Catalog } from '../src/store/catalog';
import { ASSETS } from './corpus';
import { CORES } from './engine';
import { sample, timed } from './statistics';

// As in the product's worker.
process.env.ORT_DISABLE_TELEMETRY = '1';

const TEXT_SAMPLE = 300;
const DIGEST_SAMPLE = 5000;
const MODEL = path.join(ASSETS, 'model');

const transformers = () =>
  createRequire(import.meta.url)(path.join(ASSETS, 'vendor/huggingface-transformers.js')) as typeof Transformers;

/** The usual recipe: each chunk's whole text, one at a time, on all cores. Its chunking and storing count as free. */
export async function usualRecipeMs(catalog: Catalog): Promise<number> {
  const chunks = await catalog.fetch(sample(catalog.chunks, TEXT_SAMPLE));
  const { pipeline, env } = transformers();
  env.allowRemoteModels = false;
  const session_options = { intraOpNumThreads: CORES };
  const embed = await pipeline('feature-extraction', MODEL, { dtype: 'q8', local_files_only: true, session_options });
  const ms = await timed(async () => {
    for (const { text } of chunks) await embed(text, { pooling: 'mean', normalize: true });
  });
  await embed.dispose();
  return (ms * catalog.chunks.length) / chunks.length;
}

/** ONNX Runtime alone, a session a core, on the tokens that the meaning pass embeds, made beforehand. */
export async function bareRuntimeMs(catalog: Catalog): Promise<number> {
  const distinct = [...new Map(catalog.chunks.map((chunk) => [chunk.key, chunk])).values()];
  const chunks = await catalog.fetch(sample(distinct, DIGEST_SAMPLE));
  const tokenizer = await transformers().AutoTokenizer.from_pretrained(MODEL, { local_files_only: true });
  const inputs = chunks.map((chunk) => tokenizer.encode(digestOf(embeddableOf(chunk.file, chunk))).slice(0, 256));
  const workers = Array.from({ length: CORES }, (_, core) => {
    const workerData = {
      model: path.join(MODEL, 'onnx/model_quantized.onnx'),
      inputs: inputs.filter((_, at) => at % CORES === core),
    };
    return new Worker(path.join(import.meta.dirname, 'bare-runtime.js'), { workerData, execArgv: [] });
  });
  const replies = () => Promise.all(workers.map((worker) => once(worker, 'message')));
  await replies();
  for (const worker of workers) worker.postMessage('start');
  const ms = await timed(replies);
  await Promise.all(workers.map((worker) => worker.terminate()));
  return (ms * distinct.length) / chunks.length;
}

/** For any of each query's words, listing the files only. Empty where ripgrep is not installed. */
export function ripgrepTimes(root: string, queries: string[]): number[] {
  return queries.flatMap((query) => {
    const words = query.split(' ').flatMap((word) => ['-e', word]);
    const start = performance.now();
    const { error } = spawnSync('rg', ['-ilFw', ...words, root], { maxBuffer: Infinity });
    return error ? [] : performance.now() - start;
  });
}
