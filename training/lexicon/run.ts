// Writes models/lexicon.txt.gz. training/README.md has the sources, and src/retrieval/query/lexicon.ts the format.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { stemmer } from 'stemmer';
import { stemsOf } from '../../src/retrieval/query/inflections';
import { LANGUAGES } from '../../src/retrieval/query/lexicon';
import { tokensOf } from '../../src/text/words';
import { align } from './align';
import { englishWords, messagesByLanguage } from './messages';

const LONGEST_MESSAGE = 35;
const MAX_MEANINGS = 4;
const MIN_SHARE = 0.12;
/** A word of the glossary counts as if it had been seen, and translated so, this often. */
const GLOSSARY_COUNT = 20;
const BORROWED_COUNT = 3;

const KOREAN_ENDING =
  /(?<=..)(?:[하되합됩했됐할될한된함됨해돼].*|시[키킵킬].*|입니다|들?(?:에서는?|으로는?|에는|에게|부터|까지|[을를이가은는의에와과로만]))$|(?<=^.)(?:[을를은는의에]|에서|으로)$/u;
const segmenter = new Intl.Segmenter('zh', { granularity: 'word' });

function piecesOf(token) {
  if (/\p{sc=Hangul}/u.test(token)) return [token.replace(KOREAN_ENDING, ''), ...(KOREAN_ENDING.exec(token) ?? [])];
  if (!/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(token)) return [token.toLowerCase()];
  // ICU cuts loanwords that it does not know into syllables.
  return token
    .split(/([\p{sc=Katakana}ー]+)/u)
    .flatMap((run, at) => (at % 2 === 1 ? run : Array.from(segmenter.segment(run), ({ segment }) => segment)));
}

function memoized(compute) {
  const known = new Map();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key);
}

const knownPiecesOf = memoized(piecesOf);
const wordsIn = (text) => tokensOf(text).flatMap((token) => (/[\d_]/.test(token) ? [] : knownPiecesOf(token)));
const shortestStemOf = memoized((word) => stemsOf(word).at(-1));
const englishStemOf = memoized(stemmer);
const raise = (counts, key, by = 1) => counts.set(key, (counts.get(key) ?? 0) + by);

function countsOf(words) {
  const counts = new Map();
  for (const word of words) raise(counts, word);
  return counts;
}

const alignStems = (pairs, linked) =>
  align(
    pairs.map(([foreign, english]) => [foreign.map(shortestStemOf), english.map(englishStemOf)]),
    linked,
  );

/** Joins neighbours that translate one English word between them, as ICU cuts 序列化 (serialize) in two. */
function withJoinedPieces(pairs) {
  const best = pairs.map(() => []);
  alignStems(pairs, (pair, row, column, weight) => {
    if (weight > (best[pair][row]?.weight ?? 0)) best[pair][row] = { column, weight };
  });
  const [seen, together] = [new Map(), new Map()];
  pairs.forEach(([words], pair) =>
    words.slice(1).forEach((word, at) => {
      raise(seen, words[at] + word);
      const [left, right] = best[pair].slice(at, at + 2);
      if (left && left.column === right?.column) raise(together, words[at] + word);
    }),
  );
  const isWord = (joined) => /^\P{sc=Latin}{2,5}$/u.test(joined) && together.get(joined) > seen.get(joined) / 2 + 0.5;
  const join = (words) =>
    words.reduce(
      (done, word) => (isWord(done.at(-1) + word) ? done.with(-1, done.at(-1) + word) : [...done, word]),
      [],
    );
  return pairs.map(([words, english]) => [join(words), english]);
}

/** Each foreign word with its count, and how often it was linked to each English word. */
function learn(pairs) {
  const [entries, ofStems] = [new Map(), new Map()];
  const entryIn = (map, key) => map.get(key) ?? map.set(key, { count: 0, links: new Map() }).get(key);
  const entriesOf = (word) => [entryIn(entries, word), entryIn(ofStems, shortestStemOf(word))];
  for (const [words] of pairs) for (const word of words) for (const entry of entriesOf(word)) entry.count++;
  alignStems(pairs, (pair, row, column, weight) => {
    const [foreign, english] = pairs[pair];
    for (const { links } of entriesOf(foreign[row])) raise(links, english[column], weight);
  });
  // A rare form learns from the other forms of its word.
  for (const [word, entry] of entries) {
    const { count, links } = ofStems.get(shortestStemOf(word));
    const borrowed = Math.min(BORROWED_COUNT, count - entry.count);
    for (const [english, weight] of links) raise(entry.links, english, (weight * borrowed) / count);
    entry.borrowed = borrowed;
  }
  return entries;
}

