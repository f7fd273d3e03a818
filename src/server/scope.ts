import { combineIndexes, locate, type Root } from '../engine/combined';
import type { Index } from '../engine/index';
import { repoFilterIn } from '../engine/team/repo-filter';
import { contextTogether, searchTogether, withPlaces, type Weighed } from '../engine/team/together';
import { parseQuery } from '../retrieval/query/query';
import { splitQualified } from '../retrieval/symbols';
import type { Edition } from '../store/team/register';
import { inGroups } from '../text/groups';
import { definitionTerm, termsOf } from '../text/words';
import { hasLanguageOf, likelihoodsOf, sharesOf, soughtTerms } from './choose';
import { refusalFor } from './http-error';
import type { EditionCache } from './edition-cache';

export interface Repository {
  name: string;
  /** `name/`. */
  prefix: string;
  edition: Edition;
}

const DEFAULT_LIMIT = 10;
/** A lookup by name, or a search that finds nothing at first, reads up to this many times the usual repositories. */
const MAX_ROUNDS = 3;
/** How strongly the term counts affect the order of results, once the repositories have been searched. */
const PRIOR_POWER = 0.25;
const MIN_PRIOR = 0.05;

/**
 * The repositories of one request, each at one edition, as an `Index` whose paths start with their names. It is given
 * only those that the token may see, so no result, count or suggestion can depend on another.
 */
export class Scope {
  readonly index: Index;

  constructor(
    readonly repositories: Repository[],
    private readonly editionCache: EditionCache,
    /** How many repositories a search reads. */
    private readonly repositoriesPerSearch: number,
    private readonly notices: string[] = [],
  ) {
    const at = (...paths: string[]) =>
      this.combinedIndexOf(() => paths.flatMap((path) => this.locate(path)?.root ?? []));
    const withSymbol = (symbol: string) => this.combinedIndexOf(() => this.withSymbol(symbol));
    const few = this.combinedIndexOf(() => repositories.slice(0, repositoriesPerSearch));
    this.index = {
      ...few,
      search: async (query, options = {}) => {
        const { replies, notices } = await this.askBest(query, 'results', (index, rest) => index.search(rest, options));
        const reply = searchTogether(replies, options.limit ?? DEFAULT_LIMIT);
        return { ...reply, notices: [...reply.notices, ...notices] };
      },
      context: async (query, budget) => {
        const { replies, notices } = await this.askBest(query, 'passages', async (index, rest, { prefix }) => {
          const reply = await index.context(rest, budget);
          return { ...reply, map: reply.map && `In ${prefix}\n${reply.map}` };
        });
        const reply = contextTogether(replies, budget);
        return { ...reply, notices: [...reply.notices, ...notices] };
      },
      definitions: (name, signal) => withSymbol(name).definitions(name, signal),
      references: (name, signal) => this.combinedIndexOf(() => this.withSymbol(name, 'uses')).references(name, signal),
      callers: (symbol, signal) => withSymbol(symbol).callers(symbol, signal),
      callees: (symbol, signal) => withSymbol(symbol).callees(symbol, signal),
      trace: (symbol, options, signal) => withSymbol(symbol).trace(symbol, options, signal),
      meaning: (place, signal) => at(place.path).meaning(place, signal),
      comments: (path) => at(path).comments(path),
      judge: (claims, signal) => at(...claims.sources.map(({ path }) => path)).judge(claims, signal),
      allowed: (paths) => at(...paths).allowed(paths),
      read: (path, range) => at(path).read(path, range),
    };
  }

  locate = (path: string) => locate(this.repositories, path);

  /**
   * Converts a reply for clients: the repository's name moves out of each path, into fields for the repository and its
   * commit.
   */
  named<Reply>(reply: Reply): Reply {
    return withPlaces(reply, (place) => {
      const found = this.locate(place.path);
      return found ? { repository: found.root.name, commit: found.root.edition.commit, path: found.path } : {};
    });
  }

  /** The repositories that the reply's paths lie in. */
  repositoriesIn(reply: unknown): Repository[] {
    const found = new Set<Repository | undefined>();
    withPlaces(reply, (place) => {
      found.add(this.locate(place.path)?.root);
      return place;
    });
    return this.repositories.filter((repository) => found.has(repository));
  }

