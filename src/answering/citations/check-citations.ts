import type { Claim, Claims, Judgement } from '../../claims/claim';
import { judgeByText } from '../../claims/judge';
import { namesPath } from '../../claims/source-words';
import { untilAborted } from '../../llm/until-aborted';
import type { LineRange, Passage } from '../../text/passage';
import type { Checked, Citation, Span } from '../answer';
import { linesWithin } from '../gather/passages';
import type { Run } from '../run';
import { findMarkers, type Marker } from './markers';
import { sentencesOf } from './sentences';
import { findTerms } from './terms';

export { findingsOf } from './findings';

/** A marker's reference to one source, with the lines that it names. */
export interface Reference extends Span {
  /** The 1-based position among the sources. */
  source: number;
  /** None if there is no such source. */
  lines?: LineRange;
  /** Why there is no such source, if that is known. */
  reason?: string;
}

/** The part of a sentence that one group of adjacent references covers, or a whole sentence without references. */
export interface Clause extends Span {
  references: Reference[];
  claim: Claim;
}

/**
 * Checks each sentence against the sources that it cites, by their text alone. A sentence that cites nothing is checked
 * against all sources and `alsoKnown`, which is whatever else the model was told.
 */
export function checkCitations(text: string, sources: Passage[], alsoKnown = ''): Checked {
  const clauses = clausesOfAnswer(text, sources);
  return resultsOf(clauses, sources, judgeByText(requestFor(clauses, sources, alsoKnown)));
}

/**
 * Like `checkCitations`, but the engine does the work and uses all that the index knows of the code. After Stop or an
 * error, it falls back to the text-only check.
 */
export async function checkAnswer(
  text: string,
  sources: Passage[],
  alsoKnown: string,
  { files, signal }: Run,
): Promise<Checked> {
  const clauses = clausesOfAnswer(text, sources);
  const request = requestFor(clauses, sources, alsoKnown);
  return resultsOf(
    clauses,
    sources,
    await untilAborted(() => files.index.judge(request, signal), signal).catch(() => judgeByText(request)),
  );
}

export const requestFor = (clauses: Clause[], sources: Passage[], alsoKnown = ''): Claims => ({
  claims: clauses.map(({ claim }) => claim),
  sources,
  alsoKnown,
});

export function clausesOfAnswer(text: string, sources: Passage[]): Clause[] {
  const references = findMarkers(text).flatMap((marker) => referencesOf(marker, sources));
  return clausesOf(text, references, [...sources.keys()]).map((clause) => withOtherParts(clause, sources));
}

const areOfOneDefinition = (a?: Passage, b?: Passage) => !!a?.within && a.within === b?.within && a.path === b.path;

/**
 * Adds the other parts of each cited function after the cited sources. A long function is sent in parts, and citing one
 * part counts as citing the whole function.
 */
function withOtherParts(clause: Clause, sources: Passage[]): Clause {
  const { cites } = clause.claim;
  const parts = sources.flatMap((part, source) => {
    const isOtherPart =
      cites.every((cited) => cited.source !== source) &&
      cites.some((cited) => areOfOneDefinition(sources[cited.source], part));
    return isOtherPart ? { source, startLine: part.startLine, endLine: part.endLine } : [];
  });
  return { ...clause, claim: { ...clause.claim, cites: [...cites, ...parts] } };
}

function referencesOf(marker: Marker, sources: Passage[]): Reference[] {
  const { start, end } = marker;
  if ('sources' in marker) return marker.sources.map((source) => ({ start, end, source, lines: sources[source - 1] }));
  const overlap = ({ startLine, endLine }: Passage) =>
    Math.min(endLine, marker.endLine) - Math.max(startLine, marker.startLine);
  const [passage] = sources
    .filter((candidate) => namesPath(marker.path, candidate.path) && overlap(candidate) >= 0)
    .sort((a, b) => overlap(b) - overlap(a));
  return [
    { start, end, source: passage ? sources.indexOf(passage) + 1 : 0, lines: passage && linesWithin(passage, marker) },
  ];
}

function within<Item extends Span>({ start, end }: Span, items: Item[]): Item[] {
  return items.filter((item) => item.start >= start && item.start < end);
}

