import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import type { IndexOptions } from '../engine/index';
import { indexableFolders } from './availability';
import type { Outbound } from './outbound';
import { relativePath } from './relative-path';
import { chosenMasking, setting, userValue } from './user-settings';

/** Whole sections are watched, because a change inside `{"codecite": {…}}` is reported under that name alone. */
const SECTIONS = ['codecite', 'files', 'search'];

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
  const keywordsOnly = isKeywordsOnly(settings);
  return {
    root: folder.uri.fsPath,
    assets,
    exclude: excludedGlobs(settings),
    nestedRoots: indexableFolders().flatMap(({ uri }) => relativePath(folder.uri, uri) || []),
    // The default says nothing about files that are not UTF-8, so their encoding is detected.
    encoding: typeof encoding === 'string' && !encoding.startsWith('utf8') ? encoding : undefined,
    ocrLanguages: setting('index.ocr') ? setting('index.ocrLanguages') || 'eng' : '',
    threads: threadsPerFolder(settings.inspect('codecite.index.threads')?.globalValue),
    reranker: withHome(setting('index.reranker')) || undefined,
    ...(keywordsOnly ? { keywordsOnly } : await meaningOptions(outbound)),
  };
}

/** The embedding server that the settings name, if they name one. */
export function embeddingServer() {
  const provider = setting('embedding.provider');
  if (provider !== 'ollama' && provider !== 'openai') return undefined;
  return { provider, url: setting('embedding.url'), model: setting('embedding.model') } as const;
}

async function meaningOptions(outbound: Outbound): Promise<Partial<IndexOptions>> {
  const sharedVectors = outbound.vectorStore(withHome(setting('index.sharedVectors')));
  const prefixes = {
    queryPrefix: setting('embedding.queryPrefix'),
    documentPrefix: setting('embedding.documentPrefix'),
  };
  if (setting('embedding.provider') === 'folder') {
    return {
      sharedVectors,
      embedder: { provider: 'folder', model: withHome(setting('embedding.model')), ...prefixes },
    };
  }
  const server = embeddingServer();
  const access = server && (await outbound.embedder(server));
  // Falling back to the bundled model for a transient fault would embed everything twice.
  if (access === 'unknown') return { keywordsOnly: true };
  if (!server || !access || access === 'forbidden') return { sharedVectors };
  return { sharedVectors, masking: chosenMasking(), embedder: { ...server, ...access, ...prefixes } };
}

/** A workspace may turn the meaning pass off. It may turn it on against the user's value only if no server takes part. */
function isKeywordsOnly(settings: vscode.WorkspaceConfiguration): boolean {
  const key = 'codecite.index.keywordsOnly';
  const maySend = embeddingServer() !== undefined || setting('index.sharedVectors') !== '';
  return settings.get(key) === true || (maySend && userValue(key) === true);
}

/** A workspace can add to the user's globs. It cannot remove one, which would let those files reach a model. */
function excludedGlobs(settings: vscode.WorkspaceConfiguration): string[] {
  return [...new Set([...globsIn((key) => settings.get(key)), ...globsIn(ownGlobs)])];
}

/** The user's own globs, without the editor's defaults, which a workspace is free to override. */
function ownGlobs(key: string): unknown {
  return vscode.workspace.getConfiguration().inspect(key)?.globalValue;
}

/** As in the editor's own search, `false` in `search.exclude` cancels a glob of `files.exclude`. */
function globsIn(read: (key: string) => unknown): string[] {
  const globs = { ...(read('files.exclude') as object), ...(read('search.exclude') as object) };
  return Object.entries(globs).flatMap(([glob, excluded]) => (excluded === true ? [glob] : []));
}

function threadsPerFolder(wanted: unknown): number {
  const threads = typeof wanted === 'number' && wanted >= 1 ? wanted : os.availableParallelism() - 1;
  return Math.max(1, Math.floor(threads / indexableFolders().length));
}

function withHome(folder: string): string {
  return /^~[/\\]/.test(folder) ? path.join(os.homedir(), folder.slice(2)) : folder;
}
