// A trace as a trail: the steps that a person walks through.
import type { TraceReply, Trail, TrailEntry } from '../engine/index';

/** `symbols` must hold the one symbol that was traced. A function's second call of the same thing is no new step. */
export function trailOfTrace({ symbols: [start], steps }: TraceReply, kind: 'flow' | 'impact'): Trail {
  const entries: TrailEntry[] = start ? [{ path: start.path, line: start.line, symbol: start.symbol, depth: 0 }] : [];
  /** For each depth, the calls that are already listed under the current parent. */
  const listedByDepth: Set<string>[] = [];
  steps.forEach(({ path, line, caller, callee, definition, depth, certainty, inTest }, at) => {
    listedByDepth.length = depth + 1;
    const siblings = (listedByDepth[depth] ??= new Set());
    const key = JSON.stringify([path, caller, definition]);
    const hasStepsBelow = (steps[at + 1]?.depth ?? 0) > depth;
    if (siblings.has(key) && !hasStepsBelow) return;
    siblings.add(key);
    entries.push({
      path,
      line,
      symbol: caller,
      callee,
      depth,
      ...(certainty === 'possible' && { isPossible: true }),
      inTest,
    });
  });
  return { kind, subject: start?.symbol, entries, omitted: 0 };
}
