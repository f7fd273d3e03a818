// Several commits: the latest ones, or those whose messages have some words.
import type { Passage } from '../../text/passage';
import { termOf, termsOf } from '../../text/words';
import { commitChange } from './changes';
import { logOf, type Commit } from './commits';
import { headingOf, hunkPassages, summaryOf } from './documents';
import type { Inquiry } from './inquiry';
import { patchesOf } from './patches';
import { pathspecArgs, type Repository } from './repository';
import { pathsLike, type Subject } from './subject';

const DEFAULT_COMMITS = 8;
const MAX_COMMITS = 20;
const DIFFS_PER_COMMIT = 3;
const MESSAGES = { read: 200, shown: 3, words: 4 };
const NUMBERS = 'zero one two three four five six seven eight nine ten'.split(' ');
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ');
const DAYS: Record<string, number> = { hour: 0, day: 1, week: 7, fortnight: 14, sprint: 14, month: 31, year: 366 };

const numberOf = (word = '') => Number(word) || Math.max(0, NUMBERS.indexOf(word.toLowerCase())) || undefined;

/** The first day of the period that a question names, as `2024-03-09`. "Last week" includes the days since. */
export function firstDayIn(question: string, now = new Date()): string | undefined {
  const text = question.toLowerCase();
  const [, which, count, unit = ''] =
    /\b(this|last|past) (?:(\w+) (?:of )?)?(hour|day|week|fortnight|sprint|month|year)/.exec(text) ?? [];
  const weekday = WEEKDAYS.findIndex((name) => text.includes(name));
  let days = /\byesterday/.test(text) ? 1 : /\btoday/.test(text) ? 0 : undefined;
  if (weekday >= 0) days = (now.getDay() - weekday + 7) % 7 || 7;
  const periods = count ? (numberOf(count) ?? 3) : which === 'last' && !/\bthe last/.test(text) ? 2 : 1;
  if (which) days = (DAYS[unit] ?? 1) * periods;
  if (days === undefined) return /\bsince (\d{4}-\d\d-\d\d)/.exec(text)?.[1];
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() - Math.min(days, 15_000)))
    .toISOString()
    .slice(0, 10);
}

export async function recentCommits(inquiry: Inquiry, subject: Subject): Promise<Passage[][]> {
  const { repository, question } = inquiry;
  const asked = numberOf(/\b(\w+) (?:(?:most )?recent |latest )?commits\b/i.exec(question.text)?.[1]);
  const since = firstDayIn(question.text);
  const author =
    /\b(?:(?:did|has) (?=\S+ (?:been )?(?:change|commit|work|done|do\b|add))|by )(\p{Lu}\p{Ll}+)\b(?![.(])/u.exec(
      question.text,
    )?.[1];
  const isPerson = author !== undefined && (await inquiry.code.definitions(author)).length === 0;
  const words = subject.words.filter((word) => !/^\d[\d-]*$/.test(word) && !(isPerson && word === author));
  const paths = await pathsMeant(inquiry, { ...subject, words });
  if (!paths) return commitsMentioning(repository, words, 'newest');
  const count = Math.min(asked ?? (since ? MAX_COMMITS : DEFAULT_COMMITS), MAX_COMMITS);
  const commits = await logOf(repository, [
    ...['--no-merges', `-${count}`, ...(paths.length === 1 ? ['--follow'] : [])],
    ...(since ? [`--since=${since} 00:00`] : []),
    ...(isPerson ? ['-F', '-i', `--author=${author}`] : []),
    ...[repository.head, ...pathspecArgs(repository, paths)],
  ]);
  if (commits.length === MAX_COMMITS && asked !== MAX_COMMITS)
    repository.notices.add(`Only the latest ${MAX_COMMITS} commits are shown.`);
  if (commits.length === 0 && since) repository.notices.add(`No such commit was made since ${since}.`);
  const shown = await Promise.all(commits.map((commit) => commitPassages(repository, commit, paths)));
  return shown.filter((passages) => passages.length > 0);
}

/**
 * The paths that the question is about. Empty for the whole folder, and undefined if the words name nothing in the
 * files.
 */
async function pathsMeant(
  { code, repository }: Inquiry,
  { places, lostFiles, words }: Subject,
): Promise<string[] | undefined> {
  if (places.length > 0 || words.length === 0) return places.map(({ path }) => path);
  const files = await code.files();
  for (const word of words) {
    const [definition] = lostFiles.includes(word) ? [] : await code.definitions(word);
    const paths = [...pathsLike(word, files), ...(definition ? [definition.path] : [])];
    if (paths.length > 0) return paths;
  }
  const { results, weak } = await code.search(words.join(' '));
  if (lostFiles.length > 0) return repository.workspace.allowed(lostFiles);
  const best = results.filter(({ score }) => score >= (results[0]?.score ?? 0) * 0.7);
  return weak || best.length === 0 ? undefined : [...new Set(best.map(({ path }) => path))].slice(0, DIFFS_PER_COMMIT);
}

/** A commit's message and files, with the diffs of those in `paths`. Nothing if all that it changed is ignored. */
async function commitPassages(repository: Repository, commit: Commit, paths: string[]): Promise<Passage[]> {
  const change = await commitChange(repository, commit, paths);
  if (change.files.length === 0) return repository.boundary.has(commit.hash) ? [summaryOf(change)] : [];
  const meant = change.files.filter(({ path }) => paths.some((asked) => `${path}/`.startsWith(`${asked}/`)));
  const patches = await patchesOf(repository, meant.slice(0, DIFFS_PER_COMMIT));
  const [only] = meant.length === 1 ? patches : [];
  return [
    only ? headingOf(change, only) : summaryOf(change),
    ...patches.flatMap((patch) => hunkPassages(change, patch)),
  ];
}

/** What all forms of a word begin with: `retr` for "retries". */
function stemOf(word: string): string {
  const [lower, term] = [word.toLowerCase(), termOf(word.toLowerCase()).replace(/i$/, '')];
  return term.length >= 3 && /^[a-z]+$/.test(lower) && lower.startsWith(term) ? term : word;
}

/** The commits whose messages have all the words. One that has them in its first line comes before the others. */
export async function commitsMentioning(
  repository: Repository,
  words: string[],
  first: 'oldest' | 'newest',
): Promise<Passage[][]> {
  if (words.length === 0) return [];
  const searches = words.slice(0, MESSAGES.words).map((word) => `--grep=${stemOf(word)}`);
  const args = ['--no-merges', '-F', '-i', '--all-match', ...searches, `-${MESSAGES.read}`, repository.head];
  const commits = await logOf(repository, [...args, ...pathspecArgs(repository)]);
  const terms = termsOf(words.slice(0, MESSAGES.words).join(' '));
  const shareIn = (text: string) => terms.filter((term) => termsOf(text).includes(term)).length / terms.length;
  const ranked = (first === 'oldest' ? commits.toReversed() : commits)
    .filter(({ message }) => shareIn(message) > 0.5)
    .map((commit) => ({ commit, share: shareIn(commit.message.split('\n', 1)[0] ?? '') }))
    .sort((a, b) => b.share - a.share);
  const shown = await Promise.all(
    ranked.slice(0, MESSAGES.shown).map(({ commit }) => commitPassages(repository, commit, [])),
  );
  return shown.filter((passages) => passages.length > 0);
}
