// "A calls B", and "B is called by A".
import {
  chainKey,
  confirmed,
  contradicted,
  functionAround,
  isDefinitionLine,
  OPEN,
  type Evidence,
  type Finding,
  type CallStep,
} from '../evidence';
import { wholeWord, type Line } from '../lines';
import { nameOf, shown, type Mention, type Sentence } from '../sentence';
import { relationsIn, type Relation } from './relations';

const CALLING = {
  active: String.raw`(?:call|invoke|run|trigger)s?|calling|invoking|(?:delegat|dispatch|forward|defer)(?:e|es|s|ing)? (?:\w+ ){0,3}?to|hands (?:\w+ ){1,3}?to`,
  passive: String.raw`(?:called|invoked|triggered|run) (?:\w+ly )?(?:by|from|in|inside|within)`,
};

export const callsIn = (sentence: Sentence) =>
  relationsIn(sentence, CALLING).filter(({ subject, object }) => nameOf(object) && (!subject || nameOf(subject)));

export function checkCalls(evidence: Evidence): Finding[] {
  return callsIn(evidence.sentence).flatMap((relation) => checkCall(relation, evidence));
}

export function callSitesOf(name: string, lines: Line[], evidence: Evidence): Line[] {
  const call = new RegExp(
    String.raw`(?<!\b(?:def|function|fn|func) )${wholeWord(name)}(?:[!?]|\.call|\.apply|<[^()]*>)?\(`,
    'u',
  );
  return lines.filter(
    (line) =>
      call.test(line.bare) && !(isDefinitionLine(line, evidence) && functionAround(line, evidence)?.name === name),
  );
}

/** Finds the calls that lead from one mention to the other in the code graph, or else in the cited lines alone. */
function chainOf(from: Mention, to: Mention, evidence: Evidence): CallStep[] | undefined {
  const caller = nameOf(from);
  const site = callSitesOf(nameOf(to), evidence.lines, evidence).find(
    (line) => functionAround(line, evidence)?.name === caller,
  );
  return evidence.chains.get(chainKey(from, to)) ?? (site && [{ caller, path: site.path, line: site.number }]);
}

function checkCall({ subject, object, isNegated, isAbsolute }: Relation, evidence: Evidence): Finding | [] {
  const sites = callSitesOf(nameOf(object), subject ? evidence.lines : evidence.focus, evidence);
  if (!subject) return sites.length > 0 && !isNegated ? confirmed(`${shown(object)} is called here.`, sites) : [];
  const citedLinesOf = (steps: CallStep[]) =>
    evidence.lines.filter(({ path, number }) => steps.some((step) => step.path === path && step.line === number));
  const chain = chainOf(subject, object, evidence);
  if (chain) {
    const lines = citedLinesOf(chain);
    const through = chain
      .slice(1)
      .map(({ caller }) => `\`${caller}\``)
      .join(' and ');
    const fact = `${shown(subject)} calls ${shown(object)}${through && ` through ${through}`}.`;
    if (isNegated) return isAbsolute && !through ? contradicted(fact, lines) : OPEN;
    // A true call that the cited lines take no part in is still cited wrongly.
    if (lines.length === 0 && !evidence.subjects.includes(object)) return OPEN;
    return confirmed(fact, lines, evidence.chains.has(chainKey(subject, object)) ? [subject, object] : []);
  }
  if (isNegated) return OPEN;
  const reverse = chainOf(object, subject, evidence);
  if (reverse) return contradicted(`It is ${shown(object)} that calls ${shown(subject)}.`, citedLinesOf(reverse));
  const [site] = sites;
  const caller = site && functionAround(site, evidence);
  const own = evidence.definitions.get(nameOf(subject)) ?? [];
  // A class, a callback's owner or an abstract method may well lead there in ways that the graph does not see.
  const isPlainFunction =
    own.length > 0 &&
    own.every(({ kind, declarationOnly }) => (kind === 'function' || kind === 'method') && !declarationOnly);
  const isAround = caller && [caller.name, ...caller.container].includes(nameOf(subject));
  if (!caller || isAround || !isPlainFunction || !evidence.subjects.includes(subject)) return OPEN;
  return contradicted(`It is \`${caller.name}\` that calls ${shown(object)}, not ${shown(subject)}.`, [site]);
}
