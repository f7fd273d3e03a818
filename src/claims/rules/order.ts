// "A, then B", "A before B", "A falls back on B", and "A is turned into B".
import { splitIdentifier, termOf } from '../../text/words';
import {
  confirmed,
  contradicted,
  functionAround,
  isDefinitionLine,
  OPEN,
  type Evidence,
  type Finding,
} from '../evidence';
import { guardsOf } from '../guards';
import { contentTermsOf, linesOfMention } from '../line-matching';
import { codeOf, statementFrom, statementOf, type Line } from '../lines';
import { mentionsIn, nameOf, NEGATION, shown, SLOT, type Mention } from '../sentence';

const SEQUENCE =
  /,? (before|ahead of|prior to|(?:and |and only )?then|followed by|(?:and |then )?fall(?:s|ing) back (?:on|to)|(after))\b,? /g;
const OPENING = /^(?:(before)|after|once) ([^,]+), (.+)/;
const FALLBACK = new RegExp(
  String.raw`(${SLOT}), or (?:\w+ ){0,3}(${SLOT}) (?:when|if) (?:there is no|it has no|that is|it is (?:missing|not))`,
);
const CONVERSIONS = [
  String.raw`(${SLOT})(?: \w+)? (?:(?:is|are|gets?) (?:re-?raised|re-?thrown|turned|converted|wrapped|mapped|translated|changed|rewritten) (?:as|to|into|in)|becomes) (?:an? |the )?(${SLOT})`,
  String.raw`\b(?:turns|converts|maps|wraps|translates|changes|rewrites|re-?raises) (?:an? |the |any )?(${SLOT})(?: \w+)? (?:as|to|into|in) (?:an? |the )?(${SLOT})`,
].map((pattern) => new RegExp(pattern));
/** Matches code that defers work, so that what is written first may run last. */
const RUNS_LATER = /\b(?:defer|finally|ensure|setTimeout|go func)\b/;

/** Where the code does what one side of the sentence says. */
interface Event {
  label: string;
  lines: Line[];
  mention?: Mention;
}

