// The settings that only the user can set, without their prefix `codecite.`. package.json describes them to the editor.
// They are read at activation, so they are parsed without a schema library, whose loading would delay it.
import type { ModelChoice } from '../llm/chat-model';
import { PROVIDER_NAMES } from '../llm/providers';

const untrimmedText = (value: unknown) => (typeof value === 'string' ? value : '');
const text = (value: unknown) => untrimmedText(value).trim();
const tokens = (value: unknown) => (Number(value) > 0 ? Number(value) : undefined);
const offIfMistyped = (value: unknown) => value === true;
const onIfMistyped = (value: unknown) => value !== false;

const itemsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const fieldsOf = (value: unknown): Record<string, unknown> => (typeof value === 'object' ? { ...value } : {});
const providerOf = (value: unknown) => PROVIDER_NAMES.find((name) => name === value);

function modelChoices(value: unknown): ModelChoice[] {
  return itemsOf(value).flatMap((item) => {
    const { provider: name, url, model, window } = fieldsOf(item);
    const provider = providerOf(name);
    return provider ? { provider, url: text(url), model: text(model), window: tokens(window) } : [];
  });
}

function prices(value: unknown): Record<string, { input: number; output: number }> {
  const entries = Object.entries(fieldsOf(value)).flatMap(([model, price]) => {
    const { input, output } = fieldsOf(price);
    return typeof input === 'number' && typeof output === 'number' ? [[model, { input, output }] as const] : [];
  });
  return Object.fromEntries(entries);
}

/** The editor only underlines a wrong value in settings.json, so each parser gives a safe value in its place. */
export const SETTING_TABLE = {
  localOnly: onIfMistyped,
  maskPersonalData: onIfMistyped,
  'chat.provider': (value: unknown) => (value === 'auto' ? value : (providerOf(value) ?? 'none')),
  'chat.url': text,
  'chat.model': text,
  'chat.contextWindow': tokens,
  'chat.fallbackModels': modelChoices,
  'chat.instructions': text,
  'chat.searchAdvice': offIfMistyped,
  'chat.dailyTokenLimit': tokens,
  'chat.prices': prices,
  'index.sharedVectors': text,
  'index.ocr': offIfMistyped,
  'index.ocrLanguages': text,
  'index.reranker': text,
  'embedding.provider': text,
  'embedding.model': text,
  'embedding.url': text,
  'embedding.queryPrefix': untrimmedText,
  'embedding.documentPrefix': untrimmedText,
  'team.url': text,
  'team.repositories': (value: unknown) => itemsOf(value).filter((name) => typeof name === 'string'),
};

export type SettingName = keyof typeof SETTING_TABLE;

export type SettingValue<Name extends SettingName> = ReturnType<(typeof SETTING_TABLE)[Name]>;
