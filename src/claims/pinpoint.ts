import type { LineRange } from '../text/passage';
import type { Showing } from './claim';
import { isHeading, linesIn, type Evidence, type Excerpt } from './evidence';
import { cuesOf, linesOfMention, scoreOf, type Cue } from './likeness';
import { indentOf, isCode, linesSpelling, linesWith, statementOf, type Line } from './lines';
import { mentionsIn, type Mention } from './sentence';

type Pinpointed = Omit<Showing, 'hasNames'>;

/** As many as can be taken in at a glance. */
export const MOST_LINES = 8;
/** What a further line must add to be worth showing. */
const LINE_COST = 0.06;
/** A line by which a rule confirmed the claim counts for two words. */
const DECISIVE = 2;
/** Where only plain words point at a place, it is less sure, and this many lines on either side go with it. */
const MARGIN = 2;

/** The few lines of a source that show a claim. `named` are those that its marker names, and the answer if none stand out. */
export function pinpoint(excerpt: Excerpt, named: LineRange, decisive: Line[][], evidence: Evidence): Pinpointed {
  const within = linesIn(excerpt.lines, named);
  const focused = within.filter((line) => evidence.focus.includes(line));
  const lines = focused.length > 0 ? focused : within;
  const proofs = decisive.map((each): Cue => new Map(each.map((line) => [line, DECISIVE])));
  const { mentions, outline } = evidence.sentence;
  // The function that the sentence is about says where to look. Its first line is no part of what it does.
  const isShownInBody = (each: Mention) => linesOfMention(each, lines).some((line) => !isHeading(line, evidence));
  const places = mentions.filter((each) => evidence.subjects.includes(each) && !isShownInBody(each));
  const hasMore = proofs.length > 0 || mentions.some((each) => !places.includes(each) && isShownInBody(each));
  const told = outline
    .replace(/⟦\d+⟧/g, (slot) =>
      hasMore && mentionsIn(slot, evidence.sentence).some((each) => places.includes(each)) ? '' : slot,
    )
    .replace(/\b(?:is|are)(?: not)? set(?=$|[,;])/g, '');
  const cues = [...cuesOf(told, lines, evidence), ...proofs];
  if (mentions.length === 0 && (cues.length < 2 || lines.length <= MOST_LINES)) return { ...named, strength: 0 };
  const [quotation, again] =
    mentions.length === 1 && mentions[0]?.sort === 'string' ? excerpt.words.find(mentions[0].text, 'quotation') : [];
  if (quotation && !again && quotation.endLine > quotation.startLine) return { ...quotation, strength: DECISIVE };

  let best = { lines: [] as Line[], score: 0 };
  const telling = lines.filter((line) => cues.some((cue) => cue.has(line)));
  telling.forEach((first, from) => {
    const near = telling.slice(from, from + MOST_LINES).filter(({ number }) => number - first.number < MOST_LINES);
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
  return { ...rounded(best.lines, named, isSure ? 0 : MARGIN), strength: best.score };
}

/** With the rest of its statements, and what its last condition leads to, as far as there is room. */
function rounded(window: Line[], bounds: LineRange, margin: number): LineRange {
  const numbers = window.map(({ number }) => number);
  let [startLine, endLine] = [Math.min(...numbers), Math.max(...numbers)];
  const take = ({ number }: Pick<Line, 'number'>) => {
    const [from, to] = [Math.min(startLine, number), Math.max(endLine, number)];
    if (to - from < MOST_LINES && from >= bounds.startLine && to <= bounds.endLine) [startLine, endLine] = [from, to];
  };
  const statements = window.filter(isCode).map(statementOf);
  statements.flat().forEach(take);
  // The test of a result, right below the call, is what gives the call its effect.
  const last = statements.at(-1) ?? [];
  const assigned = /(\w+)\s*:?=(?!=)/.exec(last[0]?.bare ?? '')?.[1];
  const below = last.at(-1)?.next;
  if (assigned && below && /^\s*(?:if|unless)\b/.test(below.code) && linesWith(assigned, [below]).length > 0)
    statements.push(statementOf(below));
  for (const statement of statements.reverse()) {
    const [head] = statement;
    if (!head || !/^\W*(?:if|else|elif|elsif|unless|for|while|case|when|catch|except|rescue)\b/.test(head.code))
      continue;
    for (let line = statement.at(-1)?.next; line && line.number - head.number < MOST_LINES; line = line.next) {
      if (isCode(line) && indentOf(line) <= indentOf(head)) break;
      if (isCode(line)) take(line);
    }
  }
  for (let more = 0; more < margin; more++) [{ number: endLine + 1 }, { number: startLine - 1 }].forEach(take);
  return { startLine, endLine };
}
