import type { Shape } from '../query/query';
import fitted from './fitted.json';

const CHUNK_SIGNALS = [
  // BM25 of the chunk's text.
  'body',
  // It has two neighbouring words of the query as one identifier.
  'compound',
  // Its digest is near the query.
  'meaning',
  // How much of the query it holds, with its path: BM25 can be carried by one repeated word.
  'coverage',
  // Words that are neighbours in the query are neighbours in it.
  'pairs',
  // The query's words spell out one of its names: "follow redirects" for `followRedirects`.
  'nameFit',
] as const;

/** These have one value for all chunks of a file. */
export const FILE_SIGNALS = [
  // BM25 of its whole file: the query's words may be spread over several chunks.
  'fileBody',
  // BM25 of all the names in its file.
  'fileNames',
  // The query names its file.
  'fileName',
  // The query names a folder above it.
  'folder',
  // Its file's digests that are near the query, the nearest counting most.
  'fileMeaning',
  // The mean of its file's digests is near the query. Read only for an unsure query.
  'fileTopic',
  // Its file imports, or is imported by, a leading file.
  'links',
  // Large files hold the main logic, and the other signals of a file favour small ones.
  'size',
  // Files near the top are the public ones.
  'shallow',
] as const;

/** Each signal is scaled so that the query's best has 1. `npm run fit` writes their weights to `fitted.json`. */
export const FITTED_SIGNALS = [...CHUNK_SIGNALS, ...FILE_SIGNALS];

/**
 * The weights of the signals by which a query points at a place, which must then come first. Few labelled queries do
 * that, so these weights cannot be fitted: they are set by hand, and test/retrieval checks that such places come first.
 */
export const POINTERS = {
  // The chunk defines a name that the query writes like code. A report names much that it is not about.
  defines: { symbol: 4, words: 1.2, question: 1.2, report: 0.3, prose: 0 },
  // The query gives the file's path or module name.
  mentioned: { symbol: 4, words: 2, question: 1.5, report: 1.5, prose: 1.5 },
  // A stack trace points into the chunk.
  frame: { symbol: 4, words: 2.5, question: 2.5, report: 2.5, prose: 0 },
  // The query quotes the chunk, as a pasted error message does.
  verbatim: { symbol: 0.6, words: 1.2, question: 1.2, report: 0.6, prose: 3.3 },
} satisfies Record<string, Record<Shape | 'prose', number>>;

type FittedSignal = (typeof FITTED_SIGNALS)[number];
export type Signal = FittedSignal | keyof typeof POINTERS;
export type Weights = Record<Signal, number>;

export const SIGNALS = [...FITTED_SIGNALS, ...Object.keys(POINTERS)] as Signal[];
const MEANING_SIGNALS: Signal[] = ['meaning', 'fileMeaning', 'fileTopic'];

/** A name or a few words; a long question; a report; a query in other words than the code's; one about documents. */
export const COLUMNS = ['short', 'question', 'report', 'unsure', 'prose'] as const;
type Column = (typeof COLUMNS)[number];

/** What a query's weights depend on. All numbers are from 0 to 1. */
export interface Situation {
  shape: Shape;
  doubt: number;
  /** How far the leading files are documents. */
  prose: number;
  /**
   * The share of chunks that have a vector. While it is low, being near the query mostly shows that a chunk has one.
   */
  embedded: number;
}

/** How much each column counts. */
export function blendOf({ shape, doubt, prose }: Omit<Situation, 'embedded'>): Record<Column, number> {
  const sure = (1 - doubt) * (1 - prose);
  const column = shape === 'symbol' || shape === 'words' ? 'short' : shape;
  return { short: 0, question: 0, report: 0, [column]: sure, unsure: doubt * (1 - prose), prose };
}

export function weightsOf(situation: Situation): Weights {
  const { shape, prose } = situation;
  const blend = blendOf(situation);
  const blended = FITTED_SIGNALS.map((signal) => {
    const weight = COLUMNS.reduce((sum, column) => sum + blend[column] * fitted.weights[signal][column], 0);
    return [signal, MEANING_SIGNALS.includes(signal) ? weight * situation.embedded : weight];
  });
  const set = Object.entries(POINTERS).map(([signal, byShape]) => [
    signal,
    byShape[shape] * (1 - prose) + byShape.prose * prose,
  ]);
  return Object.fromEntries([...blended, ...set]) as Weights;
}
