import type { Layout } from '../layout';
import type { Lines } from '../lines';
import { continuedTo, hashComments, ofStatements, type Statement } from './statements';

const VARIABLE = /^(?:(?:export|override) +)?([\w.-]{1,200})\s*(?::{1,3}|[?!])?=/;
const TARGET = /^(\w[\w./-]{0,200})(?: [^:=]*)?:(?!:*=)/;
const DEFINE = /^define +([\w.-]{1,200})/;

export function makefile(lines: Lines): Layout {
  const statements: Statement[] = [];
  for (let row = 0; row < lines.count; row++) {
    const line = lines.at(row);
    if (!/^[^\s#]/.test(line)) continue;
    const firstRow = row;
    const [variable, target, macro] = [VARIABLE, TARGET, DEFINE].map((pattern) => pattern.exec(line)?.[1]);
    row = continuedTo(lines, row);
    if (macro) while (row + 1 < lines.count && !lines.at(row).startsWith('endef')) row++;
    else while (lines.at(row + 1).startsWith('\t')) row = continuedTo(lines, row + 1);
    const name = macro ?? variable ?? target;
    const kind = macro ? 'macro' : variable ? 'variable' : 'function';
    statements.push({ firstRow, lastRow: row, defines: name ? { name, kind } : undefined });
  }
  return ofStatements(lines, statements, hashComments(lines));
}
