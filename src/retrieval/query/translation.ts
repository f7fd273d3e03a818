import type { Catalog } from '../../store/catalog';
import { isStopWord, termOf, termsOf, withoutTypography } from '../../text/words';
import { plainWordIn, type Gloss } from './glosses';
import type { Entry } from './lexicon';
import { rewordedQuery, type Query } from './query';

/** A word translates to all its meanings that have this share, as "Dateiname" does to "file" and "name". */
const JOINT_SHARE = 0.6;
/** A word with no meaning as likely as this is taken for a function word, and is not translated. */
const MIN_SHARE = 0.2;
const OTHER_MEANING_WEIGHT = 0.7;
/** A workspace that has this share of the query's own words is written in its language. */
const NATIVE_SHARE = 0.7;
const NATIVE_ENGLISH_WEIGHT = 0.5;

/** An entry's meanings that the workspace uses, or else its likeliest. */
async function meaningsIn(catalog: Catalog, { meanings }: Entry): Promise<Entry['meanings']> {
  const [likeliest] = meanings;
  if (!likeliest || likeliest.share < MIN_SHARE) return [];
  if (isStopWord(likeliest.english)) return [likeliest];
  const content = meanings.filter(({ english }) => !isStopWord(english));
  const postings = await Promise.all(content.map(({ english }) => catalog.postings('body', termOf(english))));
  const used = content.filter((_, at) => postings[at]?.chunks.length);
  return used.length > 0 ? used : [likeliest];
}

/** The query's own terms that the workspace has in some form, and their share of those that were translated. */
async function nativeTerms({ terms, forms }: Query, glosses: Gloss[], catalog: Catalog) {
  const functionWords = glosses.filter(
    ({ entries: [entry, next] }) => !next && isStopWord(entry?.meanings[0]?.english ?? 'a'),
  );
  const translated = new Set(glosses.flatMap((gloss) => (functionWords.includes(gloss) ? [] : termsOf(gloss.written))));
  const own = [...terms].filter(([term]) => translated.has(term));
  const postings = await Promise.all(own.map(([term]) => catalog.postings('body', forms.get(term)?.join(' ') ?? term)));
  const present = own.filter((_, at) => postings[at]?.chunks.length);
  // In Latin script, English words and the forms of borrowed ones match any code.
  const distinctive = own.filter(([term]) => forms.has(term) || /[^a-z]/.test(term));
  const matches = distinctive.map(async (entry) =>
    /[^a-z]/.test(entry[0]) ? present.includes(entry) : (await catalog.postings('body', entry[0])).chunks.length > 0,
  );
  return { present, share: (await Promise.all(matches)).filter(Boolean).length / (distinctive.length || 1) };
}

/** The query in English. Those of its own words that the workspace has are still sought. */
export async function translated(query: Query, glosses: Gloss[], catalog: Catalog): Promise<Query> {
  const english = new Map<string, string>();
  const others = new Map<string, number>();
  const chosen = await Promise.all(
    glosses.map(({ entries }) => Promise.all(entries.map((entry) => meaningsIn(catalog, entry)))),
  );
  glosses.forEach(({ written }, at) => {
    const words = (chosen[at] ?? []).flatMap((meanings) =>
      meanings.flatMap(({ english, share }, place) => {
        if (place === 0 || share >= JOINT_SHARE) return english;
        others.set(termOf(english), (OTHER_MEANING_WEIGHT * share) / (meanings[0]?.share ?? 1));
        return [];
      }),
    );
    english.set(written, ` ${words.join(' ')} `);
  });
  const plain = withoutTypography(query.text);
  const text = plain.replace(plainWordIn(plain), (word) => english.get(word) ?? word);
  const reworded = rewordedQuery(query, text.replace(/[ ¿¡。、]+/g, ' ').trim());
  const { present, share } = await nativeTerms(query, glosses, catalog);
  const isNative = share >= NATIVE_SHARE;
  // A user who types a single word that the workspace has wants that word, not its translation.
  if (isNative && glosses.length === 1 && glosses[0]?.written === query.text && glosses[0].entries.length <= 2)
    return query;
  const weighted = [...others, ...reworded.terms].map(
    ([term, weight]) => [term, isNative ? weight * NATIVE_ENGLISH_WEIGHT : weight] as const,
  );
  return {
    ...reworded,
    text: `${reworded.text} ${query.text}`,
    english: reworded.text,
    gist: isNative ? `${reworded.gist} ${query.gist}` : reworded.gist,
    shape: reworded.shape === 'symbol' ? 'words' : reworded.shape,
    terms: new Map([...weighted, ...present]),
  };
}
