// Judges claims with all that the index knows. Only the engine loads this file.
import { findSymbol } from '../graph/find-symbol';
import type { CodeGraph } from '../graph/graph';
import { ancestryOf } from '../graph/ancestry';
import { memberOfType } from '../graph/members';
import { isFunction, isType, type CodeSymbol } from '../graph/source-file';
import { typeValue } from '../graph/values';
import { termsOfToken } from '../text/words';
import type { Claims, Judgement } from './claim';
import {
  chainKey,
  excerptOf,
  linesIn,
  noProjectFacts,
  type ProjectFacts,
  type CodeFile,
  type ProjectDefinition,
  type Excerpt,
  type CallStep,
} from './evidence';
import { readIndexed } from './indexed-file';
import { judge, wordsOfAlsoKnown } from './judge';
import { callsIn } from './rules/calls';
import { namesOf } from './rules/names';
import { nameOf, readSentence, type Mention, type Sentence } from './sentence';

const MAX_NAMES = 40;
const MAX_NAMESAKES = 30;
const MAX_CONSTANTS = 30;
/** "A calls B" may leave out two steps in between. */
const LONGEST_CHAIN = 3;
const MAX_CALLERS_SEARCHED = 150;

/** Each instance serves one request, because it caches the files that it has read. */
export class ProjectJudge {
  private readonly files = new Map<string, Promise<CodeFile | undefined>>();

  constructor(
    private readonly graph: CodeGraph,
    /** Those of the paths that no ignore rule excludes now. */
    private readonly allowed: (paths: string[]) => Promise<Set<string>>,
  ) {}

  async judge({ claims, sources, alsoKnown, prefix = '' }: Claims, signal?: AbortSignal): Promise<Judgement[]> {
    const excerpts: Excerpt[] = [];
    for (const source of sources)
      excerpts.push({ ...excerptOf(source, await this.fileAt(source.path)), fullPath: prefix + source.path });
    const alsoKnownWords = wordsOfAlsoKnown(alsoKnown);
    const judgements: Judgement[] = [];
    for (const claim of claims) {
      signal?.throwIfAborted();
      const cited = claim.cites.flatMap(({ source }) => excerpts[source] ?? []);
      const sentence = readSentence(
        claim,
        cited.flatMap(({ file }) => file.definitions.map(({ name }) => name)),
      );
      judgements.push(judge(claim, sentence, excerpts, alsoKnownWords, await this.factsAbout(sentence, cited)));
    }
    return judgements;
  }

  private fileAt(path: string): Promise<CodeFile | undefined> {
    const { catalog } = this.graph.sources;
    const file = catalog.byPath.get(path);
    const read = async () => (file && (await this.allowed([path])).has(path) ? readIndexed(file, catalog) : undefined);
    const reading = this.files.get(path) ?? read();
    this.files.set(path, reading);
    return reading;
  }

