// The sentence says "keeps", and the very line that it is about deletes.
import { termsOf } from '../../text/words';
import { contradicted, OPEN, type Evidence, type Finding } from '../evidence';
import { guardsOf } from '../guards';
import { likeliestLines, termsOn } from '../likeness';
import { codeOf, isCode, statementOf, type Line } from '../lines';
import { CONDITION_WORD, mentionsIn, nameOf, NEGATION, shown, SLOT } from '../sentence';
import { callSitesOf } from './calls';

/** Each side is its words, in prose and in code, and then its operator. */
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

const FAIR_MATCH = 1.4;
const DENIES = /\b(?:not|never|neither)\b|n't\b|\bwithout \w+ing\b/;
const CONDITIONAL_CLAUSE = /\b(?:when|if|unless|that|which|so)\b(?! never)[^,]*/g;
const DENIED_USE = new RegExp(
  String.raw`\b(?:never|does not|doesn't|without) (?:pass|us|apply|appli|call|invok|forward|hand)\w* (?:it (?:to \w+ )?(?:as|to|through) )?(${SLOT})$`,
);

const does = (line: Line, { terms, operator }: Side) =>
  terms.some((term) => termsOn(line).all.has(term)) ||
  (!!operator && new RegExp(`\\s\\${operator}=?\\s|\\${operator}{2}`).test(line.bare));

export function checkOpposites(evidence: Evidence): Finding[] {
  const { sentence, focus } = evidence;
  const words = sentence.outline.split(/[^a-z]+/);
  const wordOf = ({ terms }: Side) => words.find((word) => terms.includes(termsOf(word)[0] ?? ''));
  const mainClause = sentence.outline.replace(CONDITIONAL_CLAUSE, '');
  if (NEGATION.test(sentence.outline)) return DENIES.test(mainClause) ? [checkDenial(evidence)] : [];
  return OPPOSITES.flatMap(([said, opposite]): Finding | [] => {
    const word = wordOf(said);
    if (!word || wordOf(opposite)) return [];
    const lines = likeliestLines(sentence.outline, focus, evidence, FAIR_MATCH);
    const around = lines.flatMap((line) => [
      ...statementOf(line),
      ...[line.previous, line.next].flatMap((each) => each ?? []),
    ]);
    const against = around.filter((line) => isCode(line) && does(line, opposite));
    if (against.length === 0 || around.some((line) => does(line, said))) return [];
    // To keep a thing in one case is to remove it in the other.
    if (CONDITION_WORD.test(sentence.outline) || sentence.mentions.length === evidence.subjects.length) return OPEN;
    return contradicted(`The sentence says "${word}", and the code does the opposite.`, against);
  });
}

/** "Does not apply `f`", where the function always does. Any other denial is beyond the rules. */
function checkDenial(evidence: Evidence): Finding {
  const { sentence, focus, subjects } = evidence;
  const [denied] = mentionsIn(DENIED_USE.exec(sentence.outline)?.[1], sentence);
  const hasOtherCondition = CONDITION_WORD.test(sentence.outline.replace(/\bwithout \w+ing\b/, ''));
  if (!denied || !nameOf(denied) || subjects.length === 0 || hasOtherCondition) return OPEN;
  const pair = /\w+=\w+/.exec(denied.text)?.[0];
  const sites = callSitesOf(nameOf(denied), focus, evidence).filter((line) =>
    pair ? codeOf(statementOf(line)).includes(pair) : denied.sort === 'name' && guardsOf(line).length === 0,
  );
  return sites.length > 0 ? contradicted(`${shown(denied)} is called here.`, sites) : OPEN;
}
