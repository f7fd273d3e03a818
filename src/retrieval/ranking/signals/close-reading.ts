// Signals that need a chunk's text, and so are worked out for the candidates only.
import type { StoredChunk } from '../../../store/records';
import { isStopWord, termOf, termsOf, wordsOf } from '../../../text/words';

export type CloseSignal = 'coverage' | 'pairs' | 'verbatim' | 'nameFit';

/**
 * A run of `VERBATIM_RUN` terms in the query's order counts as a quotation, and `FULL_QUOTATION` runs get the full
 * score.
 */
const VERBATIM_RUN = 4;
const FULL_QUOTATION = 4;
/** Neighbours in the query count as a pair when they are at most this far apart in the text. */
const MAX_PAIR_DISTANCE = 2;
/** Inside a function or class whose name fits, a chunk gets this much of what the one with the name gets. */
const ENCLOSED_SHARE = 0.7;

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);
const pairOf = (one: string, other: string) => (one < other ? `${one} ${other}` : `${other} ${one}`);

function contentTermsOf(text: string): string[] {
  return wordsOf(text)
    .filter((word) => !isStopWord(word))
    .map(termOf);
}

/** The runs of `terms` that consist of known terms only. */
function runsOf(terms: string[], known: Set<string>): Set<string> {
  const runs = new Set<string>();
  let length = 0;
  terms.forEach((term, at) => {
    length = known.has(term) ? length + 1 : 0;
    if (length >= VERBATIM_RUN) runs.add(terms.slice(at + 1 - VERBATIM_RUN, at + 1).join(' '));
  });
  return runs;
}

const knownTerms = new WeakMap<StoredChunk, string[]>();

function termsIn(chunk: StoredChunk): string[] {
  const { file, text, searchText = text } = chunk;
  // A link's address stands between words that are neighbours to the reader.
  const terms =
    knownTerms.get(chunk) ??
    termsOf(file.category === 'prose' ? searchText.replace(/\]\([^)\n]*\)/g, ' ') : searchText);
  knownTerms.set(chunk, terms);
  return terms;
}

/**
 * `termWeights` is each query term's weight times its rarity. `termOfForm` maps a word's other forms to the query's term.
 */
export function closeReader(
  text: string,
  termWeights: Map<string, number>,
  termOfForm: Map<string, string>,
): (chunk: StoredChunk) => Record<CloseSignal, number> {
  const worthOf = (terms: string[]) => sum([...new Set(terms)].map((term) => termWeights.get(term) ?? 0));
  const sought = (terms: string[]) => terms.filter((term) => termWeights.has(term));
  const toQueryTerms = (terms: string[]) =>
    terms.map((term) => (termWeights.has(term) ? term : (termOfForm.get(term) ?? term)));
  const allTerms = termsOf(text);
  const known = new Set(allTerms);
  const runs = runsOf(allTerms, known);
  const words = contentTermsOf(text);
  const pairs = new Map<string, number>();
  words.slice(1).forEach((word, at) => {
    const before = words[at] ?? '';
    if (word !== before) pairs.set(pairOf(before, word), Math.min(worthOf([before]), worthOf([word])));
  });

  function pairsIn(terms: string[]): number {
    const found = new Set<string>();
    let recent: { term: string; place: number }[] = [];
    let place = 0;
    for (const term of terms) {
      if (termWeights.has(term)) {
        recent = recent.filter((earlier) => place - earlier.place <= MAX_PAIR_DISTANCE);
        for (const earlier of recent) found.add(pairOf(earlier.term, term));
        recent.push({ term, place });
      }
      if (!isStopWord(term)) place++;
    }
    return sum([...found].map((pair) => pairs.get(pair) ?? 0));
  }

  function nameFit(name: string): number {
    if (sought(termsOf(name)).length === 0) return 0;
    const parts = [...new Set(contentTermsOf(name))];
    return worthOf(parts) * (sought(parts).length / (parts.length || 1)) ** 2;
  }

  return (chunk) => {
    const terms = termOfForm.size > 0 ? toQueryTerms(termsIn(chunk)) : termsIn(chunk);
    const fits = chunk.definitions.map(
      ({ name, line }) => nameFit(name) * (line < chunk.startLine ? ENCLOSED_SHARE : 1),
    );
    return {
      coverage: worthOf([...sought(terms), ...termsOf(`${chunk.file.path} ${chunk.scope.join(' ')}`)]),
      pairs: pairsIn(terms),
      verbatim: Math.min(1, [...runsOf(terms, known)].filter((run) => runs.has(run)).length / FULL_QUOTATION),
      nameFit: Math.max(0, ...fits),
    };
  };
}
