import type { Claim, Claims, Judgement } from '../claims/claim';
import type { Root } from './combined';

/** Each claim goes to the root of the first source that it cites. To that root, another's sources are only text. */
export async function judgeByRoot(roots: readonly Root[], request: Claims, signal?: AbortSignal): Promise<Judgement[]> {
  const rootOf = ({ cites, others }: Claim) => {
    const path = request.sources[cites[0]?.source ?? others[0] ?? 0]?.path ?? '';
    return roots.find(({ prefix }) => path.startsWith(prefix)) ?? roots[0];
  };
  if (roots.length === 0) throw new Error('No folder is open.');
  const judged = new Map<Claim | undefined, Judgement>();
  for (const root of roots) {
    const { prefix, index } = root;
    const claims = request.claims.filter((claim) => rootOf(claim) === root);
    if (claims.length === 0) continue;
    const inside = (path: string) => (path.startsWith(prefix) ? path.slice(prefix.length) : `../${path}`);
    const outside = (path: string) => (path.startsWith('../') ? path.slice('../'.length) : prefix + path);
    const sources = request.sources.map((source) => ({ ...source, path: inside(source.path) }));
    const judgements = await index.judge({ ...request, claims, sources, prefix }, signal);
    judgements.forEach(({ instead, ...rest }, at) =>
      judged.set(claims[at], { ...rest, instead: instead && { ...instead, path: outside(instead.path) } }),
    );
  }
  return request.claims.flatMap((claim) => judged.get(claim) ?? []);
}
