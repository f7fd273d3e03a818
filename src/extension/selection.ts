import type * as vscode from 'vscode';
import type { LineRange } from '../text/passage';

/** The editor selects whole lines up to the start of the next, which is not one of them. */
export function selectedLines({ start, end, isSingleLine }: vscode.Range): LineRange {
  return { startLine: start.line + 1, endLine: end.character === 0 && !isSingleLine ? end.line : end.line + 1 };
}
