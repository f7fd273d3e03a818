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

export const SLICES = 20;
const TEXTS_A_SLICE = 20;
const DIGESTS_A_SLICE = 250;
const MODEL = path.join(ASSETS, 'model');

const transformers = () =>
  createRequire(import.meta.url)(path.join(ASSETS, 'vendor/huggingface-transformers.js')) as typeof Transformers;

export interface Baseline {
  /** Times one more part of the sample. */
  slice(): Promise<void>;
  /** Times the rest, and gives the milliseconds for all chunks. */
  end(): Promise<number>;
}

function sliced<Item>(
  all: number,
  items: Item[],
  time: (some: Item[]) => Promise<number>,
  close: () => Promise<unknown>,
): Baseline {
  const size = Math.ceil(items.length / SLICES);
  let [done, ms] = [0, 0];
  const slice = async () => {
    if (done < items.length) ms += await time(items.slice(done, (done += size)));
  };
  return {
    slice,
    async end() {
      while (done < items.length) await slice();
      await close();
      return (ms * all) / items.length;
    },
  };
}

/** The usual recipe: each chunk's whole text, one at a time, on all cores. Its chunking and storing count as free. */
export async function usualRecipe(catalog: Catalog): Promise<Baseline> {
  const chunks = await catalog.fetch(sample(catalog.chunks, SLICES * TEXTS_A_SLICE));
  const { pipeline, env } = transformers();
  env.allowRemoteModels = false;
  const session_options = { intraOpNumThreads: CORES };
  const embed = await pipeline('feature-extraction', MODEL, { dtype: 'q8', local_files_only: true, session_options });
  const time = (some: typeof chunks) =>
    timed(async () => {
      for (const { text } of some) await embed(text, { pooling: 'mean', normalize: true });
    });
  await time(chunks.slice(-TEXTS_A_SLICE));
  return sliced(catalog.chunks.length, chunks, time, () => embed.dispose());
}

/** ONNX Runtime alone, a session a core, on the tokens that the meaning pass embeds, made beforehand. */
export async function bareRuntime(catalog: Catalog): Promise<Baseline> {
  const distinct = [...new Map(catalog.chunks.map((chunk) => [chunk.key, chunk])).values()];
  const chunks = await catalog.fetch(sample(distinct, SLICES * DIGESTS_A_SLICE));
  const tokenizer = await transformers().AutoTokenizer.from_pretrained(MODEL, { local_files_only: true });
  const inputs = chunks.map((chunk) => tokenizer.encode(digestOf(embeddableOf(chunk.file, chunk))).slice(0, 256));
  const options = { workerData: path.join(MODEL, 'onnx/model_quantized.onnx'), execArgv: [] };
  const script = path.join(import.meta.dirname, 'bare-runtime.js');
  const workers = Array.from({ length: CORES }, () => new Worker(script, options));
  // The mean of the cores' own times, so that neither waiting for the slower one nor messages count.
  const time = async (some: number[][]) => {
    workers.forEach((worker, core) => worker.postMessage(some.filter((_, at) => at % CORES === core)));
    const replies = await Promise.all(workers.map((worker) => once(worker, 'message')));
    return replies.reduce((sum, [ms]) => sum + ms, 0) / CORES;
  };
  await time(inputs.slice(-DIGESTS_A_SLICE));
  return sliced(distinct.length, inputs, time, () => Promise.all(workers.map((worker) => worker.terminate())));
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