/** Programs' messages seldom speak of middleware or coroutines. The first row names each column's language. */
function glossaryOf(language) {
  const [heading, ...rows] = fs
    .readFileSync(path.join(import.meta.dirname, 'glossary.txt'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('|'));
  const column = heading.indexOf(language);
  return rows.flatMap((row) => (row[column] ? row[column].split(',').map((word) => [word, row[0].split(' ')]) : []));
}

function addGlossary(entries, glossary) {
  for (const [word, english] of glossary) {
    const { count = 0, links = new Map(), borrowed = 0 } = entries.get(word) ?? {};
    const added = Math.max(GLOSSARY_COUNT, count / 2);
    for (const meaning of english) raise(links, meaning, added);
    entries.set(word, { count: count + added, links, borrowed });
  }
}

/** Ten times the logarithm of a word's count in a billion words. */
const commonnessOf = (count, total) => Math.round(10 * Math.log10((count / total) * 1e9));

/** Links to the forms of one English word count together, for the form with the most. */
function byStem(links) {
  const joined = new Map();
  for (const [english, weight] of [...links].sort((a, b) => b[1] - a[1])) {
    const [form, sum] = joined.get(englishStemOf(english)) ?? [english, 0];
    joined.set(englishStemOf(english), [form, sum + weight]);
  }
  return [...joined.values()];
}

function linesOf(language, entries) {
  const total = [...entries.values()].reduce((sum, { count }) => sum + count, 0);
  return [...entries].flatMap(([word, { count, links, borrowed }]) => {
    const meanings = byStem(links)
      .map(([english, weight]) => [english, Math.min(0.9, weight / (count + borrowed + 0.5))])
      .filter(([, share]) => share >= MIN_SHARE)
      .sort((a, b) => b[1] - a[1])
      .slice(0, MAX_MEANINGS);
    const isCopied = meanings[0] && englishStemOf(word) === englishStemOf(meanings[0][0]) && count < 3;
    if (isCopied || (meanings.length === 0 && count < 5)) return [];
    const written = meanings.map(([english, share]) => `${english}:${Math.round(share * 10)}`);
    return [[language, word, commonnessOf(count, total), ...written].join(' ')];
  });
}

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('Usage: npx tsx training/lexicon/run.ts FOLDER\nFOLDER is what training/lexicon/fetch.sh filled.');
  process.exit(2);
}
const messages = messagesByLanguage(folder, LANGUAGES);
const englishCounts = countsOf(
  [...new Set([...messages.values()].flat().map(([english]) => english))].flatMap(wordsIn),
);
const glossed = LANGUAGES.flatMap(glossaryOf).flatMap(([, english]) => english);
const usual = [...englishCounts].filter(([word, count]) => count >= 3 && /^[a-z]+$/.test(word)).map(([word]) => word);
const sections = [[...new Set([...englishWords(folder), ...usual, ...glossed])].map((word) => `en ${word} 0`)];
for (const [language, texts] of messages) {
  const pairs = texts
    .map(([english, translated]) => [wordsIn(translated), wordsIn(english)])
    .filter((sides) => sides.every(({ length }) => length > 0 && length <= LONGEST_MESSAGE));
  const entries = learn(['zh', 'ja', 'th'].includes(language) ? withJoinedPieces(pairs) : pairs);
  addGlossary(entries, glossaryOf(language));
  sections.push(linesOf(language, entries));
  console.log(`${language}: ${pairs.length} messages, ${sections.at(-1).length} words`);
}
const lines = sections.flat().map((line) => Buffer.from(`${line}\n`));
const file = path.join(import.meta.dirname, '../../models/lexicon.txt.gz');
fs.writeFileSync(file, gzipSync(Buffer.concat(lines.sort(Buffer.compare)), { level: 9 }));
