// The settings that only the user can set, without their prefix `codecite.`. package.json describes them to the editor.
import * as z from 'zod/mini';
import { PROVIDER_NAMES } from '../llm/providers';

const text = z.catch(z.string().check(z.trim()), '');
const untrimmedText = z.catch(z.string(), '');
const tokens = z.catch(z.optional(z.coerce.number().check(z.positive())), undefined);
const offIfMistyped = z.catch(z.boolean(), false);
const onIfMistyped = z.catch(z.boolean(), true);

/** A wrong item is dropped, and the others are kept. */
const listOf = <Item>(item: z.ZodMiniType<Item>) =>
  z.pipe(
    z.catch(z.array(z.unknown()), []),
    z.transform((entries) => entries.flatMap((entry) => item.safeParse(entry).data ?? [])),
  );

/** The editor only underlines a wrong value in settings.json, so each setting has a safe value to take its place. */
export const SETTING_TABLE = {
  localOnly: onIfMistyped,
  maskPersonalData: onIfMistyped,
  'chat.provider': z.catch(z.enum(['auto', 'none', ...PROVIDER_NAMES]), 'none'),
  'chat.url': text,
  'chat.model': text,
  'chat.contextWindow': tokens,
  'chat.fallbackModels': listOf(z.object({ provider: z.enum(PROVIDER_NAMES), url: text, model: text, window: tokens })),
  'chat.instructions': text,
  'chat.searchAdvice': offIfMistyped,
  'chat.dailyTokenLimit': tokens,
  'chat.prices': z.catch(z.record(z.string(), z.object({ input: z.number(), output: z.number() })), {}),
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
  'team.repositories': listOf(z.string()),
};

export type SettingName = keyof typeof SETTING_TABLE;

export type SettingValue<Name extends SettingName> = z.output<(typeof SETTING_TABLE)[Name]>;
