// Numbers, strings, truth values and defaults must be those of the code.
import { confirmed, contradicted, OPEN, type Evidence, type Finding } from '../evidence';
import { likeliestLines, linesOfMention } from '../line-matching';
import { codeOf, linesWith, statementOf, wholeWord, type Line } from '../lines';
import { bindingsOf, LITERAL, valueOf, type Value } from '../literals';
import { clauseBefore, CONDITION_WORD, mentionsIn, nameOf, NEGATION, shown, SLOT, type Mention } from '../sentence';
import { callSitesOf } from './calls';
import { checkNumber } from './numbers';
import { valuesAgree, confirmAt, factorsOf, bestMatchingLines, linesAndConstantsOf } from './value-places';

/** Matches the words by which a sentence assigns a value to a name, such as "defaults to". */
const ASSIGNS_VALUE = new RegExp(
  String.raw`(?:\b(?:sets?|resets?|setting|defaults|initiali[sz]es|forces) (?:the |its )?(${SLOT})(?: \w+)? to|(${SLOT})(?: \w+)?,? (?:which )?(?:defaults to|falls back (?:to|on)|is (?:re)?set to|starts (?:out )?(?:at|as)|is|equals|=)|default (?:\w+ )?(?:of |for )?(${SLOT}) is) $`,
);
const SWITCH = new RegExp(
  String.raw`\b(?:enables|disables|turns o(?:n|ff)) ${SLOT}|${SLOT} (?:(?:(?:turned|switched) o(?:n|ff)|enabled|disabled)(?=$|,| and)|is (?:on|off|enabled|disabled) by default)`,
  'g',
);
const PAIR = new RegExp(String.raw`(\w+)["']? ?[=:] ?(${LITERAL}|[A-Za-z_]\w*)(?= ?(?:$|[,)}]))`, 'g');
const STATES_ARGUMENT = /\b(?:defaults?|pass(?:es|ing)|calls?|calling|called|sets|uses|creates|becomes|builds)\b/;
const HYPOTHETICAL = /\b(?:you|can|may|callers?|users?|would)\b|^(?:with|pass|set|passing|setting|calling|using)\b/;
/**
 * Groups of alternatives, such as encodings or hash functions. Naming one where the code uses another is a
 * contradiction.
 */
const ALTERNATIVES = [
  /\b(?:utf-?(?:8|16|32)|ascii|latin-?1)\b/gi,
  /(?<![a-z])(?:md5|sha-?(?:1|224|256|384|512))(?!\d)/gi,
];

export function checkValues(evidence: Evidence): Finding[] {
  const { sentence } = evidence;
  const findings = sentence.mentions.flatMap((mention): Finding | Finding[] => {
    const clause = clauseBefore(sentence, mention.at);
    if (mention.isExample) return [];
    if (mention.kind === 'expression') return NEGATION.test(clause) ? [] : checkArguments(mention, clause, evidence);
    if (mention.kind === 'name' || mention.kind === 'path') return [];
    const finding = checkAssignedValue(mention, clause, evidence) ?? checkUnassignedValue(mention, evidence);
    const isDenied = NEGATION.test(clause.slice(-20)) && finding?.outcome === 'contradicted';
    return isDenied ? OPEN : (finding ?? []);
  });
  return [...findings, ...checkSwitches(evidence), ...checkAlternatives(evidence)];
}

const valueMeant = ({ kind, text }: Mention): Value =>
  kind === 'string' || kind === 'text' ? `"${text.toLowerCase()}` : valueOf(text);

