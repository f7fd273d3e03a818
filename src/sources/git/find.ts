// Finds the commits that answer a question, according to its kind.
import type { Passage } from '../../text/passage';
import { historyPlaceOf } from '../../text/source-paths';
import type { Found } from '../source';
import { arrivalOfFile, arrivalOfName, removalOfName } from './arrival';
import { fit, tokensIn } from './fit';
import type { Inquiry } from './inquiry';
import { lastChangesOf } from './last-changes';
import { commitsMentioning, recentCommits } from './listed-commits';
import { oneDiff } from './one-diff';
import { asksForOneDiff } from './question';
import { linesAsked, subjectIn, type Subject } from './subject';

/** The share of the budget that the history may take beside the code that it explains. */
const SHARES = { certain: 0.6, uncertain: 0.35 };
const MAX_NAMES = 2;

export async function findInHistory(inquiry: Inquiry): Promise<Omit<Found, 'notices'>> {
  const { question, budget } = inquiry;
  if (asksForOneDiff(question)) return oneDiff(inquiry);
  const subject = await subjectIn(inquiry);
  const commits = withoutRepeats(await commitsFor(inquiry, subject));
  if (question.kind === 'recent' || question.kind === 'mention') return { passages: fitCommits(commits, budget) };
  const passages = fitCommits(commits, budget * (question.isCertain ? SHARES.certain : SHARES.uncertain));
  const query = [...subject.words, ...subject.places.slice(0, 1).map(({ path }) => `path:"${path}"`)].join(' ');
  return { passages, queryForFiles: question.isCertain || subject.places.length > 0 ? query : question.text };
}

/** Each list is one commit's message, and then its hunks. */
async function commitsFor(inquiry: Inquiry, subject: Subject): Promise<Passage[][]> {
  const { repository, question } = inquiry;
  const { kind } = question;
  const { places, lostFiles, names, words } = subject;
  const isOnLines = places.some(({ lines }) => lines) && names.length === 0;
  if (kind === 'mention') return commitsMentioning(repository, words, 'newest');
  if (kind === 'lines' || isOnLines) {
    const commits = await lastChangesOf(repository, await linesAsked(inquiry, subject));
    return commits.length > 0 || !question.isCertain ? commits : commitsMentioning(repository, words, 'newest');
  }
  if (kind !== 'arrival' && kind !== 'removal') return recentCommits(inquiry, subject);

  const [file] = [...lostFiles, ...(words.length === 0 ? places.map(({ path }) => path) : [])];
  const ofFile = file ? await arrivalOfFile(inquiry, file, kind, lostFiles.length === 0) : [];
  if (ofFile.length > 0) return [ofFile];
  const ofName = (name: string) => (kind === 'arrival' ? arrivalOfName : removalOfName)(inquiry, name);
  if (names.length > 0) {
    const commits = (await Promise.all(names.slice(0, MAX_NAMES).map(ofName))).filter(({ length }) => length > 0);
    if (commits.length > 0) return commits;
  }
  const name = names.length === 0 && (await nameMeant(inquiry, words));
  const [named, mentioning] = await Promise.all([
    name ? ofName(name) : [],
    commitsMentioning(repository, words, kind === 'arrival' ? 'oldest' : 'newest'),
  ]);
  return words.length === 1 && name === words[0] ? [named, ...mentioning] : [...mentioning, named];
}

/** For plain words, the definition that they describe. */
async function nameMeant({ code, question }: Inquiry, words: string[]): Promise<string | undefined> {
  const [only] = words.length === 1 ? words : [];
  if (question.kind === 'removal' || words.length === 0) return only;
  if (only && (await code.definitions(only)).length > 0) return only;
  const { results, weak } = await code.search(words.join(' '), { limit: 3 });
  return (!weak && results.find(({ symbol }) => symbol && symbol.kind !== 'section')?.symbol?.name) || only;
}

/** If a commit was found twice, keeps the result with more passages, at the position of the first. */
function withoutRepeats(commits: Passage[][]): Passage[][] {
  const kept = new Map<string | undefined, Passage[]>();
  for (const passages of commits) {
    const revision = historyPlaceOf(passages[0]?.path ?? '')?.revision;
    if (passages.length > (kept.get(revision)?.length ?? 0)) kept.set(revision, passages);
  }
  return [...kept.values()];
}

/** Messages go before hunks, which say little without them. */
function fitCommits(commits: Passage[][], budget: number): Passage[] {
  const hasHunks = commits.some(({ length }) => length > 1);
  const messages = fit(
    commits.map((passages) => passages.slice(0, 1)),
    hasHunks ? budget * 0.6 : budget,
  ).passages;
  const hunks = commits.map(([message, ...rest]) => (messages.some(({ path }) => path === message?.path) ? rest : []));
  const all = [...messages, ...fit(hunks, budget - tokensIn(messages)).passages];
  return messages.flatMap(({ within }) => all.filter((passage) => passage.within === within));
}
