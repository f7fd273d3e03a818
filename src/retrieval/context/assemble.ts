import type { CodeGraph } from '../../graph/graph';
import { isFunction } from '../../graph/source-file';
import type { Passage } from '../../text/passage';
import { estimateTokens } from '../../text/tokens';
import type { Query } from '../query/query';
import type { Ranking } from '../ranking/rank';
import type { ContextReply, Trail } from '../replies';
import { excerptsOf } from './excerpts';
import {
  findingsFor,
  isParsedCode,
  usefulHits,
  type ContextFindings,
  type ScoredChunk,
  type SearchAccess,
} from './findings';
import type { Intent } from './intent';
import { guidesOf, mapOf, takeCentralSymbols, type Allowed } from './overview';
import { rateUnits, takeLikelyLines } from './relevance';
import { Selection } from './selection';
import { spread } from './spread';
import type { Subject } from './subjects';
import { callersRoute } from './trails/callers';
import { fitRoute } from './trails/fit';
import { flowTrail } from './trails/flow';
import { listsFor } from './trails/list';
import type { Route } from './trails/stops';
import { Units } from './units';

export type Context = Pick<ContextReply, 'passages' | 'trail' | 'map'>;

export interface Assembly {
  graph: CodeGraph;
  /** In tokens. */
  budget: number;
  allowed: Allowed;
}

/** The largest share of the budget that each part may take. The best-rated lines from the graph walk get the rest. */
const SHARES = { map: 0.15, guides: 0.25, centralSymbols: 0.45, askedList: 0.7, otherList: 0.15, expertsList: 0.04 };
/** This many of the best hits decide how the budget is split between parsed code and other text. */
const LEADING_HITS = 10;
/** Scales down the weight of other text among those hits: a page says in few words what takes many lines of code. */
const TEXT_WEIGHT = 0.35;
const UNITS_READ_IN_FULL = 80;

const tokensIn = (passages: Passage[]) => passages.reduce((sum, { text }) => sum + estimateTokens(text), 0);

/** For a question with no subject but the project. */
export async function assembleOverview({ graph, budget, allowed }: Assembly): Promise<Context> {
  const map = await mapOf(graph, budget * SHARES.map, allowed);
  const units = new Units(graph);
  const left = budget - estimateTokens(map);
  const selection = new Selection(units.texts, left - budget * SHARES.guides);
  const trail = await takeCentralSymbols(graph, units, selection, selection.left);
  const code = selection.passages();
  const guides = await guidesOf(graph.sources.catalog, left - tokensIn(code), allowed);
  return { passages: [...guides, ...code], map, ...(trail.entries.length > 0 && { trail }) };
}

/** The code along the graph, and excerpts of the other hits. Whichever has the best hit comes first. */
export async function assembleContext(
  query: Query,
  intent: Intent,
  ranking: Ranking,
  assembly: Assembly & SearchAccess,
): Promise<Context> {
  const { graph, budget } = assembly;
  const hits = usefulHits(ranking);
  const isExact = query.phrases.length > 0 && ranking.notices.length === 0;
  const code = isExact ? [] : hits.filter(({ chunk }) => isParsedCode(chunk));
  const others = hits.filter((hit) => !code.includes(hit));
  const excerpts = (tokens: number) =>
    excerptsOf(
      others.map(({ chunk }) => chunk),
      ranking.termWeights,
      { budget: tokens, mayTrim: !isExact },
      graph.sources.catalog,
    );
  if (code.length === 0) return { passages: await excerpts(budget) };

  const reserved = tokensIn(await excerpts(budget * textShareOf(hits.slice(0, LEADING_HITS), code)));
  const findings = await findingsFor(query, intent, ranking, graph, assembly);
  const { passages, trail } = await codeContext(findings, intent, budget - reserved);
  const text = await excerpts(budget - tokensIn(passages));
  const isTextFirst = hits[0] === others[0] && (!trail || trail.kind === 'flow');
  return { passages: isTextFirst ? [...text, ...passages] : [...passages, ...text], trail };
}

