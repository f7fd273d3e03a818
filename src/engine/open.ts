import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { chooseEmbedder } from '../embedding/choose';
import { localReranker } from '../embedding/local';
import type { Meaning } from '../indexing/meaning-sync';
import { startParsers } from '../indexing/parsers';
import { ScanSync } from '../indexing/scan-sync';
import { StatusBoard } from '../indexing/status';
import { vocabularyIn } from '../retrieval/query/vocabulary';
import { historySource } from '../sources/git/history';
import { pagesSource } from '../sources/sites/pages-source';
import { removeOrphans } from '../store/clean';
import { defaultIndexDirectory, scansFolder, sitesFolder } from '../store/directory';
import { openStore, type Store } from '../store/store';
import { messageOf } from '../text/errors';
import { openWorkspace } from '../workspace/folder';
import type { WorkspaceOptions } from '../workspace/workspace';
import type { IndexOptions, LiveIndex } from './index';
import { LocalIndex } from './local-index';
import { withoutOwnFiles } from './own-files';
import { withDocuments, withSources } from './with-sources';

async function realFolder(root: string): Promise<string> {
  const real = await fs.realpath(root).catch(() => undefined);
  if (real && (await fs.stat(real)).isDirectory()) return real;
  throw new Error(`${root} ${real ? 'is not a folder' : 'does not exist'}. Name the folder that you want to search.`);
}

/** The editor passes its settings. A caller that passes none gets those that the editor last stored. */
async function workspaceOptions(
  { exclude, encoding, ocrLanguages }: IndexOptions,
  store: Store,
  board: StatusBoard,
): Promise<WorkspaceOptions> {
  const stored = store.manifest.workspace;
  const workspace = {
    ...(exclude ? { exclude, encoding } : { ...stored, ...(encoding && { encoding }) }),
    ocrLanguages: (ocrLanguages ?? stored?.ocrLanguages) || undefined,
  };
  // An index that cannot be written can still be searched.
  if (JSON.stringify(workspace) !== JSON.stringify(stored))
    await store.amend({ workspace }).catch((error: unknown) => board.notify(messageOf(error)));
  return workspace;
}

async function meaningOf(
  options: IndexOptions,
  threads: number,
  store: Store,
  board: StatusBoard,
): Promise<Meaning | undefined> {
  if (options.keywordsOnly) return undefined;
  const { assets, background = false, sharedVectors, embedAtMost, isQueryWaiting = false, masking } = options;
  try {
    const embedder = chooseEmbedder(options.embedder ?? { provider: 'bundled' }, {
      assets,
      threads,
      lowPriority: background,
      masking,
    });
    const table = store.vectorsOf(embedder.id);
    // A query is coming. The model loads in its worker while this process brings the keywords up to date.
    if (isQueryWaiting && (await table.state())) embedder.prepare?.();
    return { embedder, table, sharedVectors, embedAtMost, isQueryWaiting };
  } catch (error) {
    board.notify(`Only keywords are searched. ${messageOf(error)}`);
    return undefined;
  }
}

/** The index in this process. LanceDB, ONNX Runtime and the parsers load here, so the extension host never calls it. */
export async function openIndex(options: IndexOptions): Promise<LiveIndex> {
  const { assets, background = false, isQueryWaiting = false } = options;
  const threads = options.threads || os.availableParallelism();
  const root = await realFolder(options.root);
  const directory = path.resolve(options.indexDirectory ?? defaultIndexDirectory(root));
  if (directory === root) throw new Error('The index cannot lie in the folder itself. Give it a folder of its own.');
  const board = new StatusBoard();
  const store = await openStore(directory, root, (notice) => board.notify(notice));
  // Housekeeping, which the next start tries again.
  if (!options.indexDirectory) removeOrphans().catch(() => undefined);

  const settings = await workspaceOptions(options, store, board);
  const masking = options.maskStoredText ? (options.masking ?? {}) : undefined;
  const ocr = settings.ocrLanguages ? { languages: settings.ocrLanguages, folder: scansFolder(directory) } : undefined;
  const workerData = { root, assets, options: { ...settings, ocr }, masking, sites: sitesFolder(directory) };
  const pages = pagesSource(workerData.sites);
  const workspace = await withoutOwnFiles(
    openWorkspace(root, { ...settings, nestedRoots: options.nestedRoots }),
    directory,
  );
  const files = new LocalIndex({
    store,
    board,
    rootName: path.basename(root),
    isQueryWaiting,
    openFiles: options.openFiles,
    scans: ocr && !isQueryWaiting ? new ScanSync({ root, assets, ...ocr, lowPriority: background }, board) : undefined,
    workspace: withDocuments(workspace, [pages]),
    parsers: startParsers(workerData, threads, background),
    // Its own worker, so that opening a citation never queues behind a pass.
    reader: startParsers(workerData, 1, false),
    meaning: await meaningOf(options, threads, store, board),
    vocabulary: vocabularyIn(assets),
    reranker: options.reranker ? localReranker(options.reranker, assets) : undefined,
  });
  return withSources(files, [pages, historySource({ workspace, encoding: settings.encoding }, files)]);
}
