// The tools of the code graph, for any agent: over MCP, or in the editor.
import { hasNoCalls, indentOf, marksOfCall, NO_CALLS, whyNoSteps } from '../answering/calls';
import { POSSIBLE_MEANS } from '../answering/trail';
import type { Call, Index, TraceOptions } from '../engine/index';
import { mask, type Masking } from '../text/mask';
import { counted, maskedLinesOf, onOneLine, paragraphs } from './results';

export interface ToolContext {
  index: Index;
  masking: Masking;
  signal: AbortSignal;
  /** The most characters of rows. */
  room?: number;
}

export const USUAL_CALLS = 60;
export const MAX_CALLS = 500;
const ROOM = 40_000;
/** An indent deeper than this costs more than it shows. */
const DEEPEST_INDENT = 8;

export async function describeCalls(which: 'callers' | 'callees', symbol: string, limit: number, context: ToolContext) {
  const { index, masking, signal, room = ROOM } = context;
  const reply = await index[which](symbol, signal);
  const { calls, symbols, notices } = reply;
  const first = calls.slice(0, limit);
  const paths = [...new Set(first.map(({ path }) => path))];
  const lines = new Map(
    await Promise.all(paths.map(async (path) => [path, await maskedLinesOf(index, path, masking)] as const)),
  );
  const rowWithLine = (call: Call) =>
    `${rowOf(call, which === 'callees', masking)}\n${call.line}\t${lines.get(call.path)?.(call.line)}`;
  const rows = within(first.map(rowWithLine), room);
  const possible = calls.filter(({ certainty }) => certainty === 'possible').length;
  const [only] = symbols.length === 1 ? symbols : [];
  const subject = only ? `${only.symbol} (${only.path}:${only.line})` : symbol;
  const summary = `${counted(calls.length, 'call')} ${which === 'callers' ? 'of' : 'in'} ${subject}: ${calls.length - possible} resolved, ${possible} possible.`;
  return paragraphs([
    ...notices.map((notice) => maskedLine(notice, masking)),
    calls.length > 0 ? maskedLine(summary, masking) : hasNoCalls(reply) && NO_CALLS[which],
    rows.join('\n'),
    possible > 0 && POSSIBLE_MEANS,
    rows.length < calls.length && `The list was cut. Not shown: ${counted(calls.length - rows.length, 'more call')}.`,
  ]);
}

export async function describeTrace(
  from: string,
  options: TraceOptions,
  { index, masking, signal, room = ROOM }: ToolContext,
) {
  const reply = await index.trace(from, options, signal);
  const { steps, notices } = reply;
  const rowWithDepth = (step: (typeof steps)[number]) =>
    `${indentOf(Math.min(step.depth, DEEPEST_INDENT))}${step.depth}. ${rowOf(step, false, masking).slice(2)}`;
  const rows = within(steps.map(rowWithDepth), room);
  return paragraphs([
    ...notices.map((notice) => maskedLine(notice, masking)),
    whyNoSteps(reply, options.to) ??
      (rows.length > 0 && 'Each call has its depth, and follows from the last one above it that is less deep.'),
    rows.join('\n'),
    steps.some(({ certainty }) => certainty === 'possible') && POSSIBLE_MEANS,
    rows.length < steps.length && `The trace was cut. Not shown: ${counted(steps.length - rows.length, 'more call')}.`,
  ]);
}

const maskedLine = (text: string, masking: Masking) => onOneLine(mask(text, masking).text);

function rowOf(call: Call, withDefinition: boolean, masking: Masking): string {
  const { path, line, caller, callee, definition } = call;
  const defined = withDefinition ? `, defined at ${definition.path}:${definition.line}` : '';
  return maskedLine(`- ${path}:${line} ${caller} → ${callee}${defined} ${marksOfCall(call)}`.trimEnd(), masking);
}

function within(rows: string[], characters: number): string[] {
  let left = Math.min(characters, ROOM);
  return rows.filter((row) => (left -= row.length + 1) >= 0);
}
