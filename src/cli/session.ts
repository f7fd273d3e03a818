import { InvalidArgumentError, Option, type Command } from 'commander';
import type { EmbedderSettings, IndexOptions, LiveIndex } from '../engine/index';
import { serverUrl } from '../llm/address';
import { addressInEnvironment, keyInEnvironment } from '../llm/keys';
import type { Masking } from '../text/mask';
import { showProgress } from './progress';
import { withSavedTeam } from './saved-team';
import { note } from './terminal';

/** The command line is wrong: exit code 2. */
export class UsageError extends Error {}

export interface MaskingFlags {
  maskPersonalData?: boolean;
}

export const maskingOf = (flags: MaskingFlags): Masking => ({ personalData: flags.maskPersonalData });

export interface SharedFlags extends MaskingFlags {
  root: string;
  indexDir?: string;
  json?: boolean;
  keywordsOnly?: boolean;
  threads?: number;
  encoding?: string;
  /** Only `index` has these two. Without them, OCR stays as the index was last told. */
  ocr?: boolean;
  ocrLanguages?: string;
  embedder: EmbedderSettings['provider'];
  embedModel?: string;
  embedUrl?: string;
  queryPrefix?: string;
  documentPrefix?: string;
  reranker?: string;
  sharedVectors?: string;
}

/** A query embeds this many missing chunks before it answers, which takes about a second. More are left to `index`. */
const QUICK_PASS_CHUNKS = 200;

export function positiveInteger(value: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(value);
}

async function checkEncoding({ encoding }: SharedFlags): Promise<void> {
  if (!encoding || (await import('../workspace/decode')).isKnownEncoding(encoding)) return;
  note(`"${encoding}" is no known encoding, so each file's is detected. Give a name such as windows1250 or shiftjis.`);
}

export function withSharedOptions(command: Command): Command {
  const embedder = new Option('--embedder <kind>', 'what embeds; a server is sent your code');
  return command
    .hook('preAction', () => checkEncoding(command.opts()))
    .optionsGroup('Index options:')
    .option('--root <dir>', 'the folder to work on', '.')
    .option('--index-dir <dir>', "where its index lies (default: in the user's cache directory)")
    .option('--json', 'print JSON')
    .option('--keywords-only', 'use no embeddings')
    .option('--threads <n>', 'worker processes (default: one a core)', positiveInteger)
    .option('--encoding <name>', 'of files that are not Unicode, such as shiftjis (default: detected)')
    .addOption(new Option('--shared-vectors <uri>', "take a team's published vectors").env('CODECITE_SHARED_VECTORS'))
    .option(
      '--mask-personal-data',
      'also mask e-mail addresses and card numbers in what a model is sent; keys always are',
    )
    .optionsGroup('Embedding model options:')
    .addOption(embedder.choices(['bundled', 'folder', 'ollama', 'openai']).default('bundled'))
    .option('--embed-model <name>', "the model's name, or its folder")
    .option('--embed-url <url>', "the server's address")
    .option('--query-prefix <text>', 'what the model wants before a query')
    .option('--document-prefix <text>', 'what the model wants before a document')
    .option('--reranker <dir>', 'the folder of a cross-encoder that reorders the best results')
    .optionsGroup('Options:');
}

/** The address and the key, by the same rule as a chat model's. */
export function embeddingServer(provider: 'ollama' | 'openai', given: string | undefined) {
  const url = serverUrl(provider, given || addressInEnvironment(provider));
  const { key, variable } = keyInEnvironment('embedding', provider, url);
  return { provider, url, apiKey: key, keyVariable: variable };
}

function embedderOf({ embedder, embedModel, embedUrl, queryPrefix, documentPrefix }: SharedFlags): EmbedderSettings {
  if (embedder === 'bundled') {
    if (embedModel || embedUrl)
      throw new UsageError('Say whose model that is: add --embedder folder, ollama or openai.');
    return { provider: embedder };
  }
  if (!embedModel) throw new UsageError(`--embedder ${embedder} needs a model. Add --embed-model.`);
  const server = embedder === 'folder' ? { provider: embedder } : embeddingServer(embedder, embedUrl);
  return { ...server, model: embedModel, queryPrefix, documentPrefix };
}

export function indexOptionsOf(command: Command): IndexOptions {
  const flags = command.opts<SharedFlags>();
  const { root, indexDir, keywordsOnly, threads, encoding, reranker, sharedVectors } = flags;
  const embedder = embedderOf(flags);
  return {
    root,
    indexDirectory: indexDir,
    assets: __dirname,
    keywordsOnly,
    threads,
    encoding,
    ocrLanguages: flags.ocr === false ? '' : (flags.ocrLanguages ?? (flags.ocr && 'eng')),
    embedder,
    reranker,
    sharedVectors,
    masking: maskingOf(flags),
  };
}

/** How far a command brings the index up to date before it does its work. */
const PASSES = {
  none: () => Promise.resolve(),
  /** A query still runs if the index cannot be written or has no vectors. The index's status says why. */
  async quick(index: LiveIndex) {
    await index.update().catch(async (error: unknown) => {
      if ((await index.status()).chunks === 0) throw error;
    });
    await index.finished().catch(() => undefined);
  },
  all: (index: LiveIndex) => index.update().then(() => index.finished()),
  anew: (index: LiveIndex) => index.rebuild().then(() => index.finished()),
};

/** Opens the index, brings it up to date, runs `work` and closes it. */
export async function withIndex<Result>(
  command: Command,
  work: (index: LiveIndex, flags: SharedFlags) => Promise<Result>,
  passes: keyof typeof PASSES = 'quick',
): Promise<Result> {
  const quick = passes === 'quick' && { embedAtMost: QUICK_PASS_CHUNKS, isQueryWaiting: true };
  const options = { ...indexOptionsOf(command), ...quick };
  const index = await (await import('../engine/open')).openIndex(options);
  const progress = showProgress(index);
  try {
    await PASSES[passes](index);
    progress.stop();
    const result = await work(await withSavedTeam(index, command), command.opts<SharedFlags>());
    progress.tell((await index.status()).notices);
    return result;
  } finally {
    progress.stop();
    await index.close();
  }
}
