// Finds a sentence that says the opposite of its code, such as "keeps" about a line that deletes.
import { termsOf } from '../../text/words';
import { contradicted, OPEN, type Evidence, type Finding } from '../evidence';
import { guardsOf } from '../guards';
import { likeliestLines, termsOn } from '../line-matching';
import { codeOf, isCode, statementOf, type Line } from '../lines';
import { CONDITION_WORD, mentionsIn, nameOf, NEGATION, shown, SLOT } from '../sentence';
import { callSitesOf } from './calls';

/**
 * Each row is a pair of opposites. A side lists its words, in prose and in code, and then its operator if it has one.
 */
const OPPOSITES = `keep kept preserve retain / remove delete del strip drop discard unset
  add plus increment increase + / subtract minus decrement decrease -
  lower lowercase downcase / upper uppercase upcase
  append / prepend unshift
  prefix / suffix
  ascending / descending
  encode / decode
  encrypt / decrypt
  serialize serialise marshal / deserialize deserialise unmarshal
  escape / unescape
  enable / disable
  acquire / release
  minimum smallest / maximum largest
  floor / ceil`
  .split('\n')
  .map((row) => row.split('/').map((side) => ({ terms: termsOf(side), operator: / ([+-]) *$/.exec(side)?.[1] })))
  .flatMap(([one, other]) => (one && other ? [[one, other] as const, [other, one] as const] : []));
type Side = (typeof OPPOSITES)[number][0];

const MIN_MATCH_SCORE = 1.4;
const DENIES = /\b(?:not|never|neither)\b|n't\b|\bwithout \w+ing\b/;
const CONDITIONAL_CLAUSE = /\b(?:when|if|unless|that|which|so)\b(?! never)[^,]*/g;
const DENIED_USE = new RegExp(
  String.raw`\b(?:never|does not|doesn't|without) (?:pass|us|apply|appli|call|invok|forward|hand)\w* (?:it (?:to \w+ )?(?:as|to|through) )?(${SLOT})$`,
);

const hasWordOrOperator = (line: Line, { terms, operator }: Side) =>
  terms.some((term) => termsOn(line).all.has(term)) ||
  (!!operator && new RegExp(`\\s\\${operator}=?\\s|\\${operator}{2}`).test(line.bare));

export function checkOpposites(evidence: Evidence): Finding[] {
  const { sentence, focus } = evidence;
  const words = sentence.template.split(/[^a-z]+/);
  const wordOf = ({ terms }: Side) => words.find((word) => terms.includes(termsOf(word)[0] ?? ''));
  const mainClause = sentence.template.replace(CONDITIONAL_CLAUSE, '');
  if (NEGATION.test(sentence.template)) return DENIES.test(mainClause) ? [checkDenial(evidence)] : [];
  return OPPOSITES.flatMap(([said, opposite]): Finding | [] => {
    const word = wordOf(said);
    if (!word || wordOf(opposite)) return [];
    const lines = likeliestLines(sentence.template, focus, evidence, MIN_MATCH_SCORE);
    const around = lines.flatMap((line) => [
      ...statementOf(line),
      ...[line.previous, line.next].flatMap((each) => each ?? []),
    ]);
    const contradicting = around.filter((line) => isCode(line) && hasWordOrOperator(line, opposite));
    if (contradicting.length === 0 || around.some((line) => hasWordOrOperator(line, said))) return [];
    // With a condition both may be true: code that keeps a thing in one case removes it in the other.
    if (CONDITION_WORD.test(sentence.template) || sentence.mentions.length === evidence.subjects.length) return OPEN;
    return contradicted(`The sentence says "${word}", and the code does the opposite.`, contradicting);
  });
}

/** "Does not apply `f`", where the function always does. Any other denial is beyond the rules. */
function checkDenial(evidence: Evidence): Finding {
  const { sentence, focus, subjects } = evidence;
  const [denied] = mentionsIn(DENIED_USE.exec(sentence.template)?.[1], sentence);
  const hasOtherCondition = CONDITION_WORD.test(sentence.template.replace(/\bwithout \w+ing\b/, ''));
  if (!denied || !nameOf(denied) || subjects.length === 0 || hasOtherCondition) return OPEN;
  const pair = /\w+=\w+/.exec(denied.text)?.[0];
  const sites = callSitesOf(nameOf(denied), focus, evidence).filter((line) =>
    pair ? codeOf(statementOf(line)).includes(pair) : denied.kind === 'name' && guardsOf(line).length === 0,
  );
  return sites.length > 0 ? contradicted(`${shown(denied)} is called here.`, sites) : OPEN;
}
