// A number that the sentence gives to no name in so many words: "keeps 25 samples", "answers with a 503".
import { splitIdentifier, termOf } from '../../text/words';
import { contradicted, functionAround, OPEN, type Evidence, type Finding } from '../evidence';
import { contentTermsOf, likeliestLines } from '../likeness';
import { linesWith, type Line } from '../lines';
import { bindingsOf, numbersIn, statusesIn, valueOf } from '../literals';
import { nameOf, type Mention } from '../sentence';
import { agree, confirmAt, factorsOf, nearest, reachOf } from './value-places';

const BOUND = /\b(?:from|to|between|and|above|below|over|under|least|most|than|exceeds?|beyond|through) $/;

/** The sentence works out cases, as in "the third retry waits 4 s", of a formula that the code has. */
const WORKED_OUT =
  /\b(?:second|third|fourth|fifth|sixth|tenth) [a-z]|\band so on\b|⟦\d+⟧(?: \w+)?, ⟦\d+⟧(?: \w+)?(?:,| and) ⟦\d+⟧/;
const FORMULA = /\bpow\w*\(|[\w)] ?(?:\*\*|<<|\*=|\+=) ?[\w($]|[\w)] \* [A-Za-z($]|[A-Za-z)] \* \d/;

const isStatus = (amount: number) => Number.isInteger(amount) && amount >= 200 && amount < 600;

/** The settings that the sentence names, be it in plain words: "the default pool size" is `DEFAULT_POOL_SIZE`. */
function settingsIn({ sentence, subjects, focus }: Evidence): string[] {
  const said = contentTermsOf(sentence.outline);
  const spelled = [...new Set(focus.flatMap(({ bare }) => bare.match(/\w+/g) ?? []))].filter((name) => {
    const words = splitIdentifier(name);
    return words.length > 1 && words.every((word) => said.has(termOf(word)));
  });
  return [
    ...sentence.mentions.filter((each) => each.sort === 'name' && !subjects.includes(each)).map(nameOf),
    ...spelled,
  ];
}

export function checkNumber(mention: Mention, evidence: Evidence): Finding {
  const { outline, mentions } = evidence.sentence;
  const said = Math.abs(Number(valueOf(mention.text)));
  const factors = factorsOf(mention, evidence.sentence);
  const hasUnit = factors.length > 0;
  const limitsOn = ({ bare }: Line) =>
    [...bare.matchAll(/[<>]=? ?(\d+)|(\d+) ?[<>]/g)].map(([, a, b]) => Number(a ?? b));
  const amountsOn = (line: Line, part: 'text' | 'code') => [...numbersIn(line[part]), ...statusesIn(line)];
  const has = (part: 'text' | 'code') => (line: Line) =>
    amountsOn(line, part).some((amount) => agree(said, amount, factors)) ||
    limitsOn(line).some((limit) => Math.abs(limit - said) === 1);
  const reach = reachOf(evidence);
  const places = reach.filter(has('code'));

  // It may stand somewhere in the lines, while the one setting that the sentence names has another.
  const isOnlyNumber = mentions.filter(({ sort }) => sort === 'number').length === 1;
  for (const holder of isOnlyNumber ? settingsIn(evidence) : []) {
    const bindings = bindingsOf(holder, reach, evidence.constants).filter(({ value }) => typeof value === 'number');
    const around = [...linesWith(holder, reach), ...bindings.map(({ line }) => line)];
    const isNear = places.some((place) => around.some(({ number }) => Math.abs(number - place.number) <= 3));
    if (bindings.length > 0 && !isNear && /\bdefault|\bnot (?:given|set)/.test(outline))
      return contradicted(
        `\`${holder}\` is not ${mention.text} here.`,
        bindings.map(({ line }) => line),
      );
  }
  const owners = places.map((line) =>
    evidence.focus.includes(line) ? undefined : functionAround(line, evidence)?.name,
  );
  const isAnothers = (owner?: string) => owner && linesWith(owner, evidence.focus).length === 0;
  if (said > 9 && places.length > 0 && owners.every(isAnothers))
    return contradicted(`It is \`${owners[0] ?? ''}\` that has ${mention.text}.`, places);
  if (places.length > 0) return confirmAt(mention, places, evidence);
  if (reach.some(has('text'))) return OPEN;
  if (WORKED_OUT.test(outline) && (hasUnit || !isStatus(said)) && evidence.focus.some(({ bare }) => FORMULA.test(bare)))
    return OPEN;

  const isRival = (amount: number) => (isStatus(said) && !hasUnit ? amount > 9 : amount > 1);
  const isBound =
    BOUND.test(outline.slice(0, mention.at)) ||
    /^⟦\d+⟧ (?:or (?:more|less|above|higher)|to ⟦|and (?:above|up))/.test(outline.slice(mention.at));
  // Where the code compares with a limit, any number may be an instance of one side of it.
  const hasLimit = evidence.focus.some((line) => limitsOn(line).some(isStatus));
  // Without one, "300 to 399" may spell out what a call such as `is_redirection()` tests.
  const mayBeInstance =
    isStatus(said) &&
    (isBound
      ? !hasLimit && !hasUnit && [0, 99].includes(said % 100) && /⟦\d+⟧ ?(?:to|and|through|[-–]) ?⟦/.test(outline)
      : hasLimit);
  // Small numbers often count things that the code only lists.
  const mayBeCount =
    said <= 2 ||
    (said < 10 &&
      /^⟦\d+⟧ (?:\w+ )?(?:arguments|parameters|steps|cases|fields|methods|values|ways|kinds|types)/.test(
        outline.slice(mention.at),
      ));
  const rivals = [...evidence.focus, ...[...evidence.constants.values()].flat()].filter((line) =>
    amountsOn(line, 'code').some(isRival),
  );
  const onPoint = likeliestLines(outline, reach, evidence, 1.5).filter(
    (line) => numbersIn(line.bare.replace(/\[\d\]/g, '')).length > 0,
  );
  const documented =
    isStatus(said) && !hasUnit ? evidence.focus.filter(({ text }) => numbersIn(text).some(isStatus)) : [];
  const against = mayBeCount ? [] : ([onPoint, rivals, documented].find(({ length }) => length > 0) ?? []);
  return against.length === 0 || mayBeInstance
    ? OPEN
    : contradicted(`The cited lines have no ${mention.text}.`, nearest(against, evidence));
}
