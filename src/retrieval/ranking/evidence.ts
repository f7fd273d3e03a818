import type { Catalog } from '../../store/catalog';
import { NO_POSTINGS, type IndexedFile, type Postings } from '../../store/records';
import type { Neighbour, Vectors } from '../../store/vector-table';
import { definitionTerm } from '../../text/words';
import type { Query } from '../query/query';
import type { Name } from '../query/query-names';

export interface TermEvidence {
  term: string;
  /** The terms of its word's other forms, which count as the term itself. */
  forms: string[];
  weight: number;
  body: Postings;
  names: Postings;
}

/** What the full-text index says about a query. */
export interface WordEvidence {
  terms: TermEvidence[];
  compounds: { terms: string[]; postings: Postings };
  /** The chunks that define each name, in any spelling. */
  definers: (Name & { postings: Postings })[];
}

export const NO_WORDS: WordEvidence = { terms: [], compounds: { terms: [], postings: NO_POSTINGS }, definers: [] };

const NEIGHBOURS = 300;
/** Up to this many chunks, a filter is handed to LanceDB as a list of keys. */
const MAX_LISTED_KEYS = 3000;

function termEvidence(query: Query, catalog: Catalog): Promise<TermEvidence[]> {
  return Promise.all(
    [...query.terms].map(async ([term, weight]) => {
      const forms = query.forms.get(term) ?? [];
      const sought = forms.join(' ') || term;
      const body = await catalog.postings('body', sought);
      const names = body.chunks.length > 0 ? await catalog.postings('names', sought) : NO_POSTINGS;
      return { term, forms, weight, body, names };
    }),
  );
}

/**
 * Asks the store once for each term, for all its chunks. That lets ranking weigh terms itself, and apply filters before
 * any limit.
 */
export async function wordEvidence(query: Query, catalog: Catalog): Promise<WordEvidence> {
  const [terms, compounds, definers] = await Promise.all([
    termEvidence(query, catalog),
    query.compounds.length > 0 ? catalog.postings('body', query.compounds.join(' ')) : NO_POSTINGS,
    Promise.all(
      query.names.map(async (name) => ({
        ...name,
        postings: await catalog.postings('names', definitionTerm(name.name)),
      })),
    ),
  ]);
  return {
    terms,
    compounds: { terms: query.compounds, postings: compounds },
    definers: definers.filter(({ postings }) => postings.chunks.length > 0),
  };
}

/** The vectors nearest to the query's, among those of the given files. */
export function neighboursOf(vector: Float32Array, vectors: Vectors, files: IndexedFile[]): Promise<Neighbour[]> {
  const wanted = files.reduce((count, { chunks }) => count + chunks.length, 0);
  // The table also holds other files' and other branches' vectors.
  const dilution = Math.max(1, Math.round(vectors.count / wanted));
  if (wanted === 0) return Promise.resolve([]);
  if (dilution === 1 || wanted > MAX_LISTED_KEYS) return vectors.nearest(vector, NEIGHBOURS * dilution);
  return vectors.nearest(vector, NEIGHBOURS, { among: files.flatMap(({ chunks }) => chunks.map(({ key }) => key)) });
}
