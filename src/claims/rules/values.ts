// Numbers, strings, truth values and defaults must be those of the code.
import { confirmed, contradicted, OPEN, type Evidence, type Finding } from '../evidence';
import { likeliestLines, linesOfMention } from '../likeness';
import { codeOf, linesWith, statementOf, wholeWord, type Line } from '../lines';
import { bindingsOf, LITERAL, valueOf, type Value } from '../literals';
import { clauseBefore, CONDITION_WORD, mentionsIn, nameOf, NEGATION, shown, SLOT, type Mention } from '../sentence';
import { callSitesOf } from './calls';
import { checkNumber } from './numbers';
import { agree, confirmAt, factorsOf, nearest, reachOf } from './value-places';

/** Between a name and the value that the sentence gives it. */
const GIVES = new RegExp(
  String.raw`(?:\b(?:sets?|resets?|setting|defaults|initiali[sz]es|forces) (?:the |its )?(${SLOT})(?: \w+)? to|(${SLOT})(?: \w+)?,? (?:which )?(?:defaults to|falls back (?:to|on)|is (?:re)?set to|starts (?:out )?(?:at|as)|is|equals|=)|default (?:\w+ )?(?:of |for )?(${SLOT}) is) $`,
);
const SWITCH = new RegExp(
  String.raw`\b(?:enables|disables|turns o(?:n|ff)) ${SLOT}|${SLOT} (?:(?:(?:turned|switched) o(?:n|ff)|enabled|disabled)(?=$|,| and)|is (?:on|off|enabled|disabled) by default)`,
  'g',
);
const PAIR = new RegExp(String.raw`(\w+)["']? ?[=:] ?(${LITERAL}|[A-Za-z_]\w*)(?= ?(?:$|[,)}]))`, 'g');
const STATES_ARGUMENT = /\b(?:defaults?|pass(?:es|ing)|calls?|calling|called|sets|uses|creates|becomes|builds)\b/;
const SUPPOSES = /\b(?:you|can|may|callers?|users?|would)\b|^(?:with|pass|set|passing|setting|calling|using)\b/;
/** Names of which a program uses one in place of another. */
const FAMILIES = [/\b(?:utf-?(?:8|16|32)|ascii|latin-?1)\b/gi, /(?<![a-z])(?:md5|sha-?(?:1|224|256|384|512))(?!\d)/gi];

export function checkValues(evidence: Evidence): Finding[] {
  const { sentence } = evidence;
  const findings = sentence.mentions.flatMap((mention): Finding | Finding[] => {
    const clause = clauseBefore(sentence, mention.at);
    if (mention.isExample) return [];
    if (mention.sort === 'expression') return NEGATION.test(clause) ? [] : checkArguments(mention, clause, evidence);
    if (mention.sort === 'name' || mention.sort === 'path') return [];
    const finding = checkGiven(mention, clause, evidence) ?? checkLoose(mention, evidence);
    const isDenied = NEGATION.test(clause.slice(-20)) && finding?.outcome === 'contradicted';
    return isDenied ? OPEN : (finding ?? []);
  });
  return [...findings, ...checkSwitches(evidence), ...checkFamilies(evidence)];
}

const valueMeant = ({ sort, text }: Mention): Value =>
  sort === 'string' || sort === 'text' ? `"${text.toLowerCase()}` : valueOf(text);

