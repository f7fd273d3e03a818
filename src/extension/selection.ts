import type * as vscode from 'vscode';
import type { LineRange } from '../text/passage';

/** A selection of whole lines ends at the start of the next line, which is not counted. */
export function selectedLines({ start, end, isSingleLine }: vscode.Range): LineRange {
  return { startLine: start.line + 1, endLine: end.character === 0 && !isSingleLine ? end.line : end.line + 1 };
}
