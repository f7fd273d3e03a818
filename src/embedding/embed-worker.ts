import fs from 'node:fs';
import path from 'node:path';
import type { InferenceSession } from 'onnxruntime-node';
import { serve } from '../workers/serve';
import { unitVector } from './embedder';
import { wordByWord } from './word-tokens';

export interface ModelData {
  folder: string;
  task: 'embed' | 'rerank';
  maxTokens: number;
  isBundled?: boolean;
}

/** To rerank, each text is scored against `query`, and its result holds that one number. */
export interface ModelJob {
  texts: string[];
  query?: string;
}

type Outputs = Partial<Record<string, { dims: readonly number[]; data: unknown }>>;

/** sentence-transformers states a model's pooling in this file. Without it, the mean is the usual choice. */
function poolsFirstToken(folder: string): boolean {
  const file = path.join(folder, '1_Pooling', 'config.json');
  return fs.existsSync(file) && /"pooling_mode_cls_token":\s*true/.test(fs.readFileSync(file, 'utf8'));
}

function pooled(states: NonNullable<Outputs[string]>, firstTokenOnly: boolean): Float32Array {
  const width = states.dims.at(-1) ?? 0;
  const data = states.data as Float32Array;
  const end = firstTokenOnly ? width : data.length;
  const sums = new Float32Array(width);
  for (let column = 0; column < width; column++) {
    let sum = 0;
    for (let at = column; at < end; at += width) sum += data[at] ?? 0;
    sums[column] = sum;
  }
  return unitVector(sums);
}

// ONNX Runtime reports its use to Microsoft unless this is set when it loads.
process.env.ORT_DISABLE_TELEMETRY = '1';

/** One single-threaded model per core is faster than one model that uses all cores. */
const SESSION_OPTIONS = { intraOpNumThreads: 1, interOpNumThreads: 1 };

/** Tokenizes a text now, and returns the model's call. */
type Model = (text: string, query?: string) => () => Promise<Outputs>;

async function loadWithTransformers({ folder, task, maxTokens }: ModelData): Promise<Model> {
  const { AutoModel, AutoModelForSequenceClassification, AutoTokenizer, BertTokenizer, env } =
    await import('@huggingface/transformers');
  const { plainBert } = await import('./plain-bert');
  env.allowRemoteModels = false;
  env.useFSCache = false;
  const tokenizer = await AutoTokenizer.from_pretrained(folder, { local_files_only: true });
  const model = await (task === 'embed' ? AutoModel : AutoModelForSequenceClassification).from_pretrained(folder, {
    local_files_only: true,
    dtype: fs.existsSync(path.join(folder, 'onnx', 'model_quantized.onnx')) ? 'q8' : 'fp32',
    session_options: SESSION_OPTIONS,
  });
  const limit = { truncation: true, max_length: Math.min(maxTokens, Number(tokenizer.model_max_length)) };
  const idsOf = tokenizer instanceof BertTokenizer && wordByWord(tokenizer, limit.max_length);
  const direct = idsOf && plainBert((model.sessions as { model: InferenceSession }).model, limit.max_length);

  return (text, query) => {
    if (query === undefined && idsOf && direct) {
      const ids = idsOf(text);
      return () => direct(ids);
    }
    const input = query === undefined ? tokenizer(text, limit) : tokenizer(query, { ...limit, text_pair: text });
    return () => model(input) as Promise<Outputs>;
  };
}

void serve(async (data: ModelData) => {
  const { folder, task, maxTokens } = data;
  // The runtime is imported here, so that one that cannot load is reported like any other failure to start.
  const prepared: Model = data.isBundled
    ? await (await import('./bundled-model')).loadBundledModel(folder, maxTokens, SESSION_OPTIONS)
    : await loadWithTransformers(data);
  const firstTokenOnly = poolsFirstToken(folder);

  return async ({ texts, query }: ModelJob) => {
    const results: Float32Array[] = [];
    // There is one text per call: padded batches are no faster, and they make a vector depend on its neighbours. All
    // are tokenized first, since each call drives the vocabulary out of the processor's cache.
    for (const run of texts.map((text) => prepared(text, query))) {
      const output = await run();
      const tensor = task === 'rerank' ? output.logits : (output.sentence_embedding ?? output.last_hidden_state);
      if (!tensor) throw new Error(`the model's outputs (${Object.keys(output).join(', ')}) are not of that kind`);
      results.push(task === 'rerank' ? (tensor.data as Float32Array).slice(-1) : pooled(tensor, firstTokenOnly));
    }
    return results;
  };
});
