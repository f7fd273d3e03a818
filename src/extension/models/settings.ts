import * as vscode from 'vscode';
import * as z from 'zod/mini';
import type { AnswerSettings } from '../../answering/assistant';
import type { ModelSettings } from '../../llm/models';
import { privacySwitch } from '../privacy';
import { userSetting } from '../user-settings';

const PROVIDERS = ['ollama', 'openai', 'anthropic', 'vscode'] as const;

const text = z.catch(z.string().check(z.trim()), '');
const tokens = z.catch(z.optional(z.coerce.number().check(z.positive())), undefined);
const choice = z.object({ provider: z.enum(PROVIDERS), url: text, model: text, window: tokens });
const price = z.object({ input: z.number(), output: z.number() });

/** The editor only underlines a wrong value in settings.json, so each one has a safe stand-in. */
const schema = z.object({
  provider: z.catch(z.enum(['auto', 'none', ...PROVIDERS]), 'none'),
  url: text,
  model: text,
  contextWindow: tokens,
  fallbackModels: z.pipe(
    z.catch(z.array(z.unknown()), []),
    z.transform((entries) => entries.flatMap((entry) => choice.safeParse(entry).data ?? [])),
  ),
  instructions: text,
  searchAdvice: z.catch(z.boolean(), false),
  dailyTokenLimit: tokens,
  prices: z.catch(z.record(z.string(), price), {}),
});

/** A workspace's own settings cannot change any of these. */
export function readSettings(): ModelSettings & AnswerSettings {
  const values = Object.keys(schema.shape).map((key) => [key, userSetting(`codecite.chat.${key}`)]);
  return {
    ...schema.parse(Object.fromEntries(values)),
    localOnly: privacySwitch('localOnly'),
    maskPersonalData: privacySwitch('maskPersonalData'),
  };
}

export async function saveModel({ provider, url = '', model = '' }: Pick<ModelSettings, 'provider' | 'url' | 'model'>) {
  const write = async (key: 'provider' | 'url' | 'model', value: string) => {
    if (readSettings()[key] === value) return;
    await vscode.workspace
      .getConfiguration('codecite.chat')
      .update(key, value || undefined, vscode.ConfigurationTarget.Global);
  };
  // The three are written one by one. In between, no provider may be paired with another's address.
  if (readSettings().url !== url) await write('provider', 'none');
  await write('url', url);
  await write('model', model);
  await write('provider', provider);
}
