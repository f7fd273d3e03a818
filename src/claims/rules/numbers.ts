// Checks a number that the sentence does not assign to a name: "keeps 25 samples", "answers with a 503".
import { splitIdentifier, termOf } from '../../text/words';
import { contradicted, functionAround, OPEN, type Evidence, type Finding } from '../evidence';
import { contentTermsOf, likeliestLines } from '../line-matching';
import { linesWith, type Line } from '../lines';
import { bindingsOf, numbersIn, statusesIn, valueOf } from '../literals';
import { nameOf, type Mention } from '../sentence';
import { valuesAgree, confirmAt, factorsOf, bestMatchingLines, linesAndConstantsOf } from './value-places';

const BOUND = /\b(?:from|to|between|and|above|below|over|under|least|most|than|exceeds?|beyond|through) $/;

/** Matches a sentence that computes examples from a formula in the code, as in "the third retry waits 4 s". */
const COMPUTED_EXAMPLES =
  /\b(?:second|third|fourth|fifth|sixth|tenth) [a-z]|\band so on\b|⟦\d+⟧(?: \w+)?, ⟦\d+⟧(?: \w+)?(?:,| and) ⟦\d+⟧/;
const FORMULA = /\bpow\w*\(|[\w)] ?(?:\*\*|<<|\*=|\+=) ?[\w($]|[\w)] \* [A-Za-z($]|[A-Za-z)] \* \d/;

const isStatus = (amount: number) => Number.isInteger(amount) && amount >= 200 && amount < 600;

/** The settings that the sentence names, even in plain words: "the default pool size" is `DEFAULT_POOL_SIZE`. */
function settingsIn({ sentence, subjects, focus }: Evidence): string[] {
  const sentenceTerms = contentTermsOf(sentence.template);
  const spelled = [...new Set(focus.flatMap(({ bare }) => bare.match(/\w+/g) ?? []))].filter((name) => {
    const words = splitIdentifier(name);
    return words.length > 1 && words.every((word) => sentenceTerms.has(termOf(word)));
  });
  return [
    ...sentence.mentions.filter((each) => each.kind === 'name' && !subjects.includes(each)).map(nameOf),
    ...spelled,
  ];
}

export function checkNumber(mention: Mention, evidence: Evidence): Finding {
  const { template, mentions } = evidence.sentence;
  const claimed = Math.abs(Number(valueOf(mention.text)));
  const factors = factorsOf(mention, evidence.sentence);
  const hasUnit = factors.length > 0;
  const limitsOn = ({ bare }: Line) =>
    [...bare.matchAll(/[<>]=? ?(\d+)|(\d+) ?[<>]/g)].map(([, a, b]) => Number(a ?? b));
  const amountsOn = (line: Line, part: 'text' | 'code') => [...numbersIn(line[part]), ...statusesIn(line)];
  const has = (part: 'text' | 'code') => (line: Line) =>
    amountsOn(line, part).some((amount) => valuesAgree(claimed, amount, factors)) ||
    limitsOn(line).some((limit) => Math.abs(limit - claimed) === 1);
  const searchedLines = linesAndConstantsOf(evidence);
  const places = searchedLines.filter(has('code'));

  // The number may occur somewhere in the lines even though the setting that the sentence names has another value.
  const isOnlyNumber = mentions.filter(({ kind }) => kind === 'number').length === 1;
  for (const setting of isOnlyNumber ? settingsIn(evidence) : []) {
    const bindings = bindingsOf(setting, searchedLines, evidence.constants).filter(
      ({ value }) => typeof value === 'number',
    );
    const around = [...linesWith(setting, searchedLines), ...bindings.map(({ line }) => line)];
    const isNear = places.some((place) => around.some(({ number }) => Math.abs(number - place.number) <= 3));
    if (bindings.length > 0 && !isNear && /\bdefault|\bnot (?:given|set)/.test(template))
      return contradicted(
        `\`${setting}\` is not ${mention.text} here.`,
        bindings.map(({ line }) => line),
      );
  }
  const owners = places.map((line) =>
    evidence.focus.includes(line) ? undefined : functionAround(line, evidence)?.name,
  );
  const isUnrelatedFunction = (owner?: string) => owner && linesWith(owner, evidence.focus).length === 0;
  if (claimed > 9 && places.length > 0 && owners.every(isUnrelatedFunction))
    return contradicted(`It is \`${owners[0] ?? ''}\` that has ${mention.text}.`, places);
  if (places.length > 0) return confirmAt(mention, places, evidence);
  if (searchedLines.some(has('text'))) return OPEN;
  if (
    COMPUTED_EXAMPLES.test(template) &&
    (hasUnit || !isStatus(claimed)) &&
    evidence.focus.some(({ bare }) => FORMULA.test(bare))
  )
    return OPEN;

  const couldConflict = (amount: number) => (isStatus(claimed) && !hasUnit ? amount > 9 : amount > 1);
  const isBound =
    BOUND.test(template.slice(0, mention.at)) ||
    /^⟦\d+⟧ (?:or (?:more|less|above|higher)|to ⟦|and (?:above|up))/.test(template.slice(mention.at));
  // Where the code compares with a limit, any number may be an instance of one side of it.
  const hasLimit = evidence.focus.some((line) => limitsOn(line).some(isStatus));
  // Without a limit in the code, "300 to 399" may spell out what a call such as `is_redirection()` tests.
  const mayBeInstance =
    isStatus(claimed) &&
    (isBound
      ? !hasLimit && !hasUnit && [0, 99].includes(claimed % 100) && /⟦\d+⟧ ?(?:to|and|through|[-–]) ?⟦/.test(template)
      : hasLimit);
  // Small numbers often count things that the code only lists.
  const mayBeCount =
    claimed <= 2 ||
    (claimed < 10 &&
      /^⟦\d+⟧ (?:\w+ )?(?:arguments|parameters|steps|cases|fields|methods|values|ways|kinds|types)/.test(
        template.slice(mention.at),
      ));
  const conflicting = [...evidence.focus, ...[...evidence.constants.values()].flat()].filter((line) =>
    amountsOn(line, 'code').some(couldConflict),
  );
  const bestMatching = likeliestLines(template, searchedLines, evidence, 1.5).filter(
    (line) => numbersIn(line.bare.replace(/\[\d\]/g, '')).length > 0,
  );
  const documented =
    isStatus(claimed) && !hasUnit ? evidence.focus.filter(({ text }) => numbersIn(text).some(isStatus)) : [];
  const contradicting = mayBeCount
    ? []
    : ([bestMatching, conflicting, documented].find(({ length }) => length > 0) ?? []);
  return contradicting.length === 0 || mayBeInstance
    ? OPEN
    : contradicted(`The cited lines have no ${mention.text}.`, bestMatchingLines(contradicting, evidence));
}
