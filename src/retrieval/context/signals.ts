// Computes the relevance signals of a unit and of each of its lines. It is pure; fitted.json has the signals' weights.
import type { Intent } from './intent';
import type { Link, Neighbourhood } from './neighbourhood';
import { bestHitShareOf, matchOf, scaledSimilaritiesOf, reachOf, spread, termWeightOf } from './spread';
import type { CodeLine, Unit } from './units';

/** What is known of the question besides its words. */
export interface QuestionTraits extends Pick<Intent, 'list'> {
  /** 0 for a few words, and up to 1 for a long question that names code. Its asker wants to read that code whole. */
  expertise: number;
}

/**
 * Puts a weight from 0 to 1 on a log scale, since it falls by a factor at every step: a tiny one gives 0, and 1 gives
 * 1.
 */
const logScaled = (weight = 0) => Math.log(1 + 1000 * weight) / Math.log(1001);

export function unitSignals(found: Neighbourhood, { list, expertise }: QuestionTraits) {
  const { seed, down, up } = spread(found);
  const [reach, meanings] = [reachOf(found), scaledSimilaritiesOf(found)];
  const bestRole = found.units[seed.indexOf(Math.max(...seed))]?.role;
  return found.units.map((unit, id) => {
    const [hit, isFunction] = [bestHitShareOf(unit), Number(unit.kind === 'function')];
    const nameWords = unit.nameTerms.length > 1 ? unit.nameTerms.slice(0, -1) : unit.nameTerms;
    const named = found.named.get(id) ?? 0;
    return {
      base: 1,
      hit,
      hitSquared: hit * hit,
      seed: logScaled(seed[id]),
      down: logScaled(down[id]),
      up: logScaled(up[id]),
      between: logScaled(down[id]) * logScaled(up[id]),
      named,
      mentioned: found.mentioned.get(id) ?? 0,
      meaning: meanings[id] ?? 0,
      match: matchOf(unit, found),
      codeMatch: termWeightOf(
        unit.lines.flatMap(({ isProse, terms }) => (isProse ? [] : terms)),
        found,
      ),
      nameMatch: termWeightOf(unit.nameTerms, found),
      nameCovered: nameWords.filter((term) => found.termWeights.has(term)).length / (nameWords.length || 1),
      outerMatch: termWeightOf(unit.outerTerms, found),
      isFunction,
      isType: Number(unit.kind === 'type'),
      reach: Math.log(reach[id] ?? 1) / 5,
      length: (isFunction * Math.log(1 + unit.length)) / 5,
      users: Math.log(1 + (found.userCounts.get(id) ?? 0)) / 3,
      isAside: Number(unit.role !== 'source' && unit.role !== bestRole),
      expertHit: expertise * hit,
      expertType: expertise * (1 - isFunction),
      expertWalk: expertise * (logScaled(down[id]) + logScaled(up[id])),
      listType: Number(list && unit.kind === 'type'),
      listWalk: Number(list) * (logScaled(down[id]) + logScaled(up[id])),
    };
  });
}

const logit = (chance = 0) => Math.log((chance + 1e-6) / (1 - chance + 1e-6));

const hasWord = ({ text }: CodeLine) => /[\p{L}\p{N}]{2}/u.test(text);

/** For each line of a unit. `chances` are those of all units, and `links` the unit's own. */
export function lineSignals(
  unit: Unit,
  found: Neighbourhood,
  chances: Float64Array,
  links: Link[],
  { list, expertise }: QuestionTraits,
) {
  const callees = new Map<number | undefined, number>();
  for (const { line, to, strength } of links)
    callees.set(line, Math.max(callees.get(line) ?? 0, (chances[to] ?? 0) * strength));
  const size = Math.log(1 + unit.lines.filter((line) => !line.isProse).length) / 5;
  const matches = unit.lines.map(({ terms }) => termWeightOf(terms, found));
  const leads = unit.lines.map(
    ({ number, isProse }, at) => Math.sqrt(callees.get(number) ?? 0) + (isProse ? 0 : (matches[at] ?? 0)),
  );
  const best = bestHitShareOf(unit);
  return unit.lines.map((line, at) => {
    const { number, text, isProse } = line;
    const isName = Number(number === unit.nameLine);
    const isCode = Number(!isProse && hasWord(line));
    return {
      base: 1,
      unit: logit(chances[unit.id]),
      size,
      isProse: Number(isProse),
      isPunctuation: Number(!isProse && !hasWord(line)),
      isName,
      isAboveName: Number(number < (unit.nameLine ?? 0)),
      match: isCode * Math.sqrt(matches[at] ?? 0),
      callee: Math.sqrt(callees.get(number) ?? 0),
      callsOwnCode: Number(callees.has(number)),
      calls: isCode * (1 - isName) * Number(/[\w>\]!]\(/.test(text)),
      assigns: isCode * Number(/[^=!<>]=[^=>]/.test(text)),
      returns: isCode * Number(/^\s*(?:return|yield)\b.{8}/.test(text)),
      width: Math.min(1, text.trim().length / 60),
      nearLead: Math.max(leads[at - 1] ?? 0, leads[at + 1] ?? 0),
      hit: line.hit - best,
      expert: expertise,
      expertProse: expertise * (1 - isCode),
      expertSize: expertise * size,
      listName: Number(list) * isName,
      listMatch: Number(list) * isCode * Math.sqrt(matches[at] ?? 0),
    };
  });
}
