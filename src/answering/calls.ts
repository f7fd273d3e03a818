// The code graph's replies in words, for the terminal and for agents.
import type { Call, CallsReply, TraceReply } from '../engine/index';

export const NO_CALLS = {
  callers:
    'No call of it was found. It may still be called from outside this folder, or by a name that is made at run time.',
  callees: 'It calls nothing that this project defines.',
};

/** Whether an empty list means that there are none, and not that the symbol is unknown or too ambiguous. */
export const hasNoCalls = ({ calls, symbols, isTooAmbiguous }: CallsReply) =>
  calls.length === 0 && symbols.length > 0 && !isTooAmbiguous;

/** What to say of a trace without steps, unless its notices explain it. */
export function whyNoSteps({ steps, isCut, suggestions, isTooAmbiguous }: TraceReply, to: string | undefined) {
  if (steps.length > 0 || isCut || suggestions || isTooAmbiguous) return undefined;
  return to ? 'No calls that the code shows lead there.' : 'No calls were found.';
}

/** Returns a call's labels, such as `(possible, test)`, or an empty string if it has none. */
export function marksOfCall({ certainty, kind, inTest }: Call): string {
  const marks = [certainty === 'possible' && 'possible', kind === 'value' && 'passed as a value', inTest && 'test'];
  return marks.some(Boolean) ? `(${marks.filter(Boolean).join(', ')})` : '';
}

const DEEPEST_INDENT = 20;

export const indentOf = (depth: number) => '  '.repeat(Math.min(depth - 1, DEEPEST_INDENT));
