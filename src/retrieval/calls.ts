// Answers "who calls this?" and similar questions from the code graph.
import { graphRulesOf } from '../chunking/languages';
import { ambiguityNotices } from '../graph/ambiguity';
import { callOf, graphSymbolOf, inReadingOrder, withTestCodeLast } from '../graph/describe';
import { findSymbol, type SymbolGroup } from '../graph/find-symbol';
import type { CodeGraph, Edge } from '../graph/graph';
import { nearestNames } from '../graph/nearest-names';
import type { CallsReply, SymbolReply, TraceOptions, TraceReply } from '../graph/replies';
import { isRunnable, pathsBetween, walkFrom } from '../graph/trace';
import { chunksNaming, splitQualified } from './symbols';

/** Those of the paths that no ignore rule excludes now. */
export type AllowedPaths = (paths: string[]) => Promise<Set<string>>;

const DEFAULT_DEPTH = 3;
/** A name with more meanings than this gets only the candidates. */
const MAX_MEANINGS_ANSWERED = 8;
const MAX_FILES_NAMED = 5;

export class CallQueries {
  constructor(
    private readonly graph: CodeGraph,
    private readonly allowedPaths: AllowedPaths,
  ) {}

  async callers(written: string): Promise<CallsReply> {
    const { groups, reply } = await this.find(written);
    const edges = (await Promise.all(groups.map((group) => this.graph.usesOf(group)))).flat();
    const calls = inReadingOrder(await this.allowed(edges)).map(callOf);
    const unparsed = calls.length === 0 ? await this.unparsedNotices(written, groups[0]?.[0].name) : [];
    return { calls, ...reply, notices: [...reply.notices, ...unparsed] };
  }

  async callees(written: string): Promise<CallsReply> {
    const { groups, reply } = await this.find(written);
    const edges = (await Promise.all(groups.flat().map((symbol) => this.graph.usesIn(symbol)))).flat();
    return { calls: withTestCodeLast(await this.allowed(edges.filter(isRunnable))).map(callOf), ...reply };
  }

  async trace(written: string, { to, direction = 'callees', depth }: TraceOptions): Promise<TraceReply> {
    const { groups, reply } = await this.find(written);
    const goal = to === undefined ? undefined : await this.find(to);
    const notices = [...reply.notices, ...(goal?.reply.notices ?? [])];
    const suggestions = reply.suggestions ?? goal?.reply.suggestions;
    if (groups.length === 0 || goal?.groups.length === 0)
      return {
        steps: [],
        isCut: false,
        ...reply,
        isTooAmbiguous: reply.isTooAmbiguous ?? goal?.reply.isTooAmbiguous,
        suggestions,
        notices,
      };

    const options = { direction, depth: depth ?? (goal ? Infinity : DEFAULT_DEPTH), allowed: this.allowed };
    const walks = goal
      ? [await pathsBetween(this.graph, groups.flat(), goal.groups.flat(), options)]
      : await Promise.all(groups.map((group) => walkFrom(this.graph, group, options)));
    const steps = walks.flatMap((walk) => walk.steps).map(({ edge, depth }) => ({ ...callOf(edge), depth }));
    const isCut = walks.some((walk) => walk.isCut);
    if (isCut && steps.length === 0)
      notices.push('The search was cut short, so a longer path may exist. Start nearer to its end.');
    else if (isCut)
      notices.push(
        goal ? 'More paths are as short as these.' : 'The trace was cut. Trace one of its steps to see more.',
      );
    return { steps, isCut, ...reply, notices };
  }

  private readonly allowed = async (edges: Edge[]): Promise<Edge[]> => {
    const paths = await this.allowedPaths(edges.flatMap(({ use, to }) => [use.file.path, to.file.path]));
    return edges.filter(({ use, to }) => paths.has(use.file.path) && paths.has(to.file.path));
  };

  private async find(written: string): Promise<{ groups: SymbolGroup[]; reply: SymbolReply }> {
    const found = await findSymbol(this.graph, written);
    const paths = await this.allowedPaths(found.map(([symbol]) => symbol.file.path));
    const groups = found.filter(([symbol]) => paths.has(symbol.file.path));
    const symbols = groups.map(([symbol]) => graphSymbolOf(symbol));
    if (groups.length === 1) return { groups, reply: { symbols, notices: [] } };
    if (groups.length === 0) return { groups, reply: { symbols, ...(await this.unknown(written)) } };
    const reply = { symbols, notices: ambiguityNotices(written, symbols) };
    return groups.length > MAX_MEANINGS_ANSWERED
      ? { groups: [], reply: { ...reply, isTooAmbiguous: true } }
      : { groups, reply };
  }

  /** Code without a parser has no calls in the graph, so silence about it would be taken for "none". */
  private async unparsedNotices(written: string, name = splitQualified(written).name): Promise<string[]> {
    const files = (await chunksNaming(name, this.graph.sources.catalog)).map(({ file }) => file);
    const unparsed = files.filter(({ language }) => !graphRulesOf(language)).map(({ path }) => path);
    const paths = [...(await this.allowedPaths(unparsed))];
    const more = paths.length > MAX_FILES_NAMED ? ` and ${paths.length - MAX_FILES_NAMED} more` : '';
    const named = paths.slice(0, MAX_FILES_NAMED).join(', ');
    return named ? [`The word "${name}" is also in code whose calls Codecite cannot read: ${named}${more}.`] : [];
  }

  private async unknown(written: string): Promise<Omit<SymbolReply, 'symbols'>> {
    if (/:\d+$/.test(written)) {
      const notice = `Nothing is defined at ${written}. Give the path from the folder's root, and the line of a definition's name.`;
      return { suggestions: [], notices: [notice] };
    }
    const suggestions = await nearestNames(this.graph, written, this.allowedPaths);
    const advice =
      suggestions.length > 0 ? `The nearest names: ${suggestions.join(', ')}.` : 'Search for it to find its name.';
    return { suggestions, notices: [`No parsed code defines "${written}". ${advice}`] };
  }
}