  /** Returns the symbols with this name, those in the cited files first. */
  private async symbolsNamed(name: string, cited: Excerpt[]): Promise<CodeSymbol[]> {
    const all = await this.graph.named(name);
    const paths = all.length > 0 ? await this.allowed(all.map(({ file }) => file.path)) : undefined;
    const rank = ({ file }: CodeSymbol) =>
      cited.some(({ passage }) => passage.path === file.path) ? 0 : file.role === 'source' ? 1 : 2;
    return all
      .filter(({ file }) => paths?.has(file.path))
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, MAX_NAMESAKES);
  }

  private async factsAbout(sentence: Sentence, cited: Excerpt[]): Promise<ProjectFacts> {
    const { graph } = this;
    const facts = { ...noProjectFacts(), hasCompleteIndex: !graph.sources.catalog.partial };
    const qualified = sentence.mentions.flatMap(namesOf).slice(0, MAX_NAMES);
    const owners = cited.flatMap(({ definitions }) =>
      definitions.flatMap(({ name, container }) => (qualified.some((parts) => parts.includes(name)) ? container : [])),
    );
    const symbols = new Map<string, CodeSymbol[]>();
    for (const name of new Set([...qualified.flat(), ...owners])) {
      const found = await this.symbolsNamed(name, cited);
      symbols.set(name, found);
      facts.definitions.set(name, await graph.sources.runWithLoading(found, (symbol) => this.describe(symbol)));
      if (found.length > 0 || (await this.occursInProject(name))) facts.occurringNames.add(name);
    }
    for (const [name = '', owner = ''] of qualified.map((parts) => parts.toReversed())) {
      const types = symbols.get(owner)?.filter(isType) ?? [];
      const members = await graph.sources.runWithLoading(
        types,
        (type) =>
          memberOfType(graph.resolver, typeValue(type, true), name, 'value') ??
          memberOfType(graph.resolver, typeValue(type), name, -1),
      );
      if (members.some(Boolean)) facts.members.add(`${owner}.${name}`);
    }
    for (const { subject, object } of cited.length > 0 ? callsIn(sentence).slice(0, MAX_NAMES) : []) {
      if (!subject) continue;
      const forward = await this.findCallChain(subject, object, cited);
      const backward = forward ? undefined : await this.findCallChain(object, subject, cited);
      if (forward) facts.chains.set(chainKey(subject, object), forward);
      if (backward) facts.chains.set(chainKey(object, subject), backward);
    }
    if (sentence.mentions.some(({ kind }) => kind !== 'name')) await this.addConstants(facts, cited);
    return facts;
  }

  private async occursInProject(name: string): Promise<boolean> {
    const term = termsOfToken(name).at(-1);
    return !!term && (await this.graph.sources.catalog.postings('body', term)).chunks.length > 0;
  }

  private describe(symbol: CodeSymbol): ProjectDefinition {
    const { name, kind, line, startLine, endLine, container, declarationOnly, file } = symbol;
    const bases = isType(symbol) ? ancestryOf(this.graph.resolver, typeValue(symbol)) : [];
    const written = [symbol, ...bases.flatMap((base) => (base.kind === 'type' ? base.symbol : []))].flatMap(
      (type) => type.bases ?? [],
    );
    const ancestors = [
      ...bases.flatMap((base) =>
        base.kind === 'type' ? base.symbol.name : base.kind === 'outside' && !base.member ? base.name || [] : [],
      ),
      ...written.flatMap((base) => /(\w+)\s*(?:[<[(].*)?$/.exec(base)?.[1] ?? []),
    ];
    return {
      ...{ name, line, startLine, endLine, container, declarationOnly, ancestors, path: file.path },
      kind: kind === 'namespace' || kind === 'extension' ? 'module' : kind,
      isType: isType(symbol),
      hasOutsideBase: bases.some((base) => base.kind !== 'type'),
      result: symbol.body?.fact?.result,
    };
  }

  /**
   * Finds the shortest chain of calls, breadth first. The last call is matched by name, since it may leave the project.
   */
  private async findCallChain(from: Mention, to: Mention, cited: Excerpt[]): Promise<CallStep[] | undefined> {
    const { graph } = this;
    const meant = new Set((await findSymbol(graph, from.parts.slice(-2).join('.'))).flat());
    const named = await this.symbolsNamed(nameOf(from), cited);
    const namesType = ({ parts }: Mention) => /^\p{Lu}/u.test(parts.at(-2) ?? '');
    const starts = meant.size > 0 || namesType(from) ? named.filter((symbol) => meant.has(symbol)) : named;
    const goals = namesType(to) ? (await findSymbol(graph, to.parts.slice(-2).join('.'))).flat() : [];
    // If the project does not define the member, it is left to the rule on names to check it.
    if (namesType(to) && goals.length === 0) return undefined;
    const seen = new Set(starts);
    let level = starts.map((symbol) => ({ symbol, steps: [] as CallStep[] }));
    for (let depth = 0; depth < LONGEST_CHAIN; depth++) {
      const next: typeof level = [];
      for (const { symbol, steps } of level) {
        const stepTo = (line: number) => [...steps, { caller: symbol.name, path: symbol.file.path, line }];
        const edges = await graph.usesIn(symbol);
        const use = symbol.file.usesWithin(symbol).find((each) => {
          const targets = edges.filter((edge) => edge.use === each);
          const goesElsewhere =
            goals.length > 0 &&
            targets.length > 0 &&
            targets.every(({ to: target, isCertain }) => isCertain && !goals.includes(target));
          return (
            each.name === nameOf(to) && !goesElsewhere && (each.isCall || targets.some((edge) => isFunction(edge.to)))
          );
        });
        if (use) return stepTo(use.line);
        const onward = edges.filter((edge) => isFunction(edge.to) && edge.rule !== 'name');
        const paths = await this.allowed(onward.map((edge) => edge.to.file.path));
        for (const edge of onward) {
          if (seen.has(edge.to) || seen.size >= MAX_CALLERS_SEARCHED || !paths.has(edge.to.file.path)) continue;
          seen.add(edge.to);
          next.push({ symbol: edge.to, steps: stepTo(edge.use.line) });
        }
      }
      level = next;
    }
    return undefined;
  }

  /** Adds the constants that the cited lines use, since a value may be defined in another file. */
  private async addConstants({ constants }: ProjectFacts, cited: Excerpt[]): Promise<void> {
    const used = cited.flatMap(({ lines }) =>
      lines.flatMap(({ bare }) => bare.match(/\b(?:[A-Z]\w{2,}|(?:default|max|min)\w+)\b(?!\()/g) ?? []),
    );
    for (const name of [...new Set(used)].slice(0, MAX_CONSTANTS)) {
      const [symbol] = await this.symbolsNamed(name, cited);
      if (symbol?.kind !== 'constant' && symbol?.kind !== 'variable') continue;
      const file = await this.fileAt(symbol.file.path);
      constants.set(name, linesIn(file?.lines ?? [], { startLine: symbol.line, endLine: symbol.endLine }));
    }
  }
}
