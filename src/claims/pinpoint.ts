import type { LineRange } from '../text/passage';
import type { SourceSupport } from './claim';
import { isDefinitionLine, linesIn, type Evidence, type Excerpt } from './evidence';
import { cuesOf, linesOfMention, scoreOf, type Cue } from './line-matching';
import { indentOf, isCode, linesSpelling, linesWith, statementOf, type Line } from './lines';
import { mentionsIn, type Mention } from './sentence';

type Pinpointed = Omit<SourceSupport, 'hasNames'>;

/** The most lines that a citation is narrowed to: as many as can be read at a glance. */
export const MAX_LINES = 8;
/** What a further line must add to be worth showing. */
const LINE_COST = 0.06;
/** A line by which a rule confirmed the claim counts for two words. */
const DECISIVE_LINE_WEIGHT = 2;
/** The lines added on each side when only plain words matched, because the place is then less certain. */
const MARGIN = 2;

/**
 * Narrows a citation to the few lines that support its claim. `named` are the lines that its marker names, which are
 * returned if no lines stand out.
 */
export function pinpoint(excerpt: Excerpt, named: LineRange, decisive: Line[][], evidence: Evidence): Pinpointed {
  const within = linesIn(excerpt.lines, named);
  const focused = within.filter((line) => evidence.focus.includes(line));
  const lines = focused.length > 0 ? focused : within;
  const proofs = decisive.map((each): Cue => new Map(each.map((line) => [line, DECISIVE_LINE_WEIGHT])));
  const { mentions, template } = evidence.sentence;
  // The function that the sentence is about says where to look. Its first line is no part of what it does.
  const isShownInBody = (each: Mention) =>
    linesOfMention(each, lines).some((line) => !isDefinitionLine(line, evidence));
  const places = mentions.filter((each) => evidence.subjects.includes(each) && !isShownInBody(each));
  const hasMore = proofs.length > 0 || mentions.some((each) => !places.includes(each) && isShownInBody(each));
  const textToMatch = template
    .replace(/⟦\d+⟧/g, (slot) =>
      hasMore && mentionsIn(slot, evidence.sentence).some((each) => places.includes(each)) ? '' : slot,
    )
    .replace(/\b(?:is|are)(?: not)? set(?=$|[,;])/g, '');
  const cues = [...cuesOf(textToMatch, lines, evidence), ...proofs];
  if (mentions.length === 0 && (cues.length < 2 || lines.length <= MAX_LINES)) return { ...named, strength: 0 };
  const [quotation, again] =
    mentions.length === 1 && mentions[0]?.kind === 'string' ? excerpt.words.find(mentions[0].text, 'quotation') : [];
  if (quotation && !again && quotation.endLine > quotation.startLine)
    return { ...quotation, strength: DECISIVE_LINE_WEIGHT };

  let best = { lines: [] as Line[], score: 0 };
  const matching = lines.filter((line) => cues.some((cue) => cue.has(line)));
  matching.forEach((first, from) => {
    const near = matching.slice(from, from + MAX_LINES).filter(({ number }) => number - first.number < MAX_LINES);
    near.forEach((last, to) => {
      const window = near.slice(0, to + 1);
      // Cues that meet on one line say more than the same cues apart.
      const together = Math.max(...window.map((line) => scoreOf([line], cues))) / 3;
      const score = scoreOf(window, cues) + together - LINE_COST * (last.number - first.number);
      if (score > best.score) best = { lines: window, score };
    });
  });
  if (best.lines.length === 0) return { ...named, strength: 0 };
  const isOnlySubject = mentions.length === 1 && cues.length === 1;
  const isInBest = (each: Mention) =>
    linesOfMention(each, best.lines).length + linesSpelling(each.text, best.lines).length > 0;
  const isSure =
    isOnlySubject ||
    decisive.flat().some((line) => best.lines.includes(line)) ||
    mentions.some((each) => (each !== mentions[0] || !evidence.subjects.includes(each)) && isInBest(each));
  return { ...extendToStatements(best.lines, named, isSure ? 0 : MARGIN), strength: best.score };
}

/** Extends the lines to whole statements and to the bodies of their conditions, as far as `MAX_LINES` allows. */
function extendToStatements(window: Line[], bounds: LineRange, margin: number): LineRange {
  const numbers = window.map(({ number }) => number);
  let [startLine, endLine] = [Math.min(...numbers), Math.max(...numbers)];
  const take = ({ number }: Pick<Line, 'number'>) => {
    const [from, to] = [Math.min(startLine, number), Math.max(endLine, number)];
    if (to - from < MAX_LINES && from >= bounds.startLine && to <= bounds.endLine) [startLine, endLine] = [from, to];
  };
  const statements = window.filter(isCode).map(statementOf);
  statements.flat().forEach(take);
  // An `if` that tests a call's result right below the call is included, because it gives the call its effect.
  const last = statements.at(-1) ?? [];
  const assigned = /(\w+)\s*:?=(?!=)/.exec(last[0]?.bare ?? '')?.[1];
  const below = last.at(-1)?.next;
  if (assigned && below && /^\s*(?:if|unless)\b/.test(below.code) && linesWith(assigned, [below]).length > 0)
    statements.push(statementOf(below));
  for (const statement of statements.reverse()) {
    const [head] = statement;
    if (!head || !/^\W*(?:if|else|elif|elsif|unless|for|while|case|when|catch|except|rescue)\b/.test(head.code))
      continue;
    for (let line = statement.at(-1)?.next; line && line.number - head.number < MAX_LINES; line = line.next) {
      if (isCode(line) && indentOf(line) <= indentOf(head)) break;
      if (isCode(line)) take(line);
    }
  }
  for (let more = 0; more < margin; more++) [{ number: endLine + 1 }, { number: startLine - 1 }].forEach(take);
  return { startLine, endLine };
}
