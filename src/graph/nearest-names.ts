import { KEYS } from '../chunking/facts/name-keys';
import { bestFirst } from '../store/records';
import { termsOf } from '../text/words';
import { labelOf } from './describe';
import type { CodeGraph } from './graph';

const MAX_SUGGESTIONS = 5;
const MAX_FILES_READ = 40;
const LONGEST_NAME = 60;
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz_'];

/** Every spelling that is one typo away: a letter dropped, swapped with the next, added or replaced. */
function* misspellingsOf(name: string): Generator<string> {
  for (let at = 0; at <= name.length; at++) {
    const [start, rest] = [name.slice(0, at), name.slice(at)];
    yield start + rest.slice(1);
    yield start + rest.slice(1, 2) + rest.slice(0, 1) + rest.slice(2);
    for (const letter of LETTERS.flatMap((each) => [each, each.toUpperCase()])) {
      yield start + letter + rest;
      yield start + letter + rest.slice(1);
    }
  }
}

function letterPairs(text: string): Set<string> {
  const letters = ` ${text.toLowerCase().replaceAll('_', '')} `;
  return new Set(Array.from({ length: letters.length - 1 }, (_, at) => letters.slice(at, at + 2)));
}

function similarity(one: string, other: string): number {
  const [ones, others] = [letterPairs(one), letterPairs(other)];
  return (2 * [...ones].filter((pair) => others.has(pair)).length) / (ones.size + others.size);
}

/** The defined names that are most like one that is not defined: by spelling, or by the words that they share. */
export async function nearestNames(
  graph: CodeGraph,
  written: string,
  allowed: (paths: string[]) => Promise<Set<string>>,
): Promise<string[]> {
  const { sources } = graph;
  const parts = (written.match(/[\p{L}\p{N}_$]+/gu) ?? []).map((part) => part.slice(0, LONGEST_NAME)).toReversed();
  const [name = ''] = parts;
  // The container's name is tried too: a file that defines nearly that name is likely to have the member.
  const misspelt = [...new Set(parts.slice(0, 2).flatMap((part) => [...misspellingsOf(part)]))].flatMap((each) =>
    sources.withKey(KEYS.defines(each)).slice(0, 3),
  );
  const postings = await Promise.all(
    termsOf(written)
      .slice(0, 8)
      .map((term) => sources.catalog.postings('names', term)),
  );
  const chunksSharingWords = postings.sort((a, b) => a.chunks.length - b.chunks.length).flatMap(bestFirst);
  const files = [...new Set([...misspelt, ...chunksSharingWords.map(({ file }) => file)])].slice(0, MAX_FILES_READ);
  const paths = await allowed(files.map(({ path }) => path));
  const scored = (await graph.load(files.filter(({ path }) => paths.has(path))))
    .flatMap(({ symbols }) => symbols)
    .map((symbol) => ({
      label: labelOf(symbol),
      score: similarity(name, symbol.name) + similarity(written, labelOf(symbol)) / 2,
    }))
    .filter(({ score }) => score > 0.6)
    .sort((a, b) => b.score - a.score);
  return [...new Set(scored.map(({ label }) => label))].slice(0, MAX_SUGGESTIONS);
}