function textShareOf(leading: ScoredChunk[], code: ScoredChunk[]): number {
  const weightOf = (isCode: boolean) =>
    leading.reduce((sum, hit) => sum + (code.includes(hit) === isCode ? hit.share ** 3 : 0), 0);
  const text = weightOf(false) * TEXT_WEIGHT;
  return Math.min(0.7, text / (text + weightOf(true)));
}

async function codeContext(findings: ContextFindings, intent: Intent, budget: number): Promise<Context> {
  const { units, neighbourhood, asking } = findings;
  const roughChances = rateUnits(neighbourhood, asking);
  await units.readUnits(
    units.all.toSorted((a, b) => (roughChances[b.id] ?? 0) - (roughChances[a.id] ?? 0)).slice(0, UNITS_READ_IN_FULL),
  );
  const chances = rateUnits(neighbourhood, asking);

  const selection = new Selection(units.texts, budget);
  const listed = await takeLists(findings, intent, chances, selection);
  takeLikelyLines(selection, neighbourhood, chances, asking);
  const flow = !listed && intent.flow ? flowTrail(neighbourhood, chances, selection) : undefined;
  const likeliest = units.all.toSorted((a, b) => (chances[b.id] ?? 0) - (chances[a.id] ?? 0));
  const inFlow = (flow?.order ?? []).flatMap((id) => units.all[id] ?? []);
  // The best match leads, since a small window keeps only the first passages.
  const { seed } = spread(neighbourhood);
  const bestMatch = units.all.toSorted((a, b) => (seed[b.id] ?? 0) - (seed[a.id] ?? 0)).slice(0, 1);
  const first = listed ? [] : [...bestMatch, ...inFlow, ...likeliest];
  return { passages: selection.passages(first), trail: listed ?? flow?.trail };
}

/** Takes the lines of the lists that the question may want, and returns the one that it asks for. */
async function takeLists(findings: ContextFindings, intent: Intent, chances: Float64Array, selection: Selection) {
  const { question, graph, units, asking } = findings;
  // An expert's long question can contain words such as "all" or "call" without asking for a list.
  const mayWantList = asking.expertise < 1;
  const [asked, other] = [SHARES.askedList, SHARES.otherList].map(
    (share) => selection.left * (mayWantList ? share : SHARES.expertsList),
  ) as [number, number];
  const trails: Trail[] = [];
  if (intent.overview && mayWantList)
    trails.push(await takeCentralSymbols(graph, units, selection, selection.left * SHARES.centralSymbols));

  const subject = calledSubject(findings, intent);
  const impact = subject && (await callersRoute(subject, findings));
  const isAsked = intent.callers || intent.impact;
  if (impact && (impact.stops.some(({ depth }) => depth > 0) || (isAsked && subject.certainty === 1))) {
    const direct: Route = { ...impact, kind: 'callers', stops: impact.stops.filter(({ depth }) => depth <= 1) };
    const trail = await fitRoute(intent.impact ? impact : direct, units, selection, isAsked ? asked : other);
    if (isAsked) trails.push(trail);
    if (!intent.impact && mayWantList) await fitRoute(impact, units, selection, other);
  }
  if (intent.list && mayWantList && trails.length === 0) {
    const lists = await listsFor(question, findings, chances);
    if (lists.asked) trails.push(await fitRoute(lists.asked, units, selection, asked / 2));
    for (const route of lists.others) await fitRoute(route, units, selection, route.subject ? other / 2 : other * 1.5);
  }
  return mayWantList ? trails[0] : undefined;
}

/**
 * The name whose callers are wanted. If the question writes a function's name like code, its callers get a few lines
 * even when they are not asked for.
 */
function calledSubject(
  { subjects: [subject] }: ContextFindings,
  { callers, impact, flow }: Intent,
): Subject | undefined {
  if (!subject || (flow && subject.certainty < 1)) return undefined;
  const isNamedFunction = subject.certainty === 1 && subject.groups.some(([symbol]) => isFunction(symbol));
  return callers || impact || (isNamedFunction && !flow) ? subject : undefined;
}