  private combinedIndexOf(choose: () => Repository[] | Promise<Repository[]>): Index {
    const open = async ({ prefix, edition }: Repository): Promise<Root> => ({
      prefix,
      index: await this.editionCache.indexOf(edition),
    });
    return combineIndexes(async () => Promise.all([...new Set(await choose())].map(open)));
  }

  /**
   * The repositories that define the name, or that use it, with the most uses first. If none does, a few that can
   * suggest another name.
   */
  private async withSymbol(symbol: string, how: 'defines' | 'uses' = 'defines'): Promise<Repository[]> {
    const { repositories, repositoriesPerSearch, editionCache } = this;
    const place = /:\d+$/.test(symbol) && this.locate(symbol);
    if (place) return [place.root];
    if (repositories.length <= repositoriesPerSearch) return repositories;
    const { name } = splitQualified(symbol);
    const counted = repositories.map(async (repository) => {
      const counts = await editionCache.termCountsOf(repository.edition);
      const uses = Math.min(...termsOf(symbol).map((term) => counts.of(term).body), repository.edition.chunks);
      const defines = counts.of(definitionTerm(name)).names > 0;
      return { repository, defines, uses, isWanted: defines || (how === 'uses' && uses > 0) };
    });
    const all = (await Promise.all(counted)).sort((a, b) => Number(b.defines) - Number(a.defines) || b.uses - a.uses);
    const wanted = all.filter(({ isWanted }) => isWanted).length;
    return all
      .slice(0, Math.min(wanted, repositoriesPerSearch * MAX_ROUNDS) || repositoriesPerSearch)
      .map(({ repository }) => repository);
  }

  /** Likeliest first. */
  private async candidates(text: string, repositories: Repository[]) {
    if (repositories.length < 2) return repositories.map((repository) => ({ repository, prior: 1 }));
    const query = parseQuery(text);
    const terms = soughtTerms(query, (await this.editionCache.vocabulary()).lexicon);
    const withLanguage = repositories.filter(({ edition }) => hasLanguageOf(query, edition));
    const all = await Promise.all(
      withLanguage.map(async ({ edition }) => ({
        edition,
        shares: sharesOf(terms, await this.editionCache.termCountsOf(edition), edition),
      })),
    );
    const likelihoods = likelihoodsOf(terms, all);
    const best = Math.max(...likelihoods);
    return withLanguage
      .map((repository, at) => ({ repository, logRatioToBest: (likelihoods[at] ?? 0) - best }))
      .sort((a, b) => b.logRatioToBest - a.logRatioToBest)
      .map(({ repository, logRatioToBest }) => ({
        repository,
        prior: Math.max(MIN_PRIOR, Math.exp(logRatioToBest * PRIOR_POWER)),
      }));
  }

  private async askBest<Found extends string, Reply extends Record<Found, unknown[]>>(
    query: string,
    found: Found,
    ask: (index: Index, query: string, repository: Repository) => Promise<Reply>,
  ): Promise<{ replies: Weighed<Reply>[]; notices: string[] }> {
    const filter = repoFilterIn(query);
    const candidates = await this.candidates(
      filter.rest,
      this.repositories.filter(({ name }) => filter.passes(name)),
    );
    const replies: Weighed<Reply>[] = [];
    const notices = [...this.notices];
    const faults: Error[] = [];
    let asked = 0;
    for (const round of inGroups(candidates, this.repositoriesPerSearch).slice(0, MAX_ROUNDS)) {
      const asking = round.map(async ({ repository, prior }) => {
        const { name, prefix, edition } = repository;
        try {
          const reply = await ask(await this.editionCache.indexOf(edition), filter.rest, repository);
          if (!this.editionCache.usesVectorsOf(edition)) notices.push(`In ${name}, only keywords were searched.`);
          return { reply: withPlaces(reply, ({ path }) => ({ path: prefix + path })), prior };
        } catch (error) {
          faults.push(refusalFor(error));
          notices.push(`${name} could not be searched just now.`);
          return undefined;
        }
      });
      replies.push(...(await Promise.all(asking)).filter((reply) => reply !== undefined));
      asked += round.length;
      if (faults.length > 0 || replies.some(({ reply }) => reply[found].length > 0)) break;
    }
    if (faults[0] && replies.length === 0) throw faults[0];
    if (candidates.length === 0) notices.push('No indexed repository that this token can read passes the filters.');
    if (asked < candidates.length)
      notices.push(
        `The likeliest ${asked} of ${candidates.length} repositories were searched. Name others with repo:.`,
      );
    return { replies, notices };
  }
}
