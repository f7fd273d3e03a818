import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import type { IndexOptions } from '../engine/index';
import { indexableFolders } from './availability';
import type { Outbound } from './outbound';
import { privacySwitch } from './privacy';

const SECTIONS = [
  'codecite.index',
  'codecite.embedding',
  'codecite.localOnly',
  'codecite.maskPersonalData',
  'files.exclude',
  'search.exclude',
  'files.encoding',
];

export function onDidChangeOptions(listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((change) => {
    if (SECTIONS.some((section) => change.affectsConfiguration(section))) listener();
  });
}

/** The options of a folder's index, from the settings as they are now. */
export async function optionsFor(
  folder: vscode.WorkspaceFolder,
  assets: string,
  outbound: Outbound,
): Promise<IndexOptions> {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const encoding = settings.get<unknown>('files.encoding');
  const keywordsOnly = settings.get('codecite.index.keywordsOnly') === true;
  return {
    root: folder.uri.fsPath,
    assets,
    exclude: excludedGlobs(settings),
    // The default says nothing about files that are not UTF-8, so their encoding is detected.
    encoding: typeof encoding === 'string' && !encoding.startsWith('utf8') ? encoding : undefined,
    threads: threadsPerFolder(settings.get('codecite.index.threads')),
    reranker: withHome(textSetting('index.reranker')) || undefined,
    ...(keywordsOnly ? { keywordsOnly } : await meaningOptions(outbound)),
  };
}

/** The embedding server that the settings name, if they name one. */
export function embeddingServer() {
  const provider = textSetting('embedding.provider');
  if (provider !== 'ollama' && provider !== 'openai') return undefined;
  return { provider, url: textSetting('embedding.url'), model: textSetting('embedding.model') } as const;
}

async function meaningOptions(outbound: Outbound): Promise<Partial<IndexOptions>> {
  const sharedVectors = outbound.vectorStore(withHome(textSetting('index.sharedVectors')));
  const prefixes = {
    queryPrefix: textSetting('embedding.queryPrefix', false),
    documentPrefix: textSetting('embedding.documentPrefix', false),
  };
  if (textSetting('embedding.provider') === 'folder') {
    return {
      sharedVectors,
      embedder: { provider: 'folder', model: withHome(textSetting('embedding.model')), ...prefixes },
    };
  }
  const server = embeddingServer();
  const access = server && (await outbound.embedder(server));
  // Falling back to the bundled model for a passing fault would embed everything twice.
  if (access === 'unknown') return { keywordsOnly: true };
  if (!server || !access || access === 'forbidden') return { sharedVectors };
  const maskPersonalData = privacySwitch('maskPersonalData');
  return { sharedVectors, maskPersonalData, embedder: { ...server, ...access, ...prefixes } };
}

/** As in the editor's own search, `false` in `search.exclude` takes back a glob of `files.exclude`. */
function excludedGlobs(settings: vscode.WorkspaceConfiguration): string[] {
  const globs = { ...settings.get<object>('files.exclude'), ...settings.get<object>('search.exclude') };
  return Object.entries(globs).flatMap(([glob, excluded]) => (excluded === true ? [glob] : []));
}

function threadsPerFolder(wanted: unknown): number {
  const threads = typeof wanted === 'number' && wanted >= 1 ? wanted : os.availableParallelism() - 1;
  return Math.max(1, Math.floor(threads / indexableFolders().length));
}

/** These settings have the scope `application`: the editor ignores them in a workspace's own settings. */
function textSetting(key: string, trim = true): string {
  const value = vscode.workspace.getConfiguration('codecite').get<unknown>(key);
  if (typeof value !== 'string') return '';
  return trim ? value.trim() : value;
}

function withHome(folder: string): string {
  return /^~[/\\]/.test(folder) ? path.join(os.homedir(), folder.slice(2)) : folder;
}
