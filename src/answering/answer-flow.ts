// The flow that is shown beside an answer.
import type { Index, Trail } from '../engine/index';
import type { Material } from './gather/gather';
import { trailOfTrace } from './trace-trail';
import { startOf } from './trail';

const ASKS_HOW_IT_WORKS = /\bhow\b.*\bworks?\b|\bhow does\b|\bwhat happens\b/i;
const TRACE_LIMITS = { depth: 2, maxSteps: 16 };

const hasCalls = ({ entries }: Trail) => entries.some(({ callee }) => callee);

/**
 * Returns the calls that retrieval followed. If it followed none, a question like "how does X work" still gets a trace
 * that starts at X.
 */
export async function flowOf(
  question: string,
  { trail, subject }: Pick<Material, 'trail' | 'subject'>,
  index: Index,
  signal: AbortSignal,
): Promise<Trail | undefined> {
  if (trail) return (trail.kind === 'flow' || trail.kind === 'impact') && hasCalls(trail) ? trail : undefined;
  if (!subject || !ASKS_HOW_IT_WORKS.test(question)) return undefined;
  // The answer is already written, so a failed trace must not fail it.
  const reply = await index.trace(subject, { depth: TRACE_LIMITS.depth }, signal).catch(() => undefined);
  const traced = reply?.symbols.length === 1 && trailOfTrace(reply, 'flow');
  return traced && hasCalls(traced) ? startOf(traced, TRACE_LIMITS.maxSteps) : undefined;
}
