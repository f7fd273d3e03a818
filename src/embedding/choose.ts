import fs from 'node:fs';
import path from 'node:path';
import type { Masking } from '../text/mask';
import { DIGEST_VERSION } from './digest';
import type { Embedder, EmbedderSettings } from './embedder';
import { localEmbedder, notAModel, type LocalRuntime } from './local';
import { serverEmbedder } from './server';

/** The prefixes that well-known models were trained with: a pattern of the name, the query's, the document's. */
const PREFIXES: [RegExp, string, string][] = [
  [/nomic-embed-text/i, 'search_query: ', 'search_document: '],
  [/(^|[-/])e5-/i, 'query: ', 'passage: '],
  [/bge-\w+-en|mxbai-embed|arctic-embed(?!2|.*v2)/i, 'Represent this sentence for searching relevant passages: ', ''],
  [/coderankembed/i, 'Represent this query for searching relevant code: ', ''],
];

/** A folder's name and the sizes of its weights: the same on a teammate's machine, and new when the model is. */
function folderId(folder: string): string {
  const weights = path.join(folder, 'onnx');
  if (!fs.existsSync(weights)) {
    throw new Error(`${notAModel(folder)}. Correct the folder, or use the bundled embedder.`);
  }
  const sizes = fs.readdirSync(weights).map((file) => fs.statSync(path.join(weights, file)).size);
  return `folder ${path.basename(folder)} ${sizes.join(' ')}`;
}

export function chooseEmbedder(settings: EmbedderSettings, runtime: LocalRuntime & { masking?: Masking }): Embedder {
  if (settings.provider === 'bundled') {
    const folder = path.join(runtime.assets, 'model');
    const id = `all-MiniLM-L6-v2 int8, digest ${DIGEST_VERSION}`;
    return { ...localEmbedder({ id, input: 'digest', folder, maxTokens: 256, isBundled: true }, runtime), fixed: true };
  }
  const { provider, model } = settings;
  if (!model) throw new Error(`The ${provider} embedder needs a model. Name one, or use the bundled embedder.`);
  const folder = path.resolve(model);
  const unprefixed =
    provider === 'folder'
      ? localEmbedder({ id: folderId(folder), input: 'text', folder, maxTokens: 512 }, runtime)
      : serverEmbedder({ ...settings, provider, masking: runtime.masking });
  const [, knownQuery = '', knownDocument = ''] = PREFIXES.find(([pattern]) => pattern.test(model)) ?? [];
  const queryPrefix = settings.queryPrefix || knownQuery;
  const documentPrefix = settings.documentPrefix || knownDocument;
  return {
    ...unprefixed,
    id: `${unprefixed.id} ${documentPrefix}`.trim(),
    embedQuery: (text) => unprefixed.embedQuery(queryPrefix + text),
    embedDocuments: (texts, signal) =>
      unprefixed.embedDocuments(
        texts.map((text) => documentPrefix + text),
        signal,
      ),
  };
}