/** Splits a text into clauses. A sentence that cites nothing is checked against the sources in `forUncited`. */
export function clausesOf(text: string, references: Reference[], forUncited: number[]): Clause[] {
  const terms = findTerms(text, references);
  let blanked = '';
  for (const { start, end } of references) {
    if (start >= blanked.length) blanked += text.slice(blanked.length, start) + ' '.repeat(end - start);
  }
  blanked += text.slice(blanked.length);

  return sentencesOf(text, references).flatMap((sentence) => {
    const groups = groupAdjacent(within(sentence, references), text);
    const cited = [...new Set(groups.flat().flatMap(({ source, lines }) => (lines ? source - 1 : [])))];
    // Each group covers the words since the previous group. The last one also covers the rest of the sentence.
    return (groups.length > 0 ? groups : [[]]).map((group, at): Clause => {
      const start = groups[at - 1]?.at(-1)?.end ?? sentence.start;
      const end = (groups[at + 1] && group.at(-1)?.end) ?? sentence.end;
      const cites = group.flatMap(({ source, lines }) =>
        lines ? { source: source - 1, startLine: lines.startLine, endLine: lines.endLine } : [],
      );
      const claim: Claim = {
        text: blanked.slice(start, end),
        terms: within({ start, end }, terms).map((term) => ({
          ...term,
          start: term.start - start,
          end: term.end - start,
        })),
        cites,
        others: (cited.length > 0 ? cited : forUncited).filter((other) =>
          cites.every(({ source }) => source !== other),
        ),
      };
      return { start, end, references: group, claim };
    });
  });
}

/** Groups the references whose markers are adjacent, such as `[1], [2]`. */
function groupAdjacent(references: Reference[], text: string): Reference[][] {
  const groups: Reference[][] = [];
  for (const reference of references) {
    const group = groups.at(-1);
    if (group && /^[\s,;()[\]]*(?:and )?$/.test(text.slice(group.at(-1)?.end, reference.start))) group.push(reference);
    else groups.push([reference]);
  }
  return groups;
}

export function resultsOf(clauses: Clause[], sources: Passage[], judgements: Judgement[]): Checked {
  const checked: Checked = { citations: [], unmatched: [] };
  clauses.forEach(({ start: offset, references, claim }, at) => {
    const judgement = judgements[at] ?? { missing: [], hasNames: false, supportingLines: [] };
    const supportingLines = claim.cites.map((cited, place) => ({
      ...cited,
      hasNames: false,
      strength: 0,
      ...judgement.supportingLines[place],
    }));
    const valid = references.filter(({ lines }) => lines);
    for (const reference of references) {
      const { start, end, source, reason } = reference;
      const own = supportingLines[valid.indexOf(reference)];
      if (!own) {
        checked.citations.push({ source, check: 'invalid', start, end, ...(reason && { reason }) });
        continue;
      }
      const parts = supportingLines.filter(
        (each) => each === own || areOfOneDefinition(sources[each.source], sources[own.source]),
      );
      const [best] = parts
        .filter((each) => supportingLines.indexOf(each) >= valid.length)
        .sort((a, b) => b.strength - a.strength);
      const isBetter = best && best.strength > own.strength;
      checked.citations.push({
        source,
        ...citationResultOf(
          judgement,
          parts.some(({ hasNames }) => hasNames),
        ),
        path: sources[own.source]?.path,
        startLine: own.startLine,
        endLine: own.endLine,
        ...(isBetter && { shownIn: { source: best.source + 1, startLine: best.startLine, endLine: best.endLine } }),
        start,
        end,
      });
    }
    for (const { start, end, text: name } of judgement.missing)
      checked.unmatched.push({ start: offset + start, end: offset + end, name, isUncited: references.length === 0 });
  });
  return checked;
}

function citationResultOf(
  judgement: Judgement,
  hasNames = false,
): Pick<Citation, 'check' | 'verdict' | 'reason' | 'instead'> {
  const { outcome, reason, instead, missing } = judgement;
  if (outcome === 'contradicted') return { check: 'unmatched', verdict: outcome, reason, ...(instead && { instead }) };
  if (missing.length > 0) return { check: 'unmatched', reason };
  if (!hasNames && judgement.hasNames)
    return { check: 'unmatched', reason: "This source has none of the sentence's names." };
  if (!hasNames || outcome === 'open') return { check: 'unchecked' };
  return outcome ? { check: 'matched', verdict: outcome, reason } : { check: 'matched' };
}
