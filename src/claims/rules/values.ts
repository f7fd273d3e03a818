// Numbers, strings, truth values and defaults must be those of the code.
import { splitIdentifier, termOf } from '../../text/words';
import { confirmed, contradicted, functionAround, OPEN, type Evidence, type Finding } from '../evidence';
import { guardsOf } from '../guards';
import { contentTermsOf, cuesOf, likeliestLines, linesOfMention, scoreOf } from '../likeness';
import { codeOf, linesWith, statementOf, wholeWord, type Line } from '../lines';
import { bindingsOf, LITERAL, numbersIn, statusesIn, valueOf, type Value } from '../literals';
import { clauseBefore, CONDITION_WORD, mentionsIn, nameOf, NEGATION, shown, SLOT, type Mention } from '../sentence';
import { callSitesOf } from './calls';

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
const BOUND = /\b(?:from|to|between|and|above|below|over|under|least|most|than|exceeds?|beyond|through) $/;
/** Seconds for milliseconds, minutes for seconds, megabytes for bytes, per cent for a share. */
const UNITS = [1000, 1e6, 1e9, 60, 3600, 86_400, 60_000, 3_600_000, 86_400_000, 1024, 1024 ** 2, 1024 ** 3, 100, 8];
const HAS_UNIT =
  /^⟦\d+⟧[ -]?(?:%|[kmg]i?b\b|m?s\b|(?:milli|micro|nano)?sec|min|hour|day|week|(?:kilo|mega|giga)?byte|bit|per ?cent)/;
/** Names of which a program uses one in place of another. */
const FAMILIES = [/\b(?:utf-?(?:8|16|32)|ascii|latin-?1)\b/gi, /(?<![a-z])(?:md5|sha-?(?:1|224|256|384|512))(?!\d)/gi];

const isStatus = (amount: number) => Number.isInteger(amount) && amount >= 200 && amount < 600;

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

function agree(said: Value, found: Value, hasUnit: boolean): boolean {
  if (typeof said !== 'number' || typeof found !== 'number')
    return String(said).replace(/^"/, '') === String(found).replace(/^"/, '');
  return said === found || (hasUnit && UNITS.some((unit) => said * unit === found || said === found * unit));
}

/** The cited lines, and the definitions of the constants that they use. */
const reachOf = ({ lines, constants }: Evidence) => [...lines, ...[...constants.values()].flat()];

function compare(
  name: string,
  said: Value,
  written: string,
  hasUnit: boolean,
  evidence: Evidence,
): Finding | undefined {
  const inFocus = bindingsOf(name, evidence.focus, evidence.constants);
  const bindings = inFocus.length > 0 ? inFocus : bindingsOf(name, reachOf(evidence), evidence.constants);
  const agreeing = bindings.filter(({ value }) => agree(said, value, hasUnit)).map(({ line }) => line);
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
  const hasUnit = HAS_UNIT.test(sentence.outline.slice(mention.at));
  return compare(nameOf(holder), valueMeant(mention), shown(mention), hasUnit, evidence);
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
      return compare(name, valueOf(value), `\`${value}\``, false, evidence) ?? OPEN;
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
  if (lines.length > 0) return mention.sort === 'string' ? found(mention, lines, evidence) : undefined;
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

/** A value counts as confirmed only where its statement, or a condition above that, has more of the sentence. */
function found(mention: Mention, places: Line[], evidence: Evidence): Finding {
  const rest = evidence.sentence.outline.replace(`⟦${evidence.sentence.mentions.indexOf(mention)}⟧`, '');
  const cues = cuesOf(rest, reachOf(evidence), evidence);
  const isTelling = /\p{L}{3}/u.test(mention.text);
  const fitting = places.filter(
    (line) =>
      isTelling ||
      scoreOf(
        [
          ...statementOf(line),
          ...guardsOf(line)
            .slice(0, 1)
            .map((guard) => guard.line),
        ],
        cues,
      ) > 0,
  );
  return fitting.length > 0 ? confirmed(`The code has ${shown(mention)}.`, fitting) : OPEN;
}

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

function nearest(lines: Line[], evidence: Evidence): Line[] {
  const likeliest = likeliestLines(evidence.sentence.outline, lines, evidence, 0.1);
  return likeliest.length > 0 ? likeliest : lines;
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
        compare(nameOf(flag), isOff ? 'false' : 'true', isOff ? 'off' : 'on', false, evidence)) ||
      []
    );
  });
}

function checkNumber(mention: Mention, evidence: Evidence): Finding {
  const { outline, mentions } = evidence.sentence;
  const said = Math.abs(Number(valueOf(mention.text)));
  const hasUnit = HAS_UNIT.test(outline.slice(mention.at));
  const limitsOn = ({ bare }: Line) =>
    [...bare.matchAll(/[<>]=? ?(\d+)|(\d+) ?[<>]/g)].map(([, a, b]) => Number(a ?? b));
  const amountsOn = (line: Line, part: 'text' | 'code') => [...numbersIn(line[part]), ...statusesIn(line)];
  const has = (part: 'text' | 'code') => (line: Line) =>
    amountsOn(line, part).some((amount) => agree(said, amount, hasUnit)) ||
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
  if (places.length > 0) return found(mention, places, evidence);
  if (reach.some(has('text'))) return OPEN;

  const isRival = (amount: number) => (isStatus(said) && !hasUnit ? amount > 9 : amount > 1);
  const isBound =
    BOUND.test(outline.slice(0, mention.at)) ||
    /^⟦\d+⟧ (?:or (?:more|less|above|higher)|to ⟦|and (?:above|up))/.test(outline.slice(mention.at));
  // Where the code compares with a limit, any number may be an instance of one side of it.
  const mayBeInstance = !isBound && isStatus(said) && evidence.focus.some((line) => limitsOn(line).some(isStatus));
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