function compare(
  name: string,
  said: Value,
  written: string,
  factors: number[],
  evidence: Evidence,
): Finding | undefined {
  const inFocus = bindingsOf(name, evidence.focus, evidence.constants);
  const bindings = inFocus.length > 0 ? inFocus : bindingsOf(name, reachOf(evidence), evidence.constants);
  const agreeing = bindings.filter(({ value }) => agree(said, value, factors)).map(({ line }) => line);
  if (agreeing.length > 0) return confirmed(`\`${name}\` is ${written}.`, agreeing);
  if (bindings.length === 0) return undefined;
  // `None` or an empty value often stands in for a default that is worked out later.
  const isStandIn = bindings.every(({ value }) => value === 'null' || value === '"') && !/^[A-Z\d_]+$/.test(name);
  const text = String(said).replace(/^"/, '');
  const isElsewhere = reachOf(evidence).some((line) => new RegExp(wholeWord(text), 'iu').test(line.text));
  if (isStandIn && isElsewhere) return OPEN;
  return contradicted(
    `\`${name}\` is not ${written} here.`,
    bindings.map(({ line }) => line),
  );
}

/** "`limit` defaults to 20". */
function checkGiven(mention: Mention, clause: string, evidence: Evidence): Finding | undefined {
  const { sentence } = evidence;
  const given = GIVES.exec(clause);
  const [holder] = mentionsIn(given?.[0], sentence);
  if (!given || !holder || !nameOf(holder) || CONDITION_WORD.test(clause) || SUPPOSES.test(clause)) return undefined;
  return compare(nameOf(holder), valueMeant(mention), shown(mention), factorsOf(mention, sentence), evidence);
}

/** `redirect=False` and `request("GET")`, where the sentence says that the code passes them. */
function checkArguments(mention: Mention, clause: string, evidence: Evidence): Finding[] {
  const { outline } = evidence.sentence;
  const isStated =
    !!nameOf(mention) ||
    STATES_ARGUMENT.test(outline.slice(0, mention.at)) ||
    /^⟦\d+⟧ (?:by default|is the default)/.test(outline.slice(mention.at));
  if (!isStated || CONDITION_WORD.test(clause) || SUPPOSES.test(outline.slice(0, mention.at))) return [];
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

function checkLoose(mention: Mention, evidence: Evidence): Finding | undefined {
  if (mention.sort === 'number') return checkNumber(mention, evidence);
  if (mention.sort === 'constant') return checkTruthValue(mention, evidence);
  const lines = linesOfMention(mention, reachOf(evidence));
  if (lines.length > 0) return mention.sort === 'string' ? confirmAt(mention, lines, evidence) : undefined;
  // The rule for names reports a missing term.
  if (mention.term) return undefined;
  const text = mention.text.trim().toLowerCase();
  const isWord = /\w/.test(text);
  const textsOf = (line: Line) => (isWord ? [line.text] : [...line.strings, ...(line.bare.match(/\/\S+\//g) ?? [])]);
  if (
    reachOf(evidence)
      .flatMap(textsOf)
      .some((each) => each.toLowerCase().includes(text))
  )
    return undefined;
  const rivals = evidence.focus.filter(({ strings }) =>
    strings.some((string) => string && /\w/.test(string) === isWord),
  );
  if (rivals.length === 0) return OPEN;
  return contradicted(`The cited lines have no ${shown(mention)}.`, nearest(rivals, evidence));
}

/** "Passes `true`", where the lines that the sentence is about have only `false`. */
function checkTruthValue(mention: Mention, evidence: Evidence): Finding | undefined {
  const said = valueOf(mention.text);
  const { outline } = evidence.sentence;
  const isStated =
    /\b(?:pass(?:es|ing)|defaults? (?:to|is)|with|to) $/.test(outline.slice(0, mention.at)) ||
    /^⟦\d+⟧ by default/.test(outline.slice(mention.at));
  if (
    said === 'null' ||
    !isStated ||
    CONDITION_WORD.test(clauseBefore(evidence.sentence, mention.at)) ||
    SUPPOSES.test(outline)
  )
    return undefined;
  const has = (value: string) => (line: Line) => new RegExp(String.raw`\b${value}\b`, 'i').test(line.bare);
  if (reachOf(evidence).some(has(String(said)))) return OPEN;
  const rivals = likeliestLines(outline, evidence.focus, evidence, 1.5).filter(has(said === 'true' ? 'false' : 'true'));
  return rivals.length > 0 ? contradicted(`The value is not ${shown(mention)} here.`, rivals) : OPEN;
}

/** "Leaves `retry` disabled" gives it a truth value in plain words. */
function checkSwitches(evidence: Evidence): Finding[] {
  const { sentence } = evidence;
  return [...sentence.outline.matchAll(SWITCH)].flatMap(({ 0: whole, index }): Finding | [] => {
    const [flag] = mentionsIn(whole, sentence);
    const lead = sentence.outline.slice(0, index);
    if (!flag || flag.sort !== 'name' || [CONDITION_WORD, SUPPOSES, NEGATION].some((words) => words.test(lead)))
      return [];
    const isOff = /\b(?:off|disable[sd])\b/.test(whole);
    const isSwitch = bindingsOf(nameOf(flag), evidence.focus, evidence.constants).some(
      ({ value }) => value === 'true' || value === 'false',
    );
    const isSupposed = /\bwith $/.test(lead) && !/\b(?:returns|creates|starts|builds)\b/.test(lead);
    return (
      (isSwitch &&
        !isSupposed &&
        compare(nameOf(flag), isOff ? 'false' : 'true', isOff ? 'off' : 'on', [], evidence)) ||
      []
    );
  });
}

function checkFamilies(evidence: Evidence): Finding[] {
  const { prose, outline } = evidence.sentence;
  const plain = (name: string) => name.toLowerCase().replace('-', '');
  return FAMILIES.flatMap((family): Finding | [] => {
    const said = prose.replace(/non-ascii/gi, '').match(family) ?? [];
    const [first] = said;
    const lines = reachOf(evidence).filter(({ code }) => code.match(family));
    if (!first || lines.length === 0 || NEGATION.test(outline)) return [];
    const written = reachOf(evidence)
      .flatMap(({ text }) => text.match(family) ?? [])
      .map(plain);
    return said.some((name) => written.includes(plain(name)))
      ? []
      : contradicted(`The cited lines have no ${first}.`, lines);
  });
}
