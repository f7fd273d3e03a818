import type { Catalog, Postings } from '../store/catalog';
import type { IndexedFile } from '../store/records';
import type { Neighbour, Vectors } from '../store/vector-table';
import { definitionTerm } from '../text/words';
import { X, type Name, type Query } from './query';

export interface TermEvidence {
  term: string;
  weight: number;
  body: Postings;
  names: Postings;
}

/** All that the store says about a query. Ranking needs nothing else. */
export interface Evidence {
  terms: TermEvidence[];
  compounds: TermEvidence[];
  definers: (Name & { postings: Postings })[];
  neighbours: Neighbour[];
}

const NEIGHBOURS = X.nb ?? 300;
/** Up to this many chunks, a filter is handed to LanceDB as a list of keys. */
const MOST_LISTED_KEYS = 3000;
const NO_POSTINGS: Postings = { chunks: [], scores: new Float64Array() };

export async function keywordEvidence(query: Query, catalog: Catalog): Promise<Omit<Evidence, 'neighbours'>> {
  const lookUp = async ([term, weight]: [string, number]): Promise<TermEvidence> => {
    const body = await catalog.postings('body', term);
    return { term, weight, body, names: body.chunks.length > 0 ? await catalog.postings('names', term) : NO_POSTINGS };
  };
  const [terms, compounds, definers] = await Promise.all([
    Promise.all([...query.terms].map(lookUp)),
    Promise.all(query.compounds.map((term) => lookUp([term, 1]))),
    Promise.all(
      query.names.map(async (name) => ({
        ...name,
        postings: await catalog.postings('names', definitionTerm(name.name)),
      })),
    ),
  ]);
  return { terms, compounds, definers };
}

/** The nearest chunks among the files that pass the test. */
export async function neighboursOf(
  vector: Float32Array,
  vectors: Vectors,
  catalog: Catalog,
  test?: (file: IndexedFile) => boolean,
): Promise<Neighbour[]> {
  const wanted = test ? catalog.files.filter(test).flatMap((file) => file.chunks) : catalog.chunks;
  if (wanted.length === 0) return [];
  if (test && wanted.length <= MOST_LISTED_KEYS) {
    return vectors.nearest(vector, NEIGHBOURS, { among: wanted.map(({ key }) => key) });
  }
  // The table also holds other files' and other branches' vectors, so ask for as many more.
  return vectors.nearest(vector, NEIGHBOURS * Math.max(1, Math.round(vectors.count / wanted.length)));
}
