// Which lines a piece of a sentence is about.
import { isStopWord, termOf, termsOf, wordsOf } from '../text/words';
import type { Evidence } from './evidence';
import { isCode, linesSpelling, linesWith, type Line } from './lines';
import { numbersIn, statusesIn } from './literals';
import { mentionsIn, nameOf, type Mention } from './sentence';

/** The weight of each kind of match. It is then lowered the more lines have the match. */
const WEIGHTS = {
  quotation: 5,
  mention: 3,
  example: 1.5,
  word: 1,
  subject: 0.3,
  inComment: 0.6,
  inDocumentation: 0.25,
};
const COMMENT_REACH = 4;

/** Each row has words of prose and, after the colon, the words that code uses for them. */
const CODE_SYNONYMS = new Map(
  `raise throw throws panic error fail reject : raise throw panic error err reject
  remove delete drop strip discard clear : del delete remove pop unset
  catch swallow : catch except rescue recover
  when if unless whether : if unless case
  otherwise : else default
  each every loop iterate : for each range while
  add append collect gather : add append push
  give answer yield : return yield
  missing nothing empty absent : nil null none undefined empty
  create build make : new make`
    .split('\n')
    .flatMap((row) => {
      const [said = [], written = []] = row.split(':').map((words) => termsOf(words));
      return said.map((term) => [term, written] as const);
    }),
);

/** One thing that the sentence says, and how strongly each line shows it. */
export type Cue = Map<Line, number>;

const termSets = new WeakMap<Line, { code: Set<string>; all: Set<string> }>();

export function termsOn(line: Line) {
  let terms = termSets.get(line);
  if (!terms) termSets.set(line, (terms = { code: new Set(termsOf(line.code)), all: new Set(termsOf(line.text)) }));
  return terms;
}

export const contentTermsOf = (piece: string) =>
  new Set(
    wordsOf(piece.replace(/⟦\d+⟧/g, ' ')).flatMap((word) =>
      isStopWord(word) && !CODE_SYNONYMS.has(word) ? [] : termOf(word),
    ),
  );

/** The lines that have the mention, in their code or anywhere in their text. */
export function linesOfMention(mention: Mention, lines: Line[], part: 'code' | 'text' = 'code'): Line[] {
  const { kind, text } = mention;
  if (kind === 'number')
    return lines.filter((line) => [...numbersIn(line[part]), ...statusesIn(line)].includes(Number(text)));
  if (kind === 'string' || kind === 'text') {
    const wanted = text.toLowerCase().replace(/^\.(?=\w)/, '');
    return lines.filter((line) =>
      /\w/.test(text) ? line[part].toLowerCase().includes(wanted) : line.strings.includes(text),
    );
  }
  const name = nameOf(mention) || (/[\p{L}_][\p{L}\d_]*/u.exec(text)?.[0] ?? text);
  const found = linesWith(name, lines, part);
  if (found.length === 0)
    return lines.filter(({ strings }) => strings.some((each) => each.toLowerCase() === name.toLowerCase()));
  const whole = found.filter((line) => line[part].includes(text.replace(/\(.*/, '')));
  return whole.length > 0 ? whole : found;
}

/**
 * Credits a match in a comment to the code below it. A match in documentation stays on its own line and weighs less,
 * since documentation describes the whole function.
 */
function creditComment(cue: Cue, comment: Line): void {
  let below: Line | undefined = comment;
  while (below && !isCode(below) && below.number - comment.number < COMMENT_REACH) below = below.next;
  const isInlineComment = below && isCode(below) && (below === comment || /^\s+(?:#|\/\/(?!\/)|--)/.test(comment.text));
  const [line, weight] = below && isInlineComment ? [below, WEIGHTS.inComment] : [comment, WEIGHTS.inDocumentation];
  cue.set(line, Math.max(cue.get(line) ?? 0, weight));
}

function cueOf(inCode: Line[], inText: Line[], weight: number): Cue {
  const cue: Cue = new Map(inCode.map((line) => [line, 1]));
  for (const line of inText) if (!cue.has(line)) creditComment(cue, line);
  const rarity = weight / (1 + Math.log(Math.max(1, inCode.length || inText.length)) / 2);
  return new Map([...cue].map(([line, share]) => [line, share * rarity]));
}

function weightOf({ kind, text, isExample }: Mention): number {
  if (kind === 'string' && /^\w+ \w/.test(text)) return WEIGHTS.quotation;
  return isExample || kind === 'constant' ? WEIGHTS.example : WEIGHTS.mention;
}

/** The cues of a piece of the template that any of the lines shows. */
export function cuesOf(piece: string, lines: Line[], { sentence, subjects }: Evidence): Cue[] {
  const ofMentions = mentionsIn(piece, sentence).flatMap((mention) => {
    const isPlace = subjects.includes(mention) && mention === sentence.mentions[0];
    const weight = isPlace ? WEIGHTS.subject : weightOf(mention);
    const exact = linesOfMention(mention, lines);
    const inCode = exact.length > 0 ? exact : linesSpelling(mention.text, lines);
    const cue = cueOf(inCode, linesOfMention(mention, lines, 'text'), weight);
    const isLoose = mention.kind === 'expression' || (cue.size === 0 && mention.kind !== 'number');
    return [cue, ...(isLoose ? wordCues(mention.text, lines) : [])];
  });
  return [...ofMentions, ...wordCues(piece, lines)].filter((cue) => cue.size > 0);
}

function wordCues(piece: string, lines: Line[]): Cue[] {
  return [...contentTermsOf(piece)].map((term) => {
    const forms = [term, ...(CODE_SYNONYMS.get(term) ?? [])];
    const inCode = lines.filter((line) => forms.some((form) => termsOn(line).code.has(form)));
    const inText = isStopWord(term) ? [] : lines.filter((line) => termsOn(line).all.has(term));
    return cueOf(inCode, inText, WEIGHTS.word);
  });
}

export const scoreOf = (lines: Line[], cues: Cue[]) =>
  cues.reduce((sum, cue) => sum + Math.max(0, ...lines.map((line) => cue.get(line) ?? 0)), 0);

/**
 * Returns the lines of code that fit the piece about as well as the best one, or none if the best scores below
 * `minScore`.
 */
export function likeliestLines(piece: string, lines: Line[], evidence: Evidence, minScore: number): Line[] {
  const cues = cuesOf(piece, lines, evidence);
  const scored = lines.filter(isCode).map((line) => ({ line, score: scoreOf([line], cues) }));
  const best = scored.reduce((most, { score }) => Math.max(most, score), 0);
  return best < minScore ? [] : scored.filter(({ score }) => score >= best * 0.75).map(({ line }) => line);
}
