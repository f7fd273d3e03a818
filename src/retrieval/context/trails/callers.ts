// Who calls the subject, and what a change to it would reach.
import { inReadingOrder, labelOf } from '../../../graph/describe';
import { groupsOf } from '../../../graph/find-symbol';
import type { Edge } from '../../../graph/graph';
import { isFunction, type CodeSymbol } from '../../../graph/source-file';
import type { ContextFindings } from '../findings';
import type { Subject } from '../subjects';
import { callStop, definitionStop, type Route, type Stop } from './stops';

const IMPACT_DEPTH = 4;
/** Past so many calls, the callers of callers are not looked for: they would not be read. */
const MAX_FOLLOWED = 150;
/** The most callers that are listed for each caller. The subject's direct callers are all listed. */
const MAX_CALLS_PER_CALLER = 14;
const MAX_TESTS_PER_CALLER = 3;

export async function callersRoute(
  subject: Subject,

  { graph, admits }: ContextFindings,
): Promise<Route> {
  const callersOf = async (symbols: CodeSymbol[]) => {
    const edges = inReadingOrder(await graph.usesOf(symbols)).filter(({ use }) => admits(use.file));
    return edges.filter(({ use }, at) => use.line !== edges[at - 1]?.use.line || use.file !== edges[at - 1]?.use.file);
  };
  const below = new Map<Edge | CodeSymbol, Edge[]>();
  const opened = new Set(subject.groups.flat());
  let level: Edge[] = [];
  for (const group of subject.groups) {
    below.set(group[0], await callersOf(group));
    level.push(...(below.get(group[0]) ?? []));
  }
  let count = level.filter(({ use }) => use.file.role !== 'test').length;
  for (let depth = 2; depth <= IMPACT_DEPTH; depth++) {
    const next: Edge[] = [];
    for (const edge of level) {
      const caller = namedCaller(edge);
      if (!caller || opened.has(caller) || edge.use.file.role === 'test' || count > MAX_FOLLOWED) continue;
      if (edge.rule === 'name' && depth > 2) continue;
      opened.add(caller);
      const group = groupsOf(await graph.named(caller.name)).find((each) => each.includes(caller));
      const edges = limitedCallers(await callersOf(group ?? [caller]));
      below.set(edge, edges);
      next.push(...edges);
      count += edges.length;
    }
    level = next;
  }
  const stopsBelow = (parent: Edge | CodeSymbol, depth: number): Stop[] =>
    (below.get(parent) ?? []).flatMap((edge) => [callStop(edge, depth), ...stopsBelow(edge, depth + 1)]);
  const stops = subject.groups.flatMap(([symbol]) => [definitionStop(symbol), ...stopsBelow(symbol, 1)]);
  const [only, ...others] = subject.groups;
  return { kind: 'impact', subject: only && others.length === 0 ? labelOf(only[0]) : subject.name, stops };
}

/** A callback is run by the function that hands it on, which is what others call. */
function namedCaller({ from }: Edge): CodeSymbol | undefined {
  let caller = from;
  while (caller && caller.scope.kind === 'function' && !caller.file.uses.some(({ name }) => name === caller?.name)) {
    caller = caller.file.symbolAround(caller.start - 1);
  }
  return caller && (isFunction(caller) || caller.scope.kind === 'file') ? caller : undefined;
}

function limitedCallers(edges: Edge[]): Edge[] {
  const [tests, source] = [true, false].map((inTest) =>
    edges.filter(({ use }) => (use.file.role === 'test') === inTest),
  );
  const guesses = source?.filter(({ rule }) => rule === 'name') ?? [];
  const reliable = guesses.length > MAX_TESTS_PER_CALLER ? source?.filter((edge) => !guesses.includes(edge)) : source;
  const onePerTest = tests?.filter(({ from, isCertain }, at) => isCertain && from !== tests[at - 1]?.from);
  return [...(reliable ?? []).slice(0, MAX_CALLS_PER_CALLER), ...(onePerTest ?? []).slice(0, MAX_TESTS_PER_CALLER)];
}
