import type { Layout } from '../layout';
import type { Lines } from '../lines';
import { continuedTo, hashComments, ofStatements, type Statement } from './statements';

const STAGE = /^\s*FROM\s.*\sAS\s+([\w.-]{1,200})/i;
const VARIABLE = /^\s*(?:ARG|ENV)\s+(\w{1,200})/i;

export function dockerfile(lines: Lines): Layout {
  const statements: Statement[] = [];
  /** A stage lasts until the next `FROM`. */
  const stageEnds = new Map<number, number>();
  let stageLine = 0;
  for (let row = 0; row < lines.count; row++) {
    const line = lines.at(row);
    if (!/^\s*[^\s#]/.test(line)) continue;
    if (/^\s*FROM\s/i.test(line)) stageLine = row + 1;
    const [stage, variable] = [STAGE, VARIABLE].map((pattern) => pattern.exec(line)?.[1]);
    const name = stage ?? variable;
    const firstRow = row;
    row = continuedTo(lines, row);
    statements.push({
      firstRow,
      lastRow: row,
      defines: name ? { name, kind: stage ? 'module' : 'variable' } : undefined,
    });
    stageEnds.set(stageLine, row + 1);
  }
  return ofStatements(
    lines,
    statements.map((statement) => ({ ...statement, endLine: stageEnds.get(statement.firstRow + 1) })),
    hashComments(lines),
  );
}
