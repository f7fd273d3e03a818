import type { Shape } from '../query/query';

export const COLUMNS = ['symbol', 'words', 'question', 'report', 'prose'] as const;
export type Column = (typeof COLUMNS)[number];

/**
 * Each signal is scaled so that the query's best has 1, then weighted by the column of the query's shape, or by
 * `prose` where the leading files are documents. `npm run bench:ranking` fits the numbers.
 */
export const WEIGHTS = {
  // BM25 of the chunk's text.
  body: [0.7, 0.6, 0.9, 0.7, 1.9],
  // BM25 of the names that it defines or lies in: names say what code is for.
  names: [0.4, 0.1, 0.7, 0.6, 1.3],
  // It has two neighbouring words of the query as one identifier.
  compound: [0, 0.8, 0.3, 1.2, 0.5],
  // It defines a name that the query writes like code.
  defines: [4, 1.2, 1.2, 0.3, 0],
  // A stack trace points into it.
  frame: [4, 2.5, 2.5, 2.5, 0],
  // Its digest is near the query.
  meaning: [1.3, 0.9, 0.8, 0.4, 1.1],
  // How much of the query it holds, with its path: BM25 can be carried by one repeated word.
  coverage: [0.6, 0.7, 0.5, 1.9, 3.6],
  // How much of the query one sentence, or three lines, hold.
  sentence: [0.6, 0, 1.4, 1.1, 2.3],
  // Words that are neighbours in the query are neighbours in it.
  pairs: [0.5, 0.5, 1.3, 1.2, 3.6],
  // The query quotes it, as a pasted error message does.
  verbatim: [0.6, 1.2, 1.1, 0.5, 3.3],
  // The query's words spell out one of its names: "follow redirects" for `followRedirects`.
  nameFit: [0.4, 0.6, 0.7, 1.4, 0.4],

  // BM25 of its whole file: the query's words may be spread over several chunks.
  fileBody: [0.7, 1.2, 0.8, 1.7, 2.4],
  // BM25 of all the names in its file.
  fileNames: [0.6, 1.2, 1.2, 0, 0],
  // Its file's three best chunks: one hit may be chance.
  fileHits: [0.9, 1.4, 1.7, 0.7, 0.6],
  // The query names its file.
  fileName: [1.7, 2.2, 1, 0.4, 1.1],
  // The query names a folder above it.
  folder: [0.4, 1.3, 0.6, 1.1, 1.2],
  // The query gives its file's path or module name.
  mentioned: [4, 2, 1.5, 1.5, 1.5],
  // Its file's nearest digest.
  fileMeaning: [0.6, 1, 1.1, 1.2, 1.3],
  // The share of its file that is near the query.
  fileTopic: [0.7, 0.9, 0.8, 0.3, 1.2],
  // Its file imports, or is imported by, a leading file.
  links: [1.6, 1.5, 2, 1.7, 0.5],
  // Large files hold the main logic, and the other signals of a file favour small ones.
  size: [1.1, 0.7, 1.1, 0.8, -1.5],
  // Files near the top are the public ones.
  shallow: [1, 1.7, 1.2, 0.4, 0.6],
} satisfies Record<string, [number, number, number, number, number]>;

export type Signal = keyof typeof WEIGHTS;
export type Weights = Record<Signal, number>;

export const SIGNALS = Object.keys(WEIGHTS) as Signal[];
/** Those that all chunks of a file share. */
export const FILE_SIGNALS = SIGNALS.slice(SIGNALS.indexOf('fileBody'));
export const MEANING_SIGNALS: Signal[] = ['meaning', 'fileMeaning', 'fileTopic'];

/** While few chunks have a vector, nearness says more about which those are than about the query. */
export function weightsOf(shape: Shape, proseShare: number, embeddedShare: number): Weights {
  const weight = (signal: Signal, column: Column) => WEIGHTS[signal][COLUMNS.indexOf(column)] ?? 0;
  const entries = SIGNALS.map((signal) => {
    const blend = weight(signal, shape) * (1 - proseShare) + weight(signal, 'prose') * proseShare;
    return [signal, MEANING_SIGNALS.includes(signal) ? blend * embeddedShare : blend];
  });
  return Object.fromEntries(entries) as Weights;
}
