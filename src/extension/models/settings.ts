import type { AnswerSettings } from '../../answering/assistant';
import type { ModelSettings } from '../../llm/models';
import { chosenMasking, saveSetting, setting } from '../user-settings';

export function readSettings(): ModelSettings & AnswerSettings {
  return {
    provider: setting('chat.provider'),
    url: setting('chat.url'),
    model: setting('chat.model'),
    contextWindow: setting('chat.contextWindow'),
    fallbackModels: setting('chat.fallbackModels'),
    instructions: setting('chat.instructions'),
    searchAdvice: setting('chat.searchAdvice'),
    dailyTokenLimit: setting('chat.dailyTokenLimit'),
    prices: setting('chat.prices'),
    localOnly: setting('localOnly'),
    masking: chosenMasking(),
  };
}

export async function saveModel({ provider, url = '', model = '' }: Pick<ModelSettings, 'provider' | 'url' | 'model'>) {
  const write = async (name: 'chat.provider' | 'chat.url' | 'chat.model', value: string) => {
    if (setting(name) !== value) await saveSetting(name, value || undefined);
  };
  // The three are written one by one. In between, no provider may be paired with another's address.
  if (setting('chat.url') !== url) await write('chat.provider', 'none');
  await write('chat.url', url);
  await write('chat.model', model);
  await write('chat.provider', provider);
}
