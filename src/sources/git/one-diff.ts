// A question about one diff: the working tree's, a commit's or a branch's.
import type { Passage } from '../../text/passage';
import type { Found } from '../source';
import { changeAt, commitChange, rangeChange, type Change, type FileChange } from './changes';
import { logOf, shortHash, shortLogOf } from './commits';
import { hunkPassages, MAX_DIFFS, summaryOf } from './documents';
import { fit, tokensIn } from './fit';
import { impactOf } from './impact';
import type { Inquiry } from './inquiry';
import { patchesOf } from './patches';
import { HASH } from './question';
import { commitNamed, pathspecArgs, type Repository } from './repository';
import { roleOfFile, subjectIn } from './subject';

/** The largest share of the budget that each of these may take. The hunks get the rest. */
const SHARES = { messages: 0.4, impact: 0.15 };
const MESSAGES_PER_BRANCH = 8;
const USUAL_BASES = [
  'origin/HEAD',
  'main',
  'master',
  'develop',
  'trunk',
  'origin/main',
  'origin/master',
  'origin/develop',
];

export async function oneDiff(inquiry: Inquiry): Promise<Omit<Found, 'notices'>> {
  const { repository, question, budget } = inquiry;
  const { kind } = question;
  const change = await (kind === 'commit'
    ? commitAsked(inquiry)
    : kind === 'branch'
      ? branchAsked(inquiry)
      : changeAt(repository, kind));
  if (!change) return { passages: [] };
  const { places } = await subjectIn(inquiry);
  const rank = ({ path }: FileChange) =>
    places.some((place) => `${path}/`.startsWith(`${place.path}/`)) ? 0 : roleOfFile(path) === 'source' ? 1 : 2;
  const [patches, messages] = await Promise.all([
    patchesOf(repository, change.files.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_DIFFS)),
    kind === 'branch' ? messagesOf(repository, change) : [],
  ]);
  const fittedMessages = fit([[summaryOf(change)], ...messages], budget * SHARES.messages);
  const impact = await impactOf(inquiry, patches, budget * SHARES.impact);
  const hunks = patches.map((patch) => hunkPassages(change, patch));
  const shown = fit(hunks, budget - tokensIn([...fittedMessages.passages, ...impact.passages]));
  if (!shown.isWhole || change.files.length > MAX_DIFFS)
    repository.notices.add('Only a part of the diff fits. Name a file to get its part first.');
  return { passages: [...fittedMessages.passages, ...shown.passages, ...impact.passages], trail: impact.trail };
}

/** The full messages of a branch's latest commits, since its summary has only the first line of each. */
async function messagesOf(repository: Repository, { revision }: Change): Promise<Passage[][]> {
  const commits = await shortLogOf(repository, [
    '--no-merges',
    `-${MESSAGES_PER_BRANCH}`,
    revision,
    ...pathspecArgs(repository),
  ]);
  const changes = commits
    .filter(({ message }) => message.includes('\n'))
    .map((commit) => commitChange(repository, commit));
  return (await Promise.all(changes)).flatMap((change) => (change.files.length > 0 ? [[summaryOf(change)]] : []));
}

async function commitAsked(inquiry: Inquiry): Promise<Change | undefined> {
  const { repository, question } = inquiry;
  const { text } = question;
  const name = /\bhead(?:~\d*|\^+)/i.exec(text)?.[0].toUpperCase() ?? HASH.exec(text)?.[0];
  if (name) {
    const change = await changeAt(repository, name);
    if (!change) repository.notices.add(`This repository has no commit ${name}. Check the name, or fetch it.`);
    return change;
  }
  const paths = /\bcommit (?:to|of|on|for|that \w+|touching) /i.test(text)
    ? (await subjectIn(inquiry)).places.map(({ path }) => path)
    : [];
  const skipped = /\b(?:before (?:the )?last|second[ -](?:to[ -])?last)\b/i.test(text) ? ['--skip=1'] : [];
  const which = /\b(?:first|initial|oldest) commit/i.test(text)
    ? ['--max-parents=0']
    : /\bmerge commit/i.test(text)
      ? ['--merges']
      : [];
  const [commit] = await logOf(repository, [
    '-1',
    ...skipped,
    ...which,
    repository.head,
    ...pathspecArgs(repository, paths),
  ]);
  return commit && commitChange(repository, commit);
}

/** What a branch has that its base lacks, as a pull request shows it. */
async function branchAsked({ repository, question: { text } }: Inquiry): Promise<Change | undefined> {
  const { notices } = repository;
  const wordsAfter = (lead: string) =>
    [...text.matchAll(new RegExp(`(?=\\b${lead} \`?([^\\s\`?,]*[^\\s\`?,.]))`, 'gi'))].map(([, word = '']) => word);
  const isOwn = /\b(?:this|my|our|current) (?:\w+ )?(?:branch|pr|pull|merge)/i.test(text);
  const before = [...text.matchAll(/`?([^\s`]+)`? branch/gi)].map(([, word = '']) => word);
  const bases = [
    ...wordsAfter('(?:against|from|to|with|vs|versus|since|between|ahead of)(?: the| commit| tag)?'),
    ...(/unpushed/i.test(text) ? ['@{upstream}'] : []),
  ];
  const heads = isOwn
    ? []
    : [...wordsAfter('(?:branch|between \\S+ and)'), ...before].filter((name) => !bases.includes(name));
  const [named, namedBase] = await Promise.all([commitsNamed(repository, heads), commitsNamed(repository, bases)]);
  if (!isOwn && named.length + namedBase.length === 0 && !/branch diff/i.test(text)) return undefined;
  const head = named[0]?.hash ?? repository.head;

  const candidates = namedBase.length > 0 ? namedBase.slice(0, 1) : await commitsNamed(repository, USUAL_BASES);
  const forks = await Promise.all(
    candidates.map(async ({ name, hash }) => {
      // Git fails where the two have no commit in common.
      const fork = (await repository.walk(['merge-base', hash, head]).catch(() => '')).trim();
      const count = fork && (await repository.walk(['rev-list', '--count', `${fork}..${head}`, '--']));
      return count ? { name, fork, ahead: Number(count) } : [];
    }),
  );
  const [base] = forks.flat().sort((a, b) => a.ahead - b.ahead);
  if (!base?.ahead) {
    notices.add(
      base
        ? `This branch has no commit that ${base.name} lacks. Ask about the last commit, or name another base: "compared with NAME".`
        : 'No branch was found that this one starts from. Name it: "compared with NAME".',
    );
    return undefined;
  }
  if (namedBase.length === 0)
    notices.add(`The branch was compared with ${base.name}, which it left at ${shortHash(base.fork)}.`);
  return rangeChange(repository, base.fork, head);
}

async function commitsNamed({ git }: Repository, names: string[]) {
  const hashes = await Promise.all(names.map((name) => commitNamed(git, name)));
  return names.flatMap((name, at) => (hashes[at] ? { name, hash: hashes[at] } : []));
}
