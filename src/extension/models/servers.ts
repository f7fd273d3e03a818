import * as vscode from 'vscode';
import { serverUrl } from '../../llm/address';
import { HTTP_PROVIDERS, PROVIDERS, type HttpProvider } from '../../llm/providers';
import { messageOf } from '../../text/errors';
import { offer } from '../commands';
import { embeddingServer } from '../index-settings';
import type { ApiKeys } from './api-keys';
import { readSettings } from './settings';

const OPENAI_COMPATIBLE = [
  { label: 'OpenAI', description: 'https://api.openai.com/v1' },
  { label: 'Gemini', description: 'https://generativelanguage.googleapis.com/v1beta/openai' },
  { label: 'OpenRouter', description: 'https://openrouter.ai/api/v1' },
  { label: 'LM Studio', description: 'http://localhost:1234/v1' },
  { label: 'llama.cpp', description: 'http://localhost:8080/v1' },
  { label: 'vLLM', description: 'http://localhost:8000/v1' },
];

/** `chat.url`, if it is this provider's. With the provider `auto` or `none`, it is Ollama's. */
export function configuredUrl(wanted: HttpProvider): string {
  const { provider, url = '' } = readSettings();
  return wanted === (provider === 'auto' || provider === 'none' ? 'ollama' : provider) ? url : '';
}

/** The provider's address. The user is asked only for OpenAI's protocol, which many servers speak. */
export async function pickServer(provider: HttpProvider): Promise<string | undefined> {
  const current = configuredUrl(provider);
  if (provider !== 'openai') return current;
  const picked = await vscode.window.showQuickPick<vscode.QuickPickItem>(
    [
      ...(current ? [{ label: 'Current server', description: current }] : []),
      ...OPENAI_COMPATIBLE,
      { label: 'Another address…' },
    ],
    { title: 'Which OpenAI-compatible server?' },
  );
  return picked && (picked.description ?? askForAddress('openai', current));
}

export function askForAddress(provider: HttpProvider, value: string): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: 'Address of the server',
    prompt: 'Leave it empty for the usual one.',
    placeHolder: serverUrl(provider),
    value,
    ignoreFocusOut: true,
    validateInput(typed) {
      try {
        return void serverUrl(provider, typed);
      } catch (error) {
        return messageOf(error);
      }
    },
  });
}

export async function setApiKey(keys: ApiKeys): Promise<void> {
  const picked = await vscode.window.showQuickPick(
    HTTP_PROVIDERS.map((provider) => ({ label: PROVIDERS[provider].label.title, provider })),
    { title: 'Set the API key of which provider?' },
  );
  if (!picked) return;
  const { provider } = picked;
  const given = await pickServer(provider);
  if (given !== undefined) await setKey(keys, provider, given);
}

export async function setEmbeddingKey(keys: ApiKeys): Promise<void> {
  const server = embeddingServer();
  if (server) return setKey(keys, server.provider, server.url);
  const message = 'Only a server takes a key. Set codecite.embedding.provider to ollama or openai first.';
  void offer('showInformationMessage', message);
}

async function setKey(keys: ApiKeys, provider: HttpProvider, given: string): Promise<void> {
  const url = serverUrl(provider, given);
  const outcome = await keys.prompt(provider, url);
  if (outcome !== 'cancelled') void offer('showInformationMessage', `The key for ${new URL(url).host} is ${outcome}.`);
}