function compare(
  name: string,
  claimed: Value,
  written: string,
  factors: number[],
  evidence: Evidence,
): Finding | undefined {
  const inFocus = bindingsOf(name, evidence.focus, evidence.constants);
  const bindings = inFocus.length > 0 ? inFocus : bindingsOf(name, linesAndConstantsOf(evidence), evidence.constants);
  const agreeing = bindings.filter(({ value }) => valuesAgree(claimed, value, factors)).map(({ line }) => line);
  if (agreeing.length > 0) return confirmed(`\`${name}\` is ${written}.`, agreeing);
  if (bindings.length === 0) return undefined;
  // `None` or an empty value often stands in for a default that is worked out later.
  const isStandIn = bindings.every(({ value }) => value === 'null' || value === '"') && !/^[A-Z\d_]+$/.test(name);
  const text = String(claimed).replace(/^"/, '');
  const isElsewhere = linesAndConstantsOf(evidence).some((line) => new RegExp(wholeWord(text), 'iu').test(line.text));
  if (isStandIn && isElsewhere) return OPEN;
  return contradicted(
    `\`${name}\` is not ${written} here.`,
    bindings.map(({ line }) => line),
  );
}

/** Checks a value that the sentence assigns to a name, as in "`limit` defaults to 20". */
function checkAssignedValue(mention: Mention, clause: string, evidence: Evidence): Finding | undefined {
  const { sentence } = evidence;
  const given = ASSIGNS_VALUE.exec(clause);
  const [holder] = mentionsIn(given?.[0], sentence);
  if (!given || !holder || !nameOf(holder) || CONDITION_WORD.test(clause) || HYPOTHETICAL.test(clause))
    return undefined;
  return compare(nameOf(holder), valueMeant(mention), shown(mention), factorsOf(mention, sentence), evidence);
}

/** `redirect=False` and `request("GET")`, where the sentence says that the code passes them. */
function checkArguments(mention: Mention, clause: string, evidence: Evidence): Finding[] {
  const { template } = evidence.sentence;
  const isStated =
    !!nameOf(mention) ||
    STATES_ARGUMENT.test(template.slice(0, mention.at)) ||
    /^⟦\d+⟧ (?:by default|is the default)/.test(template.slice(mention.at));
  if (!isStated || CONDITION_WORD.test(clause) || HYPOTHETICAL.test(template.slice(0, mention.at))) return [];
  const sites = nameOf(mention) ? callSitesOf(nameOf(mention), evidence.lines, evidence) : [];
  // A call of the function that is defined here shows how to use it.
  if (nameOf(mention) && (sites.length === 0 || evidence.subjects.includes(mention))) return [];
  const calls = sites.map((line) => codeOf(statementOf(line))).join(' ');
  const pairs = [...mention.text.matchAll(PAIR)].flatMap(([, name = '', value = '']): Finding | [] => {
    if (new RegExp(`^${LITERAL}$`).test(value))
      return compare(name, valueOf(value), `\`${value}\``, [], evidence) ?? OPEN;
    const passed = [...calls.matchAll(PAIR)].filter((pair) => pair[1] === name).map((pair) => pair[2]);
    const isSwapped = passed.length > 0 && !passed.includes(value) && linesWith(value, sites).length > 0;
    return isSwapped ? contradicted(`\`${name}\` is not given \`${value}\` here.`, sites) : [];
  });
  const literalsIn = (code: string) => (code.match(new RegExp(String.raw`(?<!\w)${LITERAL}`, 'g')) ?? []).map(valueOf);
  const written = literalsIn(calls);
  const other = literalsIn(mention.text.replace(PAIR, '')).find(
    (value) => !written.includes(value) && written.some((each) => typeof each === typeof value),
  );
  return other === undefined
    ? pairs
    : [...pairs, contradicted(`\`${nameOf(mention)}\` is called with other values here.`, sites)];
}

function checkUnassignedValue(mention: Mention, evidence: Evidence): Finding | undefined {
  if (mention.kind === 'number') return checkNumber(mention, evidence);
  if (mention.kind === 'constant') return checkTruthValue(mention, evidence);
  const lines = linesOfMention(mention, linesAndConstantsOf(evidence));
  if (lines.length > 0) return mention.kind === 'string' ? confirmAt(mention, lines, evidence) : undefined;
  // The rule for names reports a missing term.
  if (mention.term) return undefined;
  const text = mention.text.trim().toLowerCase();
  const isWord = /\w/.test(text);
  const textsOf = (line: Line) => (isWord ? [line.text] : [...line.strings, ...(line.bare.match(/\/\S+\//g) ?? [])]);
  if (
    linesAndConstantsOf(evidence)
      .flatMap(textsOf)
      .some((each) => each.toLowerCase().includes(text))
  )
    return undefined;
  const conflicting = evidence.focus.filter(({ strings }) =>
    strings.some((string) => string && /\w/.test(string) === isWord),
  );
  if (conflicting.length === 0) return OPEN;
  return contradicted(`The cited lines have no ${shown(mention)}.`, bestMatchingLines(conflicting, evidence));
}

/** "Passes `true`", where the lines that the sentence is about have only `false`. */
function checkTruthValue(mention: Mention, evidence: Evidence): Finding | undefined {
  const claimed = valueOf(mention.text);
  const { template } = evidence.sentence;
  const isStated =
    /\b(?:pass(?:es|ing)|defaults? (?:to|is)|with|to) $/.test(template.slice(0, mention.at)) ||
    /^⟦\d+⟧ by default/.test(template.slice(mention.at));
  if (
    claimed === 'null' ||
    !isStated ||
    CONDITION_WORD.test(clauseBefore(evidence.sentence, mention.at)) ||
    HYPOTHETICAL.test(template)
  )
    return undefined;
  const has = (value: string) => (line: Line) => new RegExp(String.raw`\b${value}\b`, 'i').test(line.bare);
  if (linesAndConstantsOf(evidence).some(has(String(claimed)))) return OPEN;
  const conflicting = likeliestLines(template, evidence.focus, evidence, 1.5).filter(
    has(claimed === 'true' ? 'false' : 'true'),
  );
  return conflicting.length > 0 ? contradicted(`The value is not ${shown(mention)} here.`, conflicting) : OPEN;
}

/** "Leaves `retry` disabled" gives it a truth value in plain words. */
function checkSwitches(evidence: Evidence): Finding[] {
  const { sentence } = evidence;
  return [...sentence.template.matchAll(SWITCH)].flatMap(({ 0: whole, index }): Finding | [] => {
    const [flag] = mentionsIn(whole, sentence);
    const lead = sentence.template.slice(0, index);
    if (!flag || flag.kind !== 'name' || [CONDITION_WORD, HYPOTHETICAL, NEGATION].some((words) => words.test(lead)))
      return [];
    const isOff = /\b(?:off|disable[sd])\b/.test(whole);
    const isSwitch = bindingsOf(nameOf(flag), evidence.focus, evidence.constants).some(
      ({ value }) => value === 'true' || value === 'false',
    );
    const isHypothetical = /\bwith $/.test(lead) && !/\b(?:returns|creates|starts|builds)\b/.test(lead);
    return (
      (isSwitch &&
        !isHypothetical &&
        compare(nameOf(flag), isOff ? 'false' : 'true', isOff ? 'off' : 'on', [], evidence)) ||
      []
    );
  });
}

function checkAlternatives(evidence: Evidence): Finding[] {
  const { prose, template } = evidence.sentence;
  const plain = (name: string) => name.toLowerCase().replace('-', '');
  return ALTERNATIVES.flatMap((alternatives): Finding | [] => {
    const claimed = prose.replace(/non-ascii/gi, '').match(alternatives) ?? [];
    const [first] = claimed;
    const lines = linesAndConstantsOf(evidence).filter(({ code }) => code.match(alternatives));
    if (!first || lines.length === 0 || NEGATION.test(template)) return [];
    const written = linesAndConstantsOf(evidence)
      .flatMap(({ text }) => text.match(alternatives) ?? [])
      .map(plain);
    return claimed.some((name) => written.includes(plain(name)))
      ? []
      : contradicted(`The cited lines have no ${first}.`, lines);
  });
}
