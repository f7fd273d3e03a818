import fs from 'node:fs';
import path from 'node:path';
import { messageOf } from '../text/errors';
import { inGroups } from '../text/groups';
import { Pool } from '../workers/pool';
import type { ModelData, ModelJob } from './embed-worker';
import type { Embedder } from './embedder';

export interface LocalRuntime {
  assets: string;
  threads: number;
  lowPriority: boolean;
}

const TEXTS_PER_JOB = 16;
const PASS_IDLE_MS = 1500;
/** A loaded model takes over 100 MB, and the bundled one loads again in a quarter of a second. */
const QUERY_IDLE_MS = { bundled: 20_000, other: 300_000 };
/** With more than 1 MB for new objects, a model's outputs pile up and V8 collects its whole heap twice a second. */
const FLAGS = ['--max-semi-space-size=1'];
/** A model never goes online, and reading a company's certificates can double Node's start-up. */
const ENV = { NODE_EXTRA_CA_CERTS: undefined };

export const notAModel = (folder: string) =>
  `${folder} is no transformers.js model: it needs config.json, tokenizer.json and onnx/model.onnx`;

function modelPool(assets: string, data: ModelData, options?: { size: number; lowPriority: boolean; idleMs: number }) {
  const script = path.join(assets, 'embed-worker.js');
  const idleMs = QUERY_IDLE_MS[data.isBundled ? 'bundled' : 'other'];
  const pool = new Pool<ModelJob, Float32Array[]>({
    script,
    flags: FLAGS,
    env: ENV,
    data,
    size: 1,
    idleMs,
    ...options,
  });
  const run = (job: ModelJob, signal?: AbortSignal) =>
    pool.run(job, signal).catch((error: unknown) => {
      const where = `${process.platform}-${process.arch}`;
      throw new Error(`ONNX Runtime could not run the model in ${data.folder} on ${where}: ${messageOf(error)}`);
    });
  return { run, running: () => pool.running, close: () => pool.close() };
}

/** A transformers.js model on workers. Queries have a worker of their own, so they never wait for a pass. */
export function localEmbedder(
  model: Pick<Embedder, 'id' | 'input'> & Omit<ModelData, 'task'>,
  { assets, threads, lowPriority }: LocalRuntime,
): Embedder {
  const data: ModelData = {
    folder: model.folder,
    maxTokens: model.maxTokens,
    isBundled: model.isBundled,
    task: 'embed',
  };
  const forQueries = modelPool(assets, data);
  const bulk = modelPool(assets, data, { size: threads, lowPriority, idleMs: PASS_IDLE_MS });
  // A failure is ignored here, since the query will report it.
  const prepare = () => void forQueries.run({ texts: [] }).catch(() => undefined);
  return {
    id: model.id,
    input: model.input,
    async embedDocuments(texts, signal) {
      // The few chunks of a saved file are not worth loading another copy of the model.
      if (texts.length <= TEXTS_PER_JOB && !bulk.running()) return forQueries.run({ texts });
      const jobs = inGroups(texts, TEXTS_PER_JOB).map((texts) => bulk.run({ texts }, signal));
      return (await Promise.all(jobs)).flat();
    },
    async embedQuery(text) {
      const [vector] = await forQueries.run({ texts: [text] });
      return vector ?? new Float32Array();
    },
    prepare,
    async close() {
      await Promise.all([forQueries.close(), bulk.close()]);
    },
  };
}

export interface Reranker {
  /** One score per text; higher fits the query better. */
  score(query: string, texts: string[]): Promise<number[]>;
  close(): Promise<void>;
}

export function localReranker(folder: string, assets: string): Reranker {
  const pool = modelPool(assets, { folder: path.resolve(folder), task: 'rerank', maxTokens: 512 });
  return {
    async score(query, texts) {
      if (!fs.existsSync(path.join(folder, 'onnx'))) throw new Error(notAModel(folder));
      return (await pool.run({ query, texts })).map(([logit]) => logit ?? 0);
    },
    close: pool.close,
  };
}
