// "Does A when `flag` is set": the line that does A must stand under that test, and not under its opposite.
import { confirmed, contradicted, isDefinitionLine, OPEN, type Evidence, type Finding } from '../evidence';
import { guardsOf, needsTruthOf } from '../guards';
import { likeliestLines } from '../line-matching';
import type { Line } from '../lines';
import { valueOf } from '../literals';
import { mentionsIn, nameOf, NEGATION, shown, SLOT } from '../sentence';

const STATE = String.raw`(?:(set|given|enabled|on|present|configured|provided|defined|passed|available)|(unset|disabled|off|absent|missing|empty|omitted)|(${SLOT}))`;
const CONDITION = new RegExp(
  String.raw`\b(?:(?:when|whenever|if|while|(unless)) (?:the |an? |(no) )?(${SLOT})(?: (?:flag|option|setting|argument|parameter))? (?:is|are|was|returns)( not|n't)? ${STATE}` +
    String.raw`|(?:(?:when|if) there (?:is|are) no|without(?: an?| any)?) (${SLOT}))(?= ?(?:$|[,;)]))`,
  'g',
);
/** Matches verbs that say what is left undone. Such a sentence is about a line that does not run. */
const OMITS =
  /\b(?:skip|ignor|keep|kept|leav|left|unchanged|untouched|bypass|omit|avoid|prevent|suppress|allow|otherwise|even|still|stay|remain)/;
const RAISING = /\b(?:raise|throw|panic)s?\b/;
/** The score of a line that has a name of the sentence, or two of its rarer words. */
const MIN_MATCH_SCORE = 1.4;

export function checkConditions(evidence: Evidence): Finding[] {
  const { sentence, focus } = evidence;
  const conditions = [...sentence.template.matchAll(CONDITION)];
  return conditions.map((match): Finding => {
    const [whole, unless, no, slot, not, , isOff, valueSlot, lacking] = match;
    const [[flag], [value]] = [mentionsIn(slot ?? lacking, sentence), mentionsIn(valueSlot, sentence)];
    if (!flag || !nameOf(flag) || (value && value.kind !== 'constant')) return OPEN;
    const negations = [unless, no, not, isOff, lacking, value && valueOf(value.text) !== 'true'].filter(Boolean);
    const needsTruth = negations.length % 2 === 0;
    const before =
      sentence.template
        .slice(0, match.index)
        .split(/;|, (?:and|but|or) /)
        .at(-1) ?? '';
    const [after = ''] = sentence.template.slice(match.index + whole.length).split(/;|, (?:and|but|or) | otherwise/);
    const action = /\w|⟦/.test(before.replace(/\b(?:only|and|but)\b/g, '')) ? before : after;
    if (NEGATION.test(action) || OMITS.test(action)) return OPEN;

    const body = focus.filter((line) => !isDefinitionLine(line, evidence));
    const testOf = (line: Line) => {
      const tests = guardsOf(line).map((guard) => ({ guard, needs: needsTruthOf(nameOf(flag), guard) }));
      return { line, ...tests.find(({ needs }) => needs !== undefined) };
    };
    const raising = RAISING.test(action) ? body.filter(({ bare }) => RAISING.test(bare)).map(testOf) : [];
    const raisingForIt = raising.filter(({ line, guard }) => guard && guard.line === guardsOf(line)[0]?.line);
    const tested =
      raisingForIt.length > 0 ? raisingForIt : likeliestLines(action, body, evidence, MIN_MATCH_SCORE).map(testOf);
    const agreeing = tested.filter(({ needs }) => needs === needsTruth);
    const state = (isTrue: boolean) => `${shown(flag)} is ${isTrue ? 'set' : 'not set'}`;
    if (agreeing.length > 0)
      return confirmed(
        `This runs when ${state(needsTruth)}.`,
        agreeing.map(({ line }) => line),
      );
    const opposed = tested.flatMap(({ guard }) => guard?.line ?? []);
    return opposed.length > 0 && opposed.length * 2 >= tested.length
      ? contradicted(`This runs when ${state(!needsTruth)}.`, opposed)
      : OPEN;
  });
}
