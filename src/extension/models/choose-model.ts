import * as vscode from 'vscode';
import { serverUrl } from '../../llm/address';
import { ModelError, type ListedModel } from '../../llm/chat-model';
import type { ModelSettings } from '../../llm/models';
import { HTTP_PROVIDERS, PROVIDERS, type HttpProvider } from '../../llm/providers';
import { messageOf } from '../../text/errors';
import { withoutIcons } from '../literal';
import type { Answerer } from './answerer';
import { editorModelName } from './editor-model';
import { pullModel } from './pull-model';
import { askForAddress, configuredUrl, pickServer } from './servers';
import { readSettings, saveModel } from './settings';

type Choice = Pick<ModelSettings, 'provider' | 'url' | 'model'>;

/** A row of a picker, and what picking it leads to: a choice, or none if the user gives up further on. */
interface Row extends vscode.QuickPickItem {
  next?: () => Choice | undefined | Thenable<Choice | undefined>;
}

const TITLE = 'Codecite: Choose Model';
const SEPARATOR: Row = { label: '', kind: vscode.QuickPickItemKind.Separator };

/** A server is asked for its models only once the user has picked it. Returns whether the model was changed. */
export async function chooseModel(answerer: Answerer): Promise<boolean> {
  const current = readSettings().provider;
  const ollamaUrl = configuredUrl('ollama');
  const row = (provider: Choice['provider'], label: string, detail: string, next?: Row['next']): Row => ({
    label,
    detail,
    description: provider === current ? 'current' : undefined,
    next: next ?? (() => ({ provider, url: ollamaUrl })),
  });
  const choice = await pick('Who writes the answers?', [
    ...HTTP_PROVIDERS.map((provider) => {
      const { title, detail, icon } = PROVIDERS[provider].label;
      const next = async () => fromServer(answerer, provider, await pickServer(provider));
      return row(provider, `$(${icon}) ${title}`, detail, next);
    }),
    row('vscode', '$(extensions) VS Code', 'Models that other extensions provide', fromEditor),
    SEPARATOR,
    row('auto', '$(wand) Automatic', 'A local model whenever Ollama is running, else quoted passages'),
    row('none', '$(quote) No model', 'Answers are quoted passages'),
  ]);
  if (choice) await saveModel(choice);
  return !!choice;
}

async function pick(placeHolder: string, rows: Row[] | Promise<Row[]>): Promise<Choice | undefined> {
  const picked = await vscode.window.showQuickPick(rows, { title: TITLE, placeHolder, matchOnDescription: true });
  return picked?.next?.();
}

async function fromServer(answerer: Answerer, provider: HttpProvider, url?: string): Promise<Choice | undefined> {
  if (url === undefined) return undefined;
  const again = () => fromServer(answerer, provider, url);
  const choose = (model?: string) => (model ? { provider, url, model: model.trim() } : undefined);
  const elsewhere: Row = {
    label: '$(link) Another address…',
    next: async () => fromServer(answerer, provider, await askForAddress(provider, url)),
  };
  const unlisted: Row =
    provider === 'ollama'
      ? { label: '$(cloud-download) Pull a model…', next: async () => choose(await pullModel(models, url)) }
      : { label: '$(edit) Type a name…', next: async () => choose(await askForName()) };

  const models = await answerer.models();
  try {
    const listed = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: 'Listing models' },
      () => models.list({ provider, url }, new AbortController().signal),
    );
    const rows = listed.map((model) => modelRow(model, () => choose(model.name)));
    const placeHolder = `${listed.length > 0 ? 'Models' : 'No chat models yet'} at ${serverUrl(provider, url)}`;
    return pick(placeHolder, [...rows, SEPARATOR, unlisted, elsewhere]);
  } catch (error) {
    const fault = error instanceof ModelError ? error.fault : undefined;
    if (fault === 'key') {
      const outcome = await answerer.keys.prompt(provider, serverUrl(provider, url), messageOf(error));
      return outcome === 'stored' ? again() : undefined;
    }
    const remedies: Row[] = [
      { label: '$(refresh) Try again', detail: withoutIcons(messageOf(error)), next: again },
      elsewhere,
    ];
    if (provider !== 'ollama') remedies.push(unlisted);
    else if (fault === 'unreachable') remedies.push({ label: '$(link-external) Get Ollama', next: openOllamaSite });
    return pick('The models could not be listed', remedies);
  }
}

async function fromEditor(): Promise<Choice | undefined> {
  const offered = await vscode.lm.selectChatModels();
  const rows = offered.map((model): Row => ({
    label: withoutIcons(model.name),
    description: withoutIcons(model.vendor),
    next: () => ({ provider: 'vscode', model: editorModelName(model) }),
  }));
  if (rows.length > 0) return pick('Models that VS Code offers', rows);
  const detail = 'Install or sign in to an extension that provides models.';
  return pick('VS Code offers no models', [{ label: '$(refresh) Try again', detail, next: fromEditor }]);
}

function modelRow({ name, detail, remoteHost }: ListedModel, next: Row['next']): Row {
  const notes = [detail, remoteHost && `runs at ${remoteHost}`, name === readSettings().model && 'current'];
  return { label: withoutIcons(name), description: withoutIcons(notes.filter(Boolean).join(' · ')), next };
}

function askForName(): Thenable<string | undefined> {
  return vscode.window.showInputBox({ title: TITLE, prompt: "The model's name on that server.", ignoreFocusOut: true });
}

async function openOllamaSite(): Promise<undefined> {
  await vscode.env.openExternal(vscode.Uri.parse('https://ollama.com/download'));
}
