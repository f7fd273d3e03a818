import * as vscode from 'vscode';
import type { Assistant } from '../../answering/assistant';
import { createAssistant } from '../../answering/create-assistant';
import { createModels } from '../../llm/create-models';
import type { Models } from '../../llm/models';
import type { Indexes } from '../indexes';
import type { ApiKeys } from './api-keys';
import type { Consent } from './consent';
import { editorModel, findEditorModel } from './editor-model';
import { readSettings } from './settings';

const WHAT_IS_SENT =
  'your questions, the chat so far and passages of your files with their paths. Keys and tokens in them are masked';

/** Gives the models what only the editor has: settings, keys, the consent dialog and its own models. */
export function connectModels(consent: Consent, keys: ApiKeys): Models {
  return createModels({
    settings: readSettings,
    apiKey: (provider, url) => keys.get(provider, url),
    consent: async (host, mayAsk) => (mayAsk ? consent.ask(host, WHAT_IS_SENT) : consent.isAllowed(host)),
    editorModel: async (name) => editorModel(await findEditorModel(name)),
  });
}

export function connectAssistant(indexes: Indexes, models: Models, stateDirectory: string): Assistant {
  const unsavedText = (path: string) =>
    vscode.workspace.textDocuments
      .find(({ isDirty, uri }) => isDirty && indexes.pathOf(uri) === path)
      ?.getText()
      .replaceAll('\r\n', '\n');
  return createAssistant({ index: indexes.index, models, settings: readSettings, unsavedText, stateDirectory });
}
