import type * as vscode from 'vscode';
import type { Answer } from '../../answering/answer';
import { holdsLine } from '../../text/passage';
import { openPassage } from '../open-passage';
import type { ChatDependencies } from './dependencies';

/** Shows a step of an answer's flow. If one of the answer's sources has its line, that is found wherever it is now. */
export async function openStep(
  { indexes, answerer }: ChatDependencies,
  { flow, sources }: Answer,
  step: number,
  options: vscode.TextDocumentShowOptions,
): Promise<void> {
  const entry = flow?.entries[step];
  if (!entry) return;
  const [path = entry.path] = await indexes.currentPaths(entry.path);
  const lines = { startLine: entry.line, endLine: entry.line };
  const source = sources.find((each) => holdsLine(each, entry));
  const moved = source && (await (await answerer.assistant()).locate({ ...source, path }, lines));
  await openPassage(indexes, { path, ...(moved ?? lines) }, options);
}
