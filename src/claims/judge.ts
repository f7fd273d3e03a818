import type { Claim, Claims, Judgement, Showing } from './claim';
import {
  evidenceFor,
  excerptOf,
  noBackground,
  type Background,
  type Evidence,
  type Excerpt,
  type Finding,
} from './evidence';
import { pinpoint } from './pinpoint';
import { checkCalls } from './rules/calls';
import { checkConditions } from './rules/conditions';
import { bearsOn, namesOf, presenceOf } from './rules/names';
import { checkOpposites } from './rules/opposites';
import { checkConversions, checkOrder } from './rules/order';
import { checkRaises, checkReturns } from './rules/results';
import { checkBases, checkPlaces } from './rules/types';
import { checkValues } from './rules/values';
import { readSentence, type Mention, type Sentence } from './sentence';
import { SourceWords } from './source-words';

const RULES: ((evidence: Evidence) => Finding[])[] = [
  checkCalls,
  checkBases,
  checkPlaces,
  checkRaises,
  checkReturns,
  checkValues,
  checkOrder,
  checkConversions,
  checkOpposites,
];

/** A longer text is a list or a table, whose grammar the rules would misread. Its names are still looked for. */
const LONGEST_SENTENCE = 600;
const MOST_REASONS = 3;

export const toldIn = (alsoKnown: string) => new SourceWords({ path: '', startLine: 1, endLine: 1, text: alsoKnown });

/** By the sources' text alone: no enclosing names, no members, and no calls beyond them. */
export function judgeByText({ claims, sources, alsoKnown }: Claims): Judgement[] {
  const excerpts = sources.map((source) => excerptOf(source));
  const told = toldIn(alsoKnown);
  return claims.map((claim) => judge(claim, readSentence(claim, []), excerpts, told, noBackground()));
}

export function judge(
  claim: Claim,
  sentence: Sentence,
  excerpts: Excerpt[],
  told: SourceWords,
  background: Background,
): Judgement {
  const cited = claim.cites.flatMap(({ source }) => excerpts[source] ?? []);
  const sources = [...cited, ...claim.others.flatMap((source) => excerpts[source] ?? [])];
  const evidence = evidenceFor(sentence, cited, background);
  const hasGrammar = cited.some(({ isCode }) => isCode) && sentence.outline.length <= LONGEST_SENTENCE;
  const conditions = hasGrammar ? checkConditions(evidence) : [];
  const findings = hasGrammar ? [...RULES.flatMap((rule) => rule(evidence)), ...conditions] : [];
  const [proofs = [], faults = []] = (['confirmed', 'contradicted'] as const).map((outcome) =>
    findings.flatMap((finding) => (finding.outcome === outcome ? finding : [])),
  );

  const known = [told, ...excerpts.map(({ words }) => words)];
  const explained = new Set(proofs.flatMap(({ explains = [] }) => explains));
  const presences = sentence.mentions.flatMap((mention) => {
    if (!mention.term) return [];
    const presence = presenceOf(mention, sources, known, evidence);
    const isExcused = explained.has(mention) || (cited.length === 0 && isKnownElsewhere(mention, told, background));
    return {
      mention,
      term: mention.term,
      presence: isExcused && presence !== 'found' ? ('excused' as const) : presence,
    };
  });
  const lacking = presences.flatMap(({ term, presence }) =>
    typeof presence === 'object' ? { term, ...presence } : [],
  );
  const found = presences.filter(({ presence }) => presence === 'found').map(({ mention }) => mention);

  const [fault] = faults[0]?.lines ?? [];
  const showings = claim.cites.flatMap(({ source, startLine, endLine }): Showing | [] => {
    const excerpt = excerpts[source];
    if (!excerpt) return [];
    const hasProof = proofs.some(({ lines }) => lines.some((line) => excerpt.lines.includes(line)));
    const hasNames = hasProof || found.some((mention) => bearsOn(mention, excerpt));
    const named = { startLine, endLine, strength: 0 };
    if (fault && excerpt.lines.includes(fault))
      return { hasNames, startLine: fault.number, endLine: fault.number, strength: Number.MAX_SAFE_INTEGER };
    const isLost = lacking.length > 0 || (found.length > 0 && !hasNames);
    return {
      hasNames,
      ...(isLost
        ? named
        : pinpoint(
            excerpt,
            named,
            proofs.map(({ lines }) => lines),
            evidence,
          )),
    };
  });

  const judgement = {
    missing: lacking.map(({ term }) => term),
    hasNames: found.some(({ isExample }) => !isExample),
    showings,
  };
  const joined = (reasons: string[]) => [...new Set(reasons)].slice(0, MOST_REASONS).join(' ');
  if (faults.length > 0) {
    const instead = fault && { path: fault.path, startLine: fault.number, endLine: fault.number, text: fault.text };
    return { ...judgement, outcome: 'contradicted', reason: faults[0]?.reason, instead };
  }
  if (lacking.length > 0) return { ...judgement, reason: joined(lacking.map(({ lack }) => lack)) };
  if (findings.some(({ outcome }) => outcome === 'open')) return { ...judgement, outcome: 'open' };
  // The call may be right and its condition wrong, so a condition that no rule could read withholds the tick.
  const isWhole = conditions.length > 0 || !/\b(?:when|whenever|if|unless|until)\b/.test(sentence.outline);
  return proofs.length > 0 && isWhole
    ? { ...judgement, outcome: 'confirmed', reason: joined(proofs.map(({ reason }) => reason)) }
    : judgement;
}

/** A sentence that cites nothing is faulted only for what it makes up. */
function isKnownElsewhere(mention: Mention, told: SourceWords, { written }: Background): boolean {
  if (mention.sort === 'string' || told.find(mention.text).length > 0) return true;
  const names = namesOf(mention).flat();
  return names.length > 0 && names.every((name) => written.has(name) || told.find(name).length > 0);
}
