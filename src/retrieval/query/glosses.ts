// Translates a query word by word. Search needs no grammar, only the words that the code would use.
import { isStopWord } from '../../text/words';
import { stemsOf } from './inflections';
import { LANGUAGES, type Entry, type Lexicon } from './lexicon';

/** A word of the query, with the entries of its parts: a compound has several, and so has a run of Chinese. */
export interface Gloss {
  written: string;
  entries: Entry[];
}

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Hangul}\p{sc=Thai}`;
const ANY_PLAIN_WORD = String.raw`[${UNSPACED}][${UNSPACED}\p{M}]*|(?<![\w/\x60]|\w\.|[^\P{L}${UNSPACED}]|\p{M})\p{Lu}?(?:(?![${UNSPACED}])[\p{Ll}\p{Lo}\p{M}])+(?![\w/\x60(]|\.\w|[^\P{L}${UNSPACED}]|\p{M})`;
/** The same for ASCII alone. The other takes a twentieth of a one-off search to compile. */
const ASCII_PLAIN_WORD = /(?<![\w/`]|\w\.)[A-Z]?[a-z]+(?![\w/`(]|\.\w)/g;

/** A pattern for the text's ordinary words, but not for those that are part of a name, a path or a call. */
export const plainWordIn = (text: string) =>
  /[\u0080-\uffff]/.test(text) ? new RegExp(ANY_PLAIN_WORD, 'gu') : ASCII_PLAIN_WORD;

const IS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');

/** The languages that a script suggests. The first row that fits counts. */
const SCRIPTS: [RegExp, string[]][] = [
  [/\p{sc=Hangul}/u, ['ko']],
  [/[\p{sc=Hiragana}\p{sc=Katakana}]/u, ['ja']],
  [/\p{sc=Han}/u, ['zh', 'ja']],
  [/\p{sc=Thai}/u, ['th']],
];

const MAX_WORDS = 60;
/** In Latin script, a smaller share of foreign words more likely means names and typos in an English query. */
const MIN_FOREIGN_SHARE = 0.25;
const LONGEST_PIECE = 12;
const SHORTEST_PART = 4;
/** An unknown form is taken for a known word if neither has more than this after their common start. */
const LONGEST_ENDING = 4;
const FORMS_COMPARED = 40;
/** The commonness of a word that made up the whole language. A piece's cost is this minus its own commonness. */
const MAX_COMMONNESS = 90;
const UNKNOWN_CHARACTER_COST = 65;

const commonest = (entries: Entry[]) =>
  entries.filter(({ meanings }) => meanings.length > 0).sort((a, b) => b.commonness - a.commonness)[0];

/** The word's entry, or that of another form of it. */
function entryOfForm(word: string, language: string, lexicon: Lexicon): Entry | undefined {
  const exact = lexicon.entry(language, word);
  if (exact) return exact;
  const shortest = Math.min(
    stemsOf(word).at(-1)?.length ?? 0,
    Math.max(SHORTEST_PART + 1, word.length - LONGEST_ENDING),
  );
  for (let length = word.length; length >= Math.max(SHORTEST_PART, shortest); length--) {
    const forms = lexicon.startingWith(language, word.slice(0, length), FORMS_COMPARED);
    const form = commonest(forms.filter((entry) => entry.word.length <= length + LONGEST_ENDING));
    if (form) return form;
  }
  return undefined;
}

/** The parts of a compound such as "Ablaufzyklus", or none. */
function partsOf(word: string, language: string, lexicon: Lexicon): Entry[] {
  for (let cut = word.length - SHORTEST_PART; cut >= SHORTEST_PART; cut--) {
    const starts = [word.slice(0, cut), word.slice(0, cut).replace(/e?[sn]$/, '')];
    const head = commonest(starts.flatMap((start) => lexicon.entry(language, start) ?? []));
    const tail = head && entryOfForm(word.slice(cut), language, lexicon);
    if (head && tail) return [head, tail];
  }
  return [];
}

/** Technical words are often borrowed: "idempotenza" is "idempotent". */
function cognateOf(word: string, lexicon: Lexicon): Entry | undefined {
  const plain = word.normalize('NFD').replace(/\p{M}/gu, '');
  for (let length = plain.length; length > SHORTEST_PART && length >= plain.length * 0.6; length--) {
    const start = plain.slice(0, length);
    const [found] = [start, start.replaceAll('k', 'c')].flatMap((text) => lexicon.startingWith('en', text, 1));
    if (found) return { word, commonness: 0, meanings: [{ english: found.word, share: 0.5 }] };
  }
  return undefined;
}

/** The likeliest way to cut a run without spaces into known words. Characters that fit none are left out. */
function piecesOf(run: string, language: string, lexicon: Lexicon): Entry[] {
  const best = [{ cost: 0, pieces: [] as Entry[] }];
  for (let end = 1; end <= run.length; end++) {
    const ways = best.slice(-LONGEST_PIECE).flatMap(({ cost, pieces }, at, { length }) => {
      const piece = run.slice(end - length + at, end);
      // Inside a Korean word, one syllable is an ending.
      const entry = language === 'ko' && piece.length === 1 && end > 1 ? undefined : lexicon.entry(language, piece);
      if (entry) return { cost: cost + MAX_COMMONNESS - entry.commonness, pieces: [...pieces, entry] };
      return piece.length === 1 ? { cost: cost + UNKNOWN_CHARACTER_COST, pieces } : [];
    });
    best.push(ways.reduce((cheapest, way) => (way.cost < cheapest.cost ? way : cheapest)));
  }
  // Short runs of hiragana are grammar.
  return (best.at(-1)?.pieces ?? []).filter(({ word }) => !/^\p{sc=Hiragana}{1,2}$/u.test(word));
}

function entriesOf(word: string, language: string, lexicon: Lexicon): Entry[] {
  if (IS_UNSPACED.test(word)) return piecesOf(word, language, lexicon);
  const exact = lexicon.entry(language, word);
  if (exact || lexicon.isEnglish(word)) return exact ? [exact] : [];
  const form = entryOfForm(word, language, lexicon);
  const parts = form ? [form] : partsOf(word, language, lexicon);
  return parts.length > 0 ? parts : [cognateOf(word, lexicon) ?? []].flat();
}

/** The language that knows the words best, if any knows them. */
function languageOf(words: string[], lexicon: Lexicon): string | undefined {
  const text = words.join(' ');
  const candidates = SCRIPTS.find(([letters]) => letters.test(text))?.[1] ?? LANGUAGES;
  const fitOf = (word: string, language: string) =>
    IS_UNSPACED.test(word)
      ? piecesOf(word, language, lexicon).reduce((sum, piece) => sum + piece.word.length ** 2, 0)
      : (lexicon.entry(language, word)?.commonness ?? 0);
  const fits = candidates.map((language) => words.reduce((sum, word) => sum + fitOf(word, language), 0));
  const best = Math.max(...fits);
  return best > 0 ? candidates[fits.indexOf(best)] : undefined;
}

/** The words of a text that is not in English, each with its entries. None for an English text. */
export function glossesOf(text: string, lexicon: Lexicon): Gloss[] {
  const written = [...new Set(text.match(plainWordIn(text)))].slice(0, MAX_WORDS);
  const words = written.map((word) => word.toLowerCase());
  const foreign = words.filter((word) => !lexicon.isEnglish(word));
  const otherScript = foreign.filter((word) => !/\p{sc=Latin}/u.test(word));
  const stopWords = words.filter((word) => word.length > 2 && isStopWord(word));
  if (
    otherScript.length === 0 &&
    (foreign.length < words.length * MIN_FOREIGN_SHARE || foreign.length <= stopWords.length)
  )
    return [];
  const language = languageOf(otherScript.length > 0 ? otherScript : words, lexicon);
  if (!language || !foreign.some((word) => IS_UNSPACED.test(word) || lexicon.entry(language, word))) return [];
  return written
    .filter((word) => otherScript.length === 0 || otherScript.includes(word.toLowerCase()))
    .map((word) => ({ written: word, entries: entriesOf(word.toLowerCase(), language, lexicon) }))
    .filter(({ written, entries }) => entries.length > 0 || IS_UNSPACED.test(written));
}
