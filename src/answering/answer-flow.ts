// The flow that is shown beside an answer.
import type { Index, Trail } from '../engine/index';
import type { Material } from './gather/gather';
import { trailOfTrace } from './trace-trail';
import { startOf } from './trail';

const ASKS_HOW_IT_WORKS = /\bhow\b.*\bworks?\b|\bhow does\b|\bwhat happens\b/i;
const TRACED = { depth: 2, mostSteps: 16 };

const hasCalls = ({ entries }: Trail) => entries.some(({ callee }) => callee);

/** The calls that the context followed. If it followed none, "how does X work" still gets those from X onward. */
export async function flowOf(
  question: string,
  { trail, subject }: Pick<Material, 'trail' | 'subject'>,
  index: Index,
  signal: AbortSignal,
): Promise<Trail | undefined> {
  if (trail) return (trail.kind === 'flow' || trail.kind === 'impact') && hasCalls(trail) ? trail : undefined;
  if (!subject || !ASKS_HOW_IT_WORKS.test(question)) return undefined;
  // The answer is written by now, and must not be lost for want of its flow.
  const reply = await index.trace(subject, { depth: TRACED.depth }, signal).catch(() => undefined);
  const traced = reply?.symbols.length === 1 && trailOfTrace(reply, 'flow');
  return traced && hasCalls(traced) ? startOf(traced, TRACED.mostSteps) : undefined;
}
