// Checks any text that cites `path:line` against the files as they are now.
import path from 'node:path';
import type { Index } from '../../engine/index';
import { isInPart, type Passage } from '../../text/passage';
import { isVirtualPath } from '../../text/source-paths';
import type { Checked } from '../answer';
import { linesWithin } from '../gather/passages';
import { clausesOf, requestFor, resultsOf, type Reference } from './check-citations';
import { findMarkers } from './markers';

export interface Verified extends Checked {
  /** The cited lines, which `Citation.source` counts from 1. */
  sources: Passage[];
}

export interface TextPlace {
  /** The workspace's folder, within which an absolute path may lie. */
  root?: string;
  /** The text's own folder within the workspace, against which its relative links are resolved. */
  folder?: string;
}

const MAX_CANDIDATES_NAMED = 3;

/** Only what the index lists or allows can be found, so nothing outside the workspace and nothing ignored is ever read. */
function findFile(
  written: string,
  files: Set<string>,
  { root, folder = '' }: TextPlace,
): { path: string } | { reason: string } {
  if (isVirtualPath(written)) return { path: written };
  const given = written.replaceAll('\\', '/');
  const prefix = root ? `${root.replaceAll('\\', '/').replace(/\/$/, '')}/` : undefined;
  const relative = prefix && given.startsWith(prefix) ? given.slice(prefix.length) : given;
  const isAbsolute = /^(?:[~/]|[A-Za-z]:)/.test(relative);
  const resolvedPaths = isAbsolute ? [] : [path.posix.normalize(relative), path.posix.join(folder, relative)];
  const exact = resolvedPaths.find((resolved) => files.has(resolved));
  if (exact) return { path: exact };
  if (resolvedPaths.every((resolved) => resolved.startsWith('../')))
    return { reason: `${written} is outside the workspace.` };
  const candidates = [...files].filter((file) => file.endsWith(`/${relative}`));
  const [only, other] = candidates;
  if (!only) return { reason: `${written} is missing, ignored or not indexed.` };
  if (!other) return { path: only };
  return {
    reason: `${written} may be any of several files. Give its folder, as in ${candidates.slice(0, MAX_CANDIDATES_NAMED).join(' or ')}.`,
  };
}

export async function verifyText(
  text: string,
  index: Index,
  place: TextPlace = {},
  signal?: AbortSignal,
): Promise<Verified> {
  const markers = findMarkers(text).flatMap((marker) => ('path' in marker ? marker : []));
  const paths = new Set(markers.length > 0 ? await index.files() : []);
  const files = new Map<string, Passage | undefined>();
  const numbers = new Map<string, number>();
  const sources: Passage[] = [];
  const references: Reference[] = [];
  for (const { start, end, ...cited } of markers) {
    signal?.throwIfAborted();
    const found = findFile(cited.path, paths, place);
    if ('path' in found && !files.has(found.path)) files.set(found.path, await index.read(found.path));
    const file = 'path' in found ? files.get(found.path) : undefined;
    if (!file || cited.startLine < 1 || cited.startLine > file.endLine) {
      const unread = 'reason' in found ? found.reason : `${cited.path} is missing, ignored or not indexed.`;
      references.push({
        start,
        end,
        source: 0,
        reason: file ? `${file.path} has lines 1 to ${file.endLine}.` : unread,
      });
      continue;
    }
    // The cited lines are read again to get their own page, slide or sheet, and not that of the file's first line.
    const lines = isInPart(file) ? ((await index.read(file.path, cited)) ?? file) : linesWithin(file, cited);
    const key = `${lines.startLine}-${lines.endLine} ${lines.path}`;
    const source = numbers.get(key) ?? sources.push(lines);
    numbers.set(key, source);
    references.push({ start, end, source, lines });
  }
  // A sentence without a valid citation has nothing to be checked against.
  const clauses = clausesOf(text, references, [])
    .filter((clause) => clause.references.length > 0)
    .map((clause) => (clause.claim.cites.length > 0 ? clause : { ...clause, claim: { ...clause.claim, terms: [] } }));
  const judgements = sources.length > 0 ? await index.judge(requestFor(clauses, sources), signal) : [];
  return { ...resultsOf(clauses, sources, judgements), sources };
}
