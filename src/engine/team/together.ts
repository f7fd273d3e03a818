// Joins the replies of indexes that hold different projects. Each scales its scores to its own best hit, so they are
// weighed by how well the query fits each project as a whole.
import { mergeContexts, noticesOf, strongest } from '../combined';
import type { ContextReply, SearchReply } from '../index';

export interface Weighed<Reply> {
  reply: Reply;
  /** How likely it was beforehand that the query is about this index. Only the ratios count. */
  prior: number;
}

/** Added to each strength, so that where no word fits anywhere, meaning and the prior still decide. */
const STRENGTH_OFFSET = 0.2;
const STRENGTH_POWER = 2;
/** A project with less than this share of the best one's weight would only take room from it. */
const SHARE_FOR_CONTEXT = 0.7;

/** The replies that found something, best first. The best has the weight 1. */
function byWeight<Reply extends { strength?: number }>(all: Weighed<Reply>[], hasAny: (reply: Reply) => boolean) {
  // A reply without a strength was not found by matching words. An overview is one example.
  const weighed = all
    .filter(({ reply }) => hasAny(reply))
    .map(({ reply, prior }) => ({ reply, weight: prior * ((reply.strength ?? 1) + STRENGTH_OFFSET) ** STRENGTH_POWER }))
    .sort((a, b) => b.weight - a.weight);
  return weighed.map(({ reply, weight }) => ({ reply, weight: weight / (weighed[0]?.weight ?? 1) }));
}

export function searchTogether(all: Weighed<SearchReply>[], limit: number): SearchReply {
  const found = byWeight(all, ({ results }) => results.length > 0);
  const replies = found.map(({ reply }) => reply);
  return {
    results: found
      .flatMap(({ reply, weight }) => reply.results.map((result) => ({ ...result, score: result.score * weight })))
      .sort((a, b) => b.score - a.score)
      .slice(0, limit),
    weak: replies.every(({ weak }) => weak),
    strength: strongest(replies),
    notices: leadingNotices(replies, all),
    ...(replies.some(({ provisional }) => provisional) && { provisional: true }),
  };
}

export function contextTogether(all: Weighed<ContextReply>[], budget: number): ContextReply {
  const found = byWeight(all, ({ passages }) => passages.length > 0);
  const replies = found.flatMap(({ reply, weight }) => (weight >= SHARE_FOR_CONTEXT ? reply : []));
  return { ...mergeContexts(replies, budget), notices: leadingNotices(replies, all) };
}

/**
 * The notices of the best reply, or of all if none found anything. That a project lacks a word or a phrase is worth
 * saying only if no other fits better.
 */
function leadingNotices(ranked: { notices: string[] }[], all: Weighed<{ notices: string[] }>[]): string[] {
  return ranked[0]?.notices ?? noticesOf(all.map(({ reply }) => reply));
}

/** A copy of a reply in which `moved` has changed each object that has a `path`. */
export function withPlaces<Reply>(reply: Reply, moved: (place: { path: string }) => object): Reply {
  const visit = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(visit);
    if (typeof value !== 'object' || value === null) return value;
    const copy = Object.fromEntries(Object.entries(value).map(([name, field]) => [name, visit(field)]));
    return typeof copy.path === 'string' ? { ...copy, ...moved({ ...copy, path: copy.path }) } : copy;
  };
  return visit(reply) as Reply;
}
