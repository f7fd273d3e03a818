import type { Catalog } from '../../store/catalog';
import { bestFirst } from '../../store/records';
import { isStopWord, termOf, wordsOf } from '../../text/words';
import type { Lexicon } from './lexicon';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const CORRECTABLE = /^[a-z]{4,24}$/;
/** A shorter word is one wrong letter away from too many others. */
const SHORTEST_WITH_WRONG_LETTER = 5;
const MAX_CORRECTED = 4;
const CHUNKS_READ = 10;

/** All strings that are one typo away: two letters swapped, or one missing, added or wrong. */
function neighboursOf(word: string): Set<string> {
  const edits = [...word, ''].flatMap((letter, at) => {
    const [before, after] = [word.slice(0, at), word.slice(at + 1)];
    const inserted = LETTERS.map((other) => before + other + letter + after);
    const replaced = word.length < SHORTEST_WITH_WRONG_LETTER ? [] : ['', ...LETTERS];
    return [
      before + after.slice(0, 1) + letter + after.slice(1),
      ...inserted,
      ...replaced.map((other) => before + other + after),
    ];
  });
  return new Set(edits.filter((edit) => edit !== word));
}

const countOf = async (word: string, catalog: Catalog) => (await catalog.postings('body', termOf(word))).chunks.length;

/**
 * Those of the words that occur in the workspace, even if they are not English. The index tells only which chunks have
 * any of them, so those chunks are read.
 */
async function workspaceWordsAmong(words: Set<string>, catalog: Catalog): Promise<string[]> {
  const postings = await catalog.postings('body', [...new Set([...words].map(termOf))].join(' '));
  const texts = await catalog.fetch(bestFirst(postings).slice(0, CHUNKS_READ));
  return [...new Set(texts.flatMap(({ text }) => wordsOf(text)))].filter((word) => words.has(word));
}

async function commonestOf(words: string[], catalog: Catalog): Promise<string | undefined> {
  const counts = await Promise.all(words.map((word) => countOf(word, catalog)));
  return words[counts.indexOf(Math.max(1, ...counts))];
}

async function correctionOf(word: string, catalog: Catalog, lexicon: Lexicon): Promise<string | undefined> {
  const neighbours = neighboursOf(word);
  const english = [...neighbours].filter((neighbour) => lexicon.isEnglish(neighbour));
  return (
    (await commonestOf(english, catalog)) ??
    (await commonestOf(await workspaceWordsAmong(neighbours, catalog), catalog)) ??
    english.find(isStopWord)
  );
}

/** For each word that is neither English nor in the workspace, the workspace's commonest word that is one typo away. */
export async function correctionsOf(text: string, catalog: Catalog, lexicon: Lexicon): Promise<Map<string, string>> {
  const nonEnglish = [...new Set(wordsOf(text))].filter((word) => CORRECTABLE.test(word) && !lexicon.isEnglish(word));
  const counts = await Promise.all(nonEnglish.map((word) => countOf(word, catalog)));
  const absent = nonEnglish.filter((_, at) => counts[at] === 0).slice(0, MAX_CORRECTED);
  const corrections = await Promise.all(absent.map((word) => correctionOf(word, catalog, lexicon)));
  return new Map(absent.flatMap((word, at) => (corrections[at] ? [[word, corrections[at]]] : [])));
}

/** Also corrects the parts of identifiers, and keeps their case. */
export function corrected(text: string, corrections: Map<string, string>): string {
  return text.replace(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g, (written) => {
    const word = corrections.get(written.toLowerCase());
    if (!word || written === written.toLowerCase()) return word ?? written;
    return written === written.toUpperCase() ? word.toUpperCase() : word.charAt(0).toUpperCase() + word.slice(1);
  });
}
