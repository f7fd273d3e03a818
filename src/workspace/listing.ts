import fs from 'node:fs';
import path from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { mayBeScan } from '../text/extracted';
import { isGone, LINK_REASON, SPECIAL_FILE_REASON, unreadable } from './faults';
import { stepsOf } from './paths';
import { enter, verdictInScope, type Folder, type Scope } from './scope';
import { settledAt, stampOf } from './stamp';
import type { Listing, WorkspaceOptions } from './workspace';

/** What to visit in a folder: everything, or some names, each with the selection for its own contents. */
type Selection = Map<string, Selection> | 'all';

/** Synchronous calls list several times faster than asynchronous ones, so the walk blocks, and yields this often. */
const SLICE_MS = 10;

/** All included and skipped files at or below the paths, in order of path. */
export async function listFiles(root: Scope, paths: string[], options: WorkspaceOptions): Promise<Listing> {
  const { encoding = '', ocrLanguages = '' } = options;
  const listing: Listing = { files: [], skipped: [] };
  let latestSettledAt = 0;
  let pauseAt = performance.now() + SLICE_MS;

  async function walk(scope: Scope, entries: fs.Dirent[], selection: Selection): Promise<void> {
    // Even given names are taken from the folder's listing: on a case-insensitive file system, an outdated spelling
    // would still open.
    for (const entry of entries) {
      const inside = selection === 'all' ? selection : selection.get(entry.name.normalize());
      if (!inside) continue;
      try {
        if (isFolder(scope, entry)) await visitFolder(scope, entry.name, inside);
        else if (inside === 'all') visitFile(scope, entry);
      } catch (error) {
        const file = scope.prefix + entry.name;
        if (!isGone(error)) listing.skipped.push({ path: file, reason: unreadable(error), isTransient: true });
        else if (entry.name.includes('\ufffd'))
          listing.skipped.push({ path: file, reason: 'name is not UTF-8: rename it' });
      }
      if (performance.now() > pauseAt) {
        await setImmediate();
        pauseAt = performance.now() + SLICE_MS;
      }
    }
  }

  async function visitFolder(scope: Scope, name: string, selection: Selection): Promise<void> {
    const subfolder = listedOnDemand(path.join(scope.absolute, name));
    const verdict = verdictInScope(scope, name, subfolder);
    if (verdict.kind === 'skipped' && selection === 'all') {
      listing.skipped.push({ path: scope.prefix + name, reason: verdict.reason });
    }
    const inner = enter(scope, name, subfolder, verdict);
    if (inner) await walk(inner, subfolder.entries(), selection);
  }

  function visitFile(scope: Scope, { name }: fs.Dirent): void {
    const file = scope.prefix + name;
    const verdict = verdictInScope(scope, name);
    if (verdict.kind === 'skipped') listing.skipped.push({ path: file, reason: verdict.reason });
    if (verdict.kind !== 'included') return;
    const stats = fs.lstatSync(scope.absolute + path.sep + name);
    if (!stats.isFile()) {
      listing.skipped.push({ path: file, reason: stats.isSymbolicLink() ? LINK_REASON : SPECIAL_FILE_REASON });
      return;
    }
    latestSettledAt = Math.max(latestSettledAt, settledAt(stats));
    // The same bytes read differently under another encoding, with OCR, or once a .codeciteignore asks for them.
    const readSettings =
      encoding + (ocrLanguages && mayBeScan(name) ? ocrLanguages : '') + (verdict.isForceIncluded ? '!' : '');
    listing.files.push({ path: file, size: stats.size, stamp: stampOf(stats) + readSettings });
  }

  await walk(
    root,
    listedOnDemand(root.absolute).entries(),
    select(paths.map((file) => stepsOf(file.normalize())).filter((steps) => steps !== undefined)),
  );
  // Files are read after this returns. Waiting until file times have ticked on ensures that any later write changes the
  // stamp.
  if (latestSettledAt >= Date.now()) await setTimeout(latestSettledAt + 2 - Date.now());
  for (const rows of [listing.files, listing.skipped]) rows.sort((a, b) => (a.path < b.path ? -1 : 1));
  return listing;
}

/** A listing on Windows calls every reparse point a link, a OneDrive folder too. Only `lstat` tells them apart. */
function isFolder(scope: Scope, entry: fs.Dirent): boolean {
  return (entry.isSymbolicLink() ? fs.lstatSync(path.join(scope.absolute, entry.name)) : entry).isDirectory();
}

/** An ignored folder is never opened; any other is read once, for its rule files and its entries alike. */
function listedOnDemand(absolute: string): Folder & { entries: () => fs.Dirent[] } {
  let known: fs.Dirent[] | undefined;
  const entries = () => (known ??= fs.readdirSync(absolute, { withFileTypes: true }));
  return { absolute, entries, mayHold: (name) => name === '..' || entries().some((entry) => entry.name === name) };
}

function select(paths: string[][]): Selection {
  const groups = new Map<string, string[][]>();
  for (const [name, ...rest] of paths) {
    if (name === undefined) return 'all';
    const group = groups.get(name) ?? [];
    group.push(rest);
    groups.set(name, group);
  }
  return new Map([...groups].map(([name, group]) => [name, select(group)]));
}
