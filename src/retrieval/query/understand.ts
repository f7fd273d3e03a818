import type { Catalog } from '../../store/catalog';
import { termOf, withoutTypography, wordsOf } from '../../text/words';
import { glossesOf } from './glosses';
import { inflectionsOf } from './inflections';
import type { Lexicon } from './lexicon';
import { parseQueryFor } from './lookalikes';
import { rewordedQuery, type Query } from './query';
import { corrected, correctionsOf } from './spelling';
import { translated } from './translation';

export interface Understood {
  query: Query;
  /** Sentences that tell the user where the query was not taken as it was written. */
  notices: string[];
}

/** Adds the other forms of the words that are not English. In an English query, only of those that match nothing. */
async function inflected(query: Query, isForeign: boolean, catalog: Catalog, lexicon: Lexicon): Promise<Query> {
  const words = [...new Set(wordsOf(query.text))].filter(
    (word) => query.terms.has(termOf(word)) && !lexicon.isEnglish(word),
  );
  const entries = words.map(async (word) => {
    const inflects =
      isForeign || /[^a-z]/.test(word) || (await catalog.postings('body', termOf(word))).chunks.length === 0;
    return [termOf(word), inflects ? inflectionsOf(word) : []] as const;
  });
  return { ...query, forms: new Map((await Promise.all(entries)).filter(([, forms]) => forms.length > 0)) };
}

/** Reads what the user typed in the workspace's terms: parsed, then translated or corrected, and inflected. */
export async function understand(input: string, catalog: Catalog, lexicon: Lexicon): Promise<Understood> {
  const { query, notices } = await parseQueryFor(input, catalog);
  // A report's first line is the user's own. Its other unknown words are names and values from somewhere else.
  const isReport = query.shape === 'report';
  const glosses = glossesOf(withoutTypography(isReport ? (query.text.split('\n')[0] ?? '') : query.text), lexicon);
  if (glosses.length > 0) {
    return { query: await translated(await inflected(query, true, catalog, lexicon), glosses, catalog), notices };
  }
  if (isReport) return { query, notices };
  const unquoted = query.phrases.reduce((rest, phrase) => rest.replace(phrase, ''), query.text);
  // While the index is being written, a word that it lacks may be in the next file.
  const corrections = catalog.partial ? new Map<string, string>() : await correctionsOf(unquoted, catalog, lexicon);
  const text = corrected(query.text, corrections);
  const meant = corrections.size > 0 ? { ...rewordedQuery(query, text), written: text } : query;
  return {
    query: await inflected(meant, false, catalog, lexicon),
    notices: [
      ...notices,
      ...[...corrections].map(([typed, word]) => `No file has "${typed}", so "${word}" was searched for.`),
    ],
  };
}
