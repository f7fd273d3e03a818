import { KEYS } from '../../chunking/facts/name-keys';
import { findSymbol, type SymbolGroup } from '../../graph/find-symbol';
import type { CodeGraph } from '../../graph/graph';
import { isFunction, isType, type CodeSymbol } from '../../graph/source-file';
import { splitIdentifier, termsOf, tokensOf } from '../../text/words';
import type { Query } from '../query/query';
import { isAskingWord } from './intent';

/** A name in the question that the project defines. */
export interface Subject {
  name: string;
  /** What it may mean, the likeliest first. */
  groups: SymbolGroup[];
  /** 1 if it is written like code; less for a plain word. */
  certainty: number;
}

const MAX_NAMES = 12;
const MAX_MEANINGS = 8;
const MAX_DEFINING_FILES = 60;
const PLAIN_WORD_CERTAINTY = 0.2;

/**
 * The names in the question that the project defines. The most certain come first, and among equals a function does.
 */
export async function subjectsOf(
  query: Query,
  graph: CodeGraph,
  admits: (group: SymbolGroup) => boolean,
): Promise<Subject[]> {
  const plain =
    query.shape === 'report' ? [] : tokensOf(query.text).filter((word) => !isAskingWord(word.toLowerCase()));
  const qualified = new Set(query.names.flatMap(({ name, qualifier }) => (qualifier ? name : [])));
  const names = [
    ...query.names.filter(({ name, qualifier }) => qualifier ?? !qualified.has(name)),
    ...[...new Set(plain)]
      .filter((word) => !query.names.some(({ name }) => name === word))
      .map((name) => ({ name, qualifier: undefined, certainty: PLAIN_WORD_CERTAINTY })),
  ].filter(({ name, qualifier }) => {
    const files = graph.sources.withKey(qualifier ? KEYS.definesIn(qualifier, name) : KEYS.defines(name)).length;
    const all = graph.sources.withKey(KEYS.defines(name)).length;
    return (
      all > 0 &&
      (files || all) <= MAX_DEFINING_FILES &&
      (name.toLowerCase() !== graph.rootName.toLowerCase() || !!qualifier)
    );
  });
  const subjects = await Promise.all(
    names.slice(0, MAX_NAMES).map(async ({ name, qualifier, certainty }): Promise<Subject> => {
      const exact = qualifier ? await findSymbol(graph, `${qualifier}.${name}`) : [];
      const all = (exact.length > 0 ? exact : await findSymbol(graph, name)).filter(admits);
      const groups = all.filter(([symbol]) => certainty === 1 || isFunction(symbol) || isType(symbol));
      return { name, certainty, groups: likeliest(groups, query).slice(0, MAX_MEANINGS) };
    }),
  );
  const rank = ({ certainty, groups }: Subject) =>
    certainty + Number(groups.some(([symbol]) => isFunction(symbol))) / 100;
  return subjects.filter(({ groups }) => groups.length > 0).sort((a, b) => rank(b) - rank(a));
}

/**
 * Narrows the groups to those in source files, then to functions and types, then to those whose container the question
 * names, as in "the pool's `get`". A step that would leave none is skipped.
 */
function likeliest(groups: SymbolGroup[], { terms }: Query): SymbolGroup[] {
  const narrowings = [
    ([symbol]: SymbolGroup) => symbol.file.role === 'source',
    ([symbol]: SymbolGroup) => isFunction(symbol) || isType(symbol),
    ([{ container }]: SymbolGroup) => {
      const own = termsOf(container.at(-1) ?? '');
      return own.length > 0 && own.filter((term) => terms.has(term)).length >= Math.min(own.length, 2);
    },
  ];
  return narrowings.reduce((left, holds) => (left.some(holds) ? left.filter(holds) : left), groups);
}

const MAX_PAGES = 5;
const MAX_MENTIONS = 25;
const MAX_FILES_OF_MENTION = 3;

/** The definitions that the best pages of the docs name, each with a weight from 0 to 1. */
export async function mentionsIn(pages: { chunk: { text: string }; share: number }[], graph: CodeGraph) {
  const weights = new Map<string, number>();
  for (const { chunk, share } of pages.slice(0, MAX_PAGES)) {
    for (const name of new Set(tokensOf(chunk.text))) {
      const files = splitIdentifier(name).length > 1 ? graph.sources.withKey(KEYS.defines(name)).length : 0;
      if (files > 0 && files <= MAX_FILES_OF_MENTION) weights.set(name, (weights.get(name) ?? 0) + share ** 4 / 2);
    }
  }
  const likeliest = [...weights].sort((a, b) => b[1] - a[1]).slice(0, MAX_MENTIONS);
  const symbols = await Promise.all(likeliest.map(([name]) => graph.named(name)));
  const isSourceDefinition = (symbol: CodeSymbol) =>
    symbol.file.role === 'source' && (isFunction(symbol) || isType(symbol)) && !symbol.declarationOnly;
  return new Map(
    symbols
      .flat()
      .filter(isSourceDefinition)
      .map((symbol) => [symbol, Math.min(1, weights.get(symbol.name) ?? 0)]),
  );
}
