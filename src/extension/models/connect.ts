import * as vscode from 'vscode';
import type { Assistant } from '../../answering/assistant';
import { createAssistant } from '../../answering/create-assistant';
import { overriding } from '../../engine/overriding';
import { createModels } from '../../llm/create-models';
import type { Models } from '../../llm/models';
import type { Indexes } from '../indexes';
import { untitledDocuments } from '../untitled';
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
  const unsaved = () => {
    const documents = untitledDocuments();
    for (const document of vscode.workspace.textDocuments) {
      const path = document.isDirty && indexes.pathOf(document.uri);
      if (path) documents.set(path, document);
    }
    return documents;
  };
  // An untitled document is always allowed: it is not a file, so no ignore rule can cover it.
  const allowed = async (paths: string[]) => {
    const indexed = new Set(await indexes.index.allowed(paths));
    const documents = unsaved();
    return paths.filter((path) => indexed.has(path) || documents.get(path)?.isUntitled);
  };
  return createAssistant({
    index: overriding(indexes.index, { allowed }),
    models,
    settings: readSettings,
    unsavedText: (path) => unsaved().get(path)?.getText().replaceAll('\r\n', '\n'),
    unsavedPaths: () => [...unsaved().keys()],
    workspaceName: () => indexes.roots.map(({ folder }) => folder.uri.toString()).join('\n'),
    stateDirectory,
  });
}
