import type { Claim, Claims, Judgement, SourceSupport } from './claim';
import {
  evidenceFor,
  excerptOf,
  noProjectFacts,
  type ProjectFacts,
  type Evidence,
  type Excerpt,
  type Finding,
} from './evidence';
import { pinpoint } from './pinpoint';
import { checkCalls } from './rules/calls';
import { checkConditions } from './rules/conditions';
import { containsMention, namesOf, presenceOf } from './rules/names';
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
const MAX_REASONS = 3;

export const wordsOfAlsoKnown = (alsoKnown: string) =>
  new SourceWords({ path: '', startLine: 1, endLine: 1, text: alsoKnown });

/**
 * Judges claims by the sources' text alone, so it knows no enclosing definitions, no members and no calls outside them.
 */
export function judgeByText({ claims, sources, alsoKnown }: Claims): Judgement[] {
  const excerpts = sources.map((source) => excerptOf(source));
  const alsoKnownWords = wordsOfAlsoKnown(alsoKnown);
  return claims.map((claim) => judge(claim, readSentence(claim, []), excerpts, alsoKnownWords, noProjectFacts()));
}

export function judge(
  claim: Claim,
  sentence: Sentence,
  excerpts: Excerpt[],
  alsoKnownWords: SourceWords,
  facts: ProjectFacts,
): Judgement {
  const cited = claim.cites.flatMap(({ source }) => excerpts[source] ?? []);
  const sources = [...cited, ...claim.others.flatMap((source) => excerpts[source] ?? [])];
  const evidence = evidenceFor(sentence, cited, facts);
  const rulesApply = cited.some(({ isCode }) => isCode) && sentence.template.length <= LONGEST_SENTENCE;
  const conditions = rulesApply ? checkConditions(evidence) : [];
  const findings = rulesApply ? [...RULES.flatMap((rule) => rule(evidence)), ...conditions] : [];
  const [proofs = [], contradictions = []] = (['confirmed', 'contradicted'] as const).map((outcome) =>
    findings.flatMap((finding) => (finding.outcome === outcome ? finding : [])),
  );

  const known = [alsoKnownWords, ...excerpts.map(({ words }) => words)];
  const explained = new Set(proofs.flatMap(({ explains = [] }) => explains));
  const presences = sentence.mentions.flatMap((mention) => {
    if (!mention.term) return [];
    const presence = presenceOf(mention, sources, known, evidence);
    const isExcused =
      explained.has(mention) || (cited.length === 0 && isKnownElsewhere(mention, alsoKnownWords, facts));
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

  const [contradictingLine] = contradictions[0]?.lines ?? [];
  const supportingLines = claim.cites.flatMap(({ source, startLine, endLine }): SourceSupport | [] => {
    const excerpt = excerpts[source];
    if (!excerpt) return [];
    const hasProof = proofs.some(({ lines }) => lines.some((line) => excerpt.lines.includes(line)));
    const hasNames = hasProof || found.some((mention) => containsMention(mention, excerpt));
    const named = { startLine, endLine, strength: 0 };
    if (contradictingLine && excerpt.lines.includes(contradictingLine))
      return {
        hasNames,
        startLine: contradictingLine.number,
        endLine: contradictingLine.number,
        strength: Number.MAX_SAFE_INTEGER,
      };
    const lacksNames = lacking.length > 0 || (found.length > 0 && !hasNames);
    return {
      hasNames,
      ...(lacksNames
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
    supportingLines,
  };
  const joined = (reasons: string[]) => [...new Set(reasons)].slice(0, MAX_REASONS).join(' ');
  if (contradictions.length > 0) {
    const instead = contradictingLine && {
      path: contradictingLine.path,
      startLine: contradictingLine.number,
      endLine: contradictingLine.number,
      text: contradictingLine.text,
    };
    return { ...judgement, outcome: 'contradicted', reason: contradictions[0]?.reason, instead };
  }
  if (lacking.length > 0) return { ...judgement, reason: joined(lacking.map(({ lack }) => lack)) };
  if (findings.some(({ outcome }) => outcome === 'open')) return { ...judgement, outcome: 'open' };
  // The call may be right and its condition wrong, so a claim with a condition that no rule could parse is not
  // confirmed.
  const areConditionsChecked =
    conditions.length > 0 || !/\b(?:when|whenever|if|unless|until)\b/.test(sentence.template);
  return proofs.length > 0 && areConditionsChecked
    ? { ...judgement, outcome: 'confirmed', reason: joined(proofs.map(({ reason }) => reason)) }
    : judgement;
}

/**
 * Whether a mention is known from outside the sources. A sentence that cites nothing fails only for names that it makes
 * up.
 */
function isKnownElsewhere(mention: Mention, alsoKnownWords: SourceWords, { occurringNames }: ProjectFacts): boolean {
  if (mention.kind === 'string' || alsoKnownWords.find(mention.text).length > 0) return true;
  const names = namesOf(mention).flat();
  return names.length > 0 && names.every((name) => occurringNames.has(name) || alsoKnownWords.find(name).length > 0);
}
