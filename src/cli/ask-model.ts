import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Warning } from '../answering/answer';
import type { Assistant } from '../answering/assistant';
import type { Index, LiveIndex } from '../engine/index';
import { serverUrl } from '../llm/address';
import { ModelError } from '../llm/chat-model';
import { createModels } from '../llm/create-models';
import { destinationOf } from '../llm/destination';
import { addressInEnvironment, keyInEnvironment } from '../llm/keys';
import type { Models } from '../llm/models';
import { HTTP_PROVIDERS, type HttpProvider } from '../llm/providers';
import { messageOf } from '../text/errors';
import {
  embeddingServer,
  maskingOf,
  positiveInteger,
  UsageError,
  type MaskingFlags,
  type SharedFlags,
} from './session';
import { note } from './terminal';

export interface ModelFlags extends MaskingFlags {
  provider: 'auto' | 'none' | HttpProvider;
  url?: string;
  model?: string;
  fallback?: string[];
  window?: number;
  timeout?: number;
  localOnly?: boolean;
  instructions?: string;
  searchAdvice?: boolean;
  dailyTokenLimit?: number;
  price?: { input: number; output: number };
}

/** A longer timer would overflow. */
const LONGEST_TIMEOUT_SECONDS = 86_400;

function parsePrice(value: string): ModelFlags['price'] {
  const [, input, output] = /^(\d*\.?\d+),(\d*\.?\d+)$/.exec(value) ?? [];
  if (!input) throw new InvalidArgumentError('Give two amounts, like 0.15,0.60.');
  return { input: Number(input), output: Number(output) };
}

/** The flags that name a model and its server. */
export function withServerOptions(command: Command): Command {
  const provider = new Option('--provider <name>', 'who answers; naming it or --url allows a host off this machine');
  return command
    .optionsGroup('Chat model options:')
    .addOption(provider.choices(['auto', 'none', ...HTTP_PROVIDERS]).default('auto'))
    .option('--url <url>', "the server's address (default: the provider's usual one, or OLLAMA_HOST)")
    .option('--model <name>', 'the model (default: a local chat model of the server)')
    .option('--window <tokens>', "the model's context window (default: the server is asked)", positiveInteger)
    .option('--timeout <seconds>', 'the longest wait for the server (default: 295 for the first word)', positiveInteger)
    .addOption(new Option('--local-only', 'send nothing to a host off this machine').env('CODECITE_LOCAL_ONLY'))
    .optionsGroup('Options:');
}

/** All that `assistantFor` reads. */
export function withModelOptions(command: Command): Command {
  const another = (name: string, names: string[] = []) => [...names, name];
  const limit = new Option('--daily-token-limit <n>', 'the most tokens that remote models may use in a day');
  return withServerOptions(command)
    .hook('preAction', () => checkFlags(command))
    .optionsGroup('Chat model options:')
    .option('--fallback <name>', 'a model of the same server to try next; may be repeated', another)
    .option('--instructions <text>', 'your own instructions, added to the prompt')
    .option('--no-search-advice', 'do not first ask the model what to search for where the search is unsure')
    .addOption(limit.argParser(positiveInteger).env('CODECITE_DAILY_TOKEN_LIMIT'))
    .option('--price <in,out>', 'dollars per million input and output tokens of --model', parsePrice)
    .optionsGroup('Options:');
}

/** Checks the flags before the folder is indexed, because indexing may itself send code to an embedding server. */
async function checkFlags(command: Command): Promise<void> {
  const flags = command.opts<ModelFlags & SharedFlags>();
  const { price, model, localOnly, embedder, embedUrl, embedModel, sharedVectors = '' } = flags;
  if (price && !model) throw new UsageError('--price is the price of one model. Add --model.');
  modelsFor(flags);
  if (!localOnly) return;
  if (/^(?!file:)[\w+]{2,}:\/\//.test(sharedVectors)) {
    throw new UsageError('--local-only forbids shared vectors in a remote store. Leave out --shared-vectors.');
  }
  if ((embedder !== 'ollama' && embedder !== 'openai') || !embedModel) return;
  const { remoteHost } = await destinationOf({ ...embeddingServer(embedder, embedUrl), model: embedModel }).catch(
    (error: unknown) => {
      if (!(error instanceof ModelError)) throw error;
      // The server cannot say whether it would forward the code to a remote host, so no code is sent to it.
      note(`Only keywords are searched. ${error.message}`);
      command.setOptionValue('keywordsOnly', true);
      return { remoteHost: undefined };
    },
  );
  if (remoteHost)
    throw new UsageError(`--local-only forbids embedding at ${remoteHost}. Use an embedder on this machine.`);
}

export function modelsFor(flags: ModelFlags): Models {
  const { provider, model, fallback = [], window, timeout, localOnly } = flags;
  const server = provider === 'auto' || provider === 'none' ? 'ollama' : provider;
  const url = flags.url || addressInEnvironment(server);
  try {
    if (flags.url) serverUrl(server, flags.url);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  const fallbackModels = fallback.map((name) => ({ provider: server, url, model: name }) as const);
  const ms = timeout && Math.min(timeout, LONGEST_TIMEOUT_SECONDS) * 1000;
  return createModels(
    {
      settings: () => ({ provider, url, model, fallbackModels, contextWindow: window, localOnly }),
      apiKey: (owner, address) => Promise.resolve(keyInEnvironment('chat', owner, address).key),
      consent: () => Promise.resolve(provider !== 'auto' || Boolean(flags.url)),
    },
    ms ? { lookup: ms, firstEvent: ms, betweenEvents: ms } : {},
  );
}

/**
 * Cached answers are stored in the index's folder, so that deleting the index also deletes the answers about its files.
 */
export async function assistantFor(index: LiveIndex, flags: ModelFlags): Promise<Assistant> {
  return assistantWithCacheIn(index, flags, (await index.details()).directory);
}

export async function assistantWithCacheIn(
  index: Index,
  flags: ModelFlags,
  cacheDirectory: string,
): Promise<Assistant> {
  const { createAssistant } = await import('../answering/create-assistant');
  const { indexesFolder } = await import('../store/directory');
  const { instructions, searchAdvice, dailyTokenLimit, price, model = '' } = flags;
  return createAssistant({
    index,
    models: modelsFor(flags),
    settings: () => ({
      instructions,
      searchAdvice,
      dailyTokenLimit,
      masking: maskingOf(flags),
      prices: price && { [model]: price },
    }),
    stateDirectory: path.dirname(indexesFolder()),
    cacheDirectory,
  });
}

/** Adds the flag or the variable that would help to a warning's text. The editor shows a button instead. */
export function withHint({ text, action, about }: Warning): string {
  if (action === 'setApiKey' && about && about.provider !== 'vscode') {
    const { variable } = keyInEnvironment('chat', about.provider, serverUrl(about.provider, about.url));
    return `${text} It is read from ${variable}.`;
  }
  return action === 'chooseModel' ? `${text} (See --provider, --url and --model.)` : text;
}
