import fs from 'node:fs';
import path from 'node:path';
import { Tokenizer } from '@huggingface/tokenizers';
import { InferenceSession } from 'onnxruntime-node';
import { plainBert } from './plain-bert';
import { wordByWord } from './word-tokens';

/**
 * Loads the bundled model without transformers.js, in half the time. Returns a function that tokenizes a text and gives
 * back the model call, which yields the token states.
 */
export async function loadBundledModel(folder: string, maxTokens: number, options: InferenceSession.SessionOptions) {
  const jsonOf = (name: string) => JSON.parse(fs.readFileSync(path.join(folder, name), 'utf8')) as object;
  const tokenizer = new Tokenizer(jsonOf('tokenizer.json'), jsonOf('tokenizer_config.json'));
  const idsOf = wordByWord({ encode: (text, settings) => tokenizer.encode(text, settings).ids }, maxTokens);
  const run = plainBert(
    await InferenceSession.create(path.join(folder, 'onnx', 'model_quantized.onnx'), options),
    maxTokens,
  );
  if (!run) throw new Error('it is not the bundled model');
  return (text: string) => {
    const ids = idsOf(text);
    return () => run(ids);
  };
}