function eventIn(side: string, nearest: 'first' | 'last', evidence: Evidence): Event | undefined {
  const body = evidence.focus.filter((line) => !isDefinitionLine(line, evidence));
  const mentions = mentionsIn(side, evidence.sentence).filter(
    ({ kind, isExample }) => !isExample && kind !== 'constant' && kind !== 'number',
  );
  const named = (nearest === 'first' ? mentions : mentions.toReversed())
    .map((mention) => ({ label: shown(mention), lines: linesOfMention(mention, body), mention }))
    .find(({ lines }) => lines.length > 0);
  if (named) return named;
  // "The proxies are rebuilt" is `rebuild_proxies()`, but only if the sentence has every word of the name.
  const said = [...contentTermsOf(side)].map((term) =>
    term
      .replace(/built$/, 'build')
      .replace(/^sent$/, 'send')
      .replace(/^written$/, 'write'),
  );
  const calls = body.flatMap((line) => [...line.bare.matchAll(/(\w{4,})\(/g)].map(([, name = '']) => ({ name, line })));
  const fitting = calls.filter(({ name }) => splitIdentifier(name).every((word) => said.includes(termOf(word))));
  return fitting[0] && { label: `\`${fitting[0].name}\``, lines: fitting.map(({ line }) => line) };
}

function compare(earlier: Event | undefined, later: Event | undefined, evidence: Evidence): Finding {
  if (!earlier || !later) return OPEN;
  const stringIndexIn = ({ strings }: Line, { mention }: Event) => strings.indexOf(mention?.text ?? '\n');
  const list = earlier.lines.find((line) => stringIndexIn(line, earlier) >= 0 && stringIndexIn(line, later) >= 0);
  const inOrder = confirmed(
    `${earlier.label} comes before ${later.label}.`,
    list ? [list] : [...earlier.lines, ...later.lines],
  );
  const reversed = contradicted(`${later.label} comes before ${earlier.label} here.`, list ? [list] : later.lines);
  // The right side of an assignment is written last and runs first.
  const [one = 0, other = 0] = [earlier, later].map(({ mention }) => list?.code.indexOf(mention?.text ?? '') ?? 0);
  if (list?.bare.slice(Math.min(one, other), Math.max(one, other)).includes(' = ')) return OPEN;
  if (list) return stringIndexIn(list, earlier) < stringIndexIn(list, later) ? inOrder : reversed;
  const lines = [...earlier.lines, ...later.lines];
  const shared = earlier.lines.find((line) => later.lines.includes(line));
  const isOneFunction = new Set(lines.map((line) => functionAround(line, evidence) ?? line.path)).size === 1;
  if (!isOneFunction || lines.some((line) => [line, line.previous].some((each) => RUNS_LATER.test(each?.bare ?? ''))))
    return OPEN;
  const placesOf = ({ lines: own, mention }: Event) =>
    own.map(
      ({ number, code }) =>
        number + Math.max(0, code.search(new RegExp(String.raw`\b${(mention && nameOf(mention)) || '$^'}\b`))) / 10_000,
    );
  // Within one statement an argument runs before its call, so only a list or a chain of fallbacks tells an order.
  const statement = lines[0] && statementOf(shared ?? lines[0]);
  const isOneStatement = shared ?? lines.every((line) => statement?.includes(line));
  const isListed = [earlier, later].every(
    ({ mention, lines: own }) => mention && own.some(({ strings }) => strings.includes(mention.text)),
  );
  if (isOneStatement && !isListed && !/\|\||\?\?| or /.test(codeOf(statement ?? []))) return OPEN;
  const [first, second] = [placesOf(earlier), placesOf(later)];
  if (Math.min(...first) > Math.max(...second)) return reversed;
  return Math.min(...first) < Math.min(...second) ? inOrder : OPEN;
}

export function checkOrder(evidence: Evidence): Finding[] {
  const { template } = evidence.sentence;
  const pairs: [earlier: string, later: string, isTurned: boolean][] = [];
  const [, isBefore, aside = '', main] = OPENING.exec(template) ?? [];
  if (main) pairs.push([aside, main, !!isBefore]);
  const [, preferred, fallback] = FALLBACK.exec(template) ?? [];
  if (preferred && fallback) pairs.push([preferred, fallback, false]);
  const links = [...template.matchAll(SEQUENCE)];
  links.forEach(({ 0: link, 2: isAfter, index }, at) => {
    const previous = links[at - 1];
    const left = template.slice(previous ? previous.index + previous[0].length : 0, index);
    const [right = ''] = template
      .slice(index + link.length, links[at + 1]?.index)
      .split(/[,;]| (?:when|if|unless|so|because) /);
    if (!/^if /.test(left) || !link.includes('then')) pairs.push([left, right, !!isAfter]);
  });
  return pairs.flatMap(([left, right, isReversed]) => {
    const [one, other] = [eventIn(left, 'last', evidence), eventIn(right, 'first', evidence)];
    if (!one && !other) return [];
    if (NEGATION.test(left)) return OPEN;
    return isReversed ? compare(other, one, evidence) : compare(one, other, evidence);
  });
}

/**
 * Checks "A is turned into B". A must be what a condition tests for or catches, and B must be in the code under that
 * condition.
 */
export function checkConversions(evidence: Evidence): Finding[] {
  const { sentence, focus } = evidence;
  return CONVERSIONS.flatMap((pattern): Finding | [] => {
    const [from, to] = mentionsIn(pattern.exec(sentence.template)?.[0], sentence);
    if (!from || !to || from.isExample || NEGATION.test(sentence.template.slice(0, to.at))) return [];
    const under = (input: Mention, output: Mention) =>
      linesOfMention(output, focus).filter((line) =>
        guardsOf(line).some(
          (guard) =>
            !guard.isInverted &&
            !guard.condition.includes('!=') &&
            linesOfMention(input, statementFrom(guard.line)).length > 0,
        ),
      );
    const [forward, backward] = [under(from, to), under(to, from)];
    if (forward.length > 0) return confirmed(`${shown(from)} leads to ${shown(to)}.`, forward);
    return backward.length > 0 ? contradicted(`It is ${shown(to)} that leads to ${shown(from)}.`, backward) : OPEN;
  });
}
