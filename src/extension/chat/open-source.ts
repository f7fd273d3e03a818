import * as vscode from 'vscode';
import type { Answer } from '../../answering/answer';
import { lineSpan, placeInFile } from '../../webview/labels';
import { withoutLinks } from '../literal';
import { openPassage } from '../open-passage';
import type { ChatDependencies } from './dependencies';

const NOTE_MS = 6000;

/** Opens a source of an answer, at the lines of one of its citations if given, wherever those lines are now. */
export async function openSource(
  { indexes, answerer }: ChatDependencies,
  answer: Answer,
  which: { source: number; citation?: number },
): Promise<void> {
  const source = answer.sources[which.source - 1];
  if (!source) return;
  const citation = which.citation === undefined ? undefined : answer.citations[which.citation];
  const { startLine = source.startLine, endLine = source.endLine } = citation?.source === which.source ? citation : {};
  const cited = { ...source, startLine, endLine };

  const lines = await (await answerer.assistant()).locate(source, { startLine, endLine });
  if (lines) {
    await openPassage(indexes, { ...source, ...lines });
    if (lines.startLine === startLine) return;
    vscode.window.setStatusBarMessage(`Codecite: the cited lines have moved to ${lineSpan(lines)}`, NOTE_MS);
    return;
  }
  const stillThere = (await indexes.index.allowed([source.path])).length > 0;
  const why = stillThere ? 'the file has changed since this answer' : 'the file was deleted, renamed or excluded';
  const message = `Codecite: The cited text (${source.path}, ${placeInFile(cited)}) is gone: ${why}. Ask again for current sources.`;
  if (await vscode.window.showWarningMessage(withoutLinks(message), ...(stillThere ? ['Open File'] : []))) {
    await openPassage(indexes, { ...source, startLine: 1, endLine: 1 });
  }
}
