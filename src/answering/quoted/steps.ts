// A flow as numbered steps: one for each function on the way, with its first line and the calls that go on.
import { roleOf } from '../../text/file-role';
import { byDefinition, holdsLine, type LineRange, type Passage } from '../../text/passage';
import type { CurrentFiles } from '../gather/current-files';
import type { TrailRow } from '../gather/lookups';
import { linesWithin, withoutRepeats } from '../gather/passages';
import { inlineCode } from '../markdown';
import { marksOf } from '../trail';
import type { CitedText } from './cited-text';
import { trimDefinition, matchScoreOf, type Weights } from './trim';

/** This many steps also show the lines that fit the question best. */
const STEPS_IN_DETAIL = 4;
const MIN_SCORE_SHARE_OUTSIDE_FLOW = 0.7;
const LONGEST_STATEMENT_LINES = 4;

interface Step {
  symbol: string;
  /** It is reached only by a guess. */
  isPossible?: true;
  rows: TrailRow[];
  /** What the context has of the function. */
  parts: Passage[];
}

/** Returns the definitions outside the flow that fit the question about as well as its best step. */
export async function writeSteps(
  out: CitedText,
  rows: TrailRow[],
  found: Passage[],
  weights: Weights,
  files: CurrentFiles,
) {
  const steps = stepsOf(rows, byDefinition(found));
  const scoreOfStep = ({ parts }: Pick<Step, 'parts'>) =>
    Math.max(0, ...parts.map((part) => matchScoreOf(part, weights)));
  const detailed = steps.toSorted((a, b) => scoreOfStep(b) - scoreOfStep(a)).slice(0, STEPS_IN_DETAIL);
  for (const [at, step] of steps.entries()) {
    const { symbol, parts } = step;
    const calls = step.rows.filter(({ callee }) => callee);
    const head = headOf(step);
    const path = head?.path ?? '';
    const best = detailed.includes(step) ? trimDefinition(parts, await files.commentsIn(path), weights, 1) : [];
    const shown = withoutRepeats([
      ...best,
      ...(head ? [head] : []),
      ...calls.map(({ source }) => statementAt(source, parts)),
    ]);
    const runs = joinAdjacent(shown.sort((a, b) => a.startLine - b.startLine));
    const callees = new Set(calls.map((call) => inlineCode(call.callee ?? '') + marksOf(call)));
    const number = `${at + 1}. `;
    out.write(`\n\n${number}${inlineCode(symbol)}${marksOf(step)}, ${inlineCode(`${path}:${head?.startLine}`)}`);
    if (callees.size > 0) out.write(`, calls ${[...callees].join(', ')}`);
    for (const run of runs) out.cite(run);
    out.quote(runs, ' '.repeat(number.length));
  }
  const used = new Set(steps.flatMap(({ parts }) => parts));
  const minScore = Math.max(...steps.map(scoreOfStep)) * MIN_SCORE_SHARE_OUTSIDE_FLOW;
  const others = byDefinition(found.filter((passage) => !used.has(passage) && roleOf(passage.path, 'code') !== 'test'));
  return others.filter((parts) => scoreOfStep({ parts }) >= minScore).flat();
}

/**
 * Returns the steps in the order in which the flow reaches them. A function at the end of the flow is a step only if
 * its lines were retrieved.
 */
function stepsOf(rows: TrailRow[], definitions: Passage[][]): Step[] {
  const steps = new Map<string, Step>();
  const stepFor = (symbol: string, isPossible?: true) => {
    const step = steps.get(symbol) ?? { symbol, isPossible, rows: [], parts: [] };
    steps.set(symbol, step);
    return step;
  };
  for (const row of rows) {
    stepFor(row.symbol).rows.push(row);
    if (row.callee) stepFor(row.callee, row.isPossible);
  }
  for (const step of steps.values()) {
    const [row] = step.rows;
    const named = definitions.filter(([first]) => first?.within === step.symbol && (!row || first.path === row.path));
    step.parts = (named.length === 1 && named[0]) || [];
    // Rows of another function with the same name, in another file, are dropped.
    step.rows = step.rows.filter(({ path }) => path === row?.path);
  }
  return [...steps.values()].filter((step) => step.rows.length + step.parts.length > 0);
}

/** The line that names the function, or else its first that is known. */
function headOf({ symbol, rows, parts }: Step): Passage | undefined {
  const defining = rows.find(({ callee }) => !callee)?.source;
  const [first] = parts;
  if (defining || !first) return defining ?? rows[0]?.source;
  const name = symbol.slice(symbol.lastIndexOf('.') + 1);
  const at = first.text.split('\n').findIndex((line) => line.includes(name) && !/^\s*(?:\/[/*]|[*#@])/.test(line));
  const line = first.startLine + Math.max(0, at);
  return linesWithin(first, { startLine: line, endLine: line });
}

/** Extends a line to the end of its statement, if its brackets close within a few lines that `parts` has. */
function statementAt(line: Passage, parts: Passage[]): Passage {
  const { path, startLine } = line;
  const part = parts.find((each) => holdsLine(each, { path, line: startLine }));
  for (let count = 1; part && count <= LONGEST_STATEMENT_LINES; count++) {
    const range: LineRange = { startLine, endLine: startLine + count - 1 };
    const { text } = linesWithin(part, range);
    if (text.split('(').length <= text.split(')').length) return count === 1 ? line : linesWithin(part, range);
  }
  return line;
}

function joinAdjacent(parts: Passage[]): Passage[] {
  const runs: Passage[] = [];
  for (const part of parts) {
    const last = runs.at(-1);
    if (last?.endLine !== part.startLine - 1) runs.push(part);
    else runs.splice(-1, 1, { ...last, endLine: part.endLine, text: `${last.text}\n${part.text}` });
  }
  return runs;
}
