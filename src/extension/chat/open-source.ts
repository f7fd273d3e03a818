import * as vscode from 'vscode';
import type { Answer } from '../../answering/answer';
import { linkOf } from '../../answering/citations/source-list';
import { lineSpan, placeInFile } from '../../webview/labels';
import { offer } from '../commands';
import { openPassage } from '../open-passage';
import { listSimilar } from '../search/similar';
import { openInBrowser } from '../sites/open-page';
import { untitledDocuments } from '../untitled';
import type { ChatDependencies } from './dependencies';

const NOTE_MS = 6000;

/** Opens a source of an answer, at the lines of one of its citations if given, wherever those lines are now. */
export async function openSource(
  { indexes, answerer }: ChatDependencies,
  answer: Answer,
  which: { source: number; citation?: number },
  options: vscode.TextDocumentShowOptions,
): Promise<void> {
  const citation = which.citation === undefined ? undefined : answer.citations[which.citation];
  const link: ReturnType<typeof linkOf> = citation?.source === which.source ? linkOf(citation) : which;
  const source = answer.sources[link.source - 1];
  if (!source) return;
  const { startLine = source.startLine, endLine = source.endLine } = link;
  const cited = { ...source, startLine, endLine };

  const assistant = await answerer.assistant();
  const paths = untitledDocuments().has(source.path) ? [source.path] : await indexes.currentPaths(source.path);
  for (const path of paths) {
    const lines = await assistant.locate({ ...source, path }, { startLine, endLine });
    if (!lines) continue;
    await openPassage(indexes, { ...source, path, ...lines }, options);
    await openInBrowser(indexes, { path, ...lines });
    if (lines.startLine === startLine) return;
    vscode.window.setStatusBarMessage(`Codecite: the cited lines have moved to ${lineSpan(lines)}`, NOTE_MS);
    return;
  }

  const [path] = paths;
  const why = path ? 'the file has changed since this answer' : 'the file was deleted, renamed or excluded';
  const message = `The cited text (${source.path}, ${placeInFile(cited)}) is gone: ${why}. Ask again for current sources.`;
  if (!(await offer('showWarningMessage', message, { title: path ? 'Open File' : 'Find Similar Code' }))) return;
  await (path
    ? openPassage(indexes, { ...source, path, startLine: 1, endLine: 1 }, options)
    : listSimilar(indexes, source));
}
